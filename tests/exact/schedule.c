/* The order is narrow whatever the input looks like, and the predicted state count is near the
 * truth. */
#include "shapes.h"

#include "frontier/full_sweep.h"

static double count_states(shape *made, const nr_schedule *schedule)
{
    nr_sweep sweep;
    expect_ok(nr_sweep_start(nr_begin(ctx), &made->pool, schedule, INFINITY, 1, &sweep));
    for (const nr_step *step = schedule->steps; step < schedule->steps + schedule->step_count;
         step++)
        expect_ok(nr_sweep_step(&sweep, step, nr_model_chance(&made->model, step->slot), NULL));
    return sweep.limit.done;
}

/* Also frees the shape. */
static void expect_width(shape *made, int32_t most)
{
    int32_t width = schedule_shape(made)->width;
    if (width > most)
        fail_at(__FILE__, __LINE__, "the width is %d, not at most %d", width, most);
    nr_pool_release(&made->pool);
}

START_TEST(shuffling_changes_neither_the_answer_nor_much_the_work)
{
    double least = INFINITY, most = 0;
    for (uint64_t seed = 0; seed < 12; seed++) {
        shape made = grid_shape(8, true, 0.1, seed);
        double states = count_states(&made, schedule_shape(&made));
        least = fmin(least, states);
        most = fmax(most, states);
        expect_relative(sweep_shape(&made).p, 0.9756612644820716, 1e-13);
    }
    expect(most < 2 * least);
    for (uint64_t seed = 0; seed < 4; seed++) {
        shape made = grid_shape(30, seed % 2, 0.1, seed);
        expect_width(&made, 31);
    }
}
END_TEST

/* A 6x6 grid of long chains, with a tree of triangles on its last node. */
static shape cluttered_grid(double threshold)
{
    enum { SIDE = 6, CHAIN = 5, TRIANGLES = 255 };
    shape made = new_shape(SIDE * SIDE + 60 * CHAIN + 2 * TRIANGLES, 2000, 1);
    int32_t next = SIDE * SIDE;
    for (int32_t i = 0; i < 2 * SIDE * SIDE; i++) {
        int32_t node = i / 2, from = i % 2 ? node - 1 : node - SIDE;
        if (i % 2 ? node % SIDE == 0 : node < SIDE)
            continue;
        for (int32_t link = 0; link < CHAIN; link++, from = next++)
            add_link(&made, from, next, 0.01);
        add_link(&made, from, node, 0.01);
    }
    for (int32_t i = 0, root = next - 1; i < TRIANGLES; i++, next += 2) {
        add_link(&made, root + i, next, 0.01);
        add_link(&made, root + i, next + 1, 0.01);
        add_link(&made, next, next + 1, 0.01);
    }
    add_all_terminals(&made);
    *made.threshold = threshold;
    return made;
}

START_TEST(chains_and_cut_nodes_hardly_widen_the_frontier)
{
    shape made = cluttered_grid(1);
    expect_width(&made, 7);
    made = cluttered_grid(2);
    expect_width(&made, 16);
}
END_TEST

START_TEST(wheels_and_ladders_stay_narrow_at_any_length)
{
    enum { NODES = 20000 };
    shape wheel = new_shape(NODES, 2 * NODES, 1), ladder = new_shape(NODES, 2 * NODES, 1);
    for (int32_t node = 1; node < NODES; node++) {
        add_link(&wheel, 0, node, 0.1);
        add_link(&wheel, node, node % (NODES - 1) + 1, 0.1);
        if (node % 2)
            add_link(&ladder, node - 1, node, 0.1);
        if (node > 1)
            add_link(&ladder, node - 2, node, 0.1);
    }
    add_all_terminals(&wheel);
    add_all_terminals(&ladder);
    expect_width(&wheel, 4);
    expect_width(&ladder, 4);
}
END_TEST

START_TEST(a_wide_block_that_cannot_matter_has_no_steps)
{
    shape made = complete_shape(80, 0.25);
    made.model.terminal_count = 0;
    memset(made.is_terminal, 0, 80);
    for (int32_t link = 0; link < made.model.links; link++)
        if (made.from[link] == made.label[0] || made.to[link] == made.label[0])
            made.from[link] = made.to[link];
    add_link(&made, 0, 1, 0.125);
    add_terminal(&made, 0);
    add_terminal(&made, 1);
    expect(schedule_shape(&made)->step_count == 1);
    expect(sweep_shape(&made).q == 0.125);
}
END_TEST

START_TEST(the_prediction_is_within_a_factor_of_three)
{
    shape shapes[] = {
        grid_shape(9, false, 0.1, 1), grid_shape(8, true, 0.1, 1), complete_shape(10, 0.1),
        cube_shape(4, 0.1),           cluttered_grid(1),           grid_shape(7, false, 0.1, 1),
        grid_shape(6, true, 0.1, 1)};
    add_all_terminals(&shapes[3]);
    *shapes[5].threshold = 3;
    for (int32_t node = 0; node < 36; node++)
        let_node_fail(&shapes[6], node, 0.1);
    for (int32_t i = 0; i < LENGTH(shapes); i++) {
        describe_case("shape %d", i);
        nr_schedule *schedule = schedule_shape(&shapes[i]);
        expect_within(log(schedule->states), log(count_states(&shapes[i], schedule)), log(3));
        nr_pool_release(&shapes[i].pool);
    }
}
END_TEST

TESTS(shuffling_changes_neither_the_answer_nor_much_the_work,
      chains_and_cut_nodes_hardly_widen_the_frontier, wheels_and_ladders_stay_narrow_at_any_length,
      a_wide_block_that_cannot_matter_has_no_steps, the_prediction_is_within_a_factor_of_three)
