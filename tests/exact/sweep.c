/* The sweep on networks past the oracle's size: published values, closed forms and limits. */
#include "shapes.h"

#include "bdd/builder.h"

START_TEST(grids_match_published_values)
{
    static const struct {
        int32_t side;
        bool corners;
        double reliability;
    } grids[] = {{8, false, 0.9250282165299385},
                 {10, false, 0.9143210467948011},
                 {6, true, 0.9756449952851631},
                 {8, true, 0.9756612644820716},
                 {10, true, 0.9756616231415576}};
    for (int32_t i = 0; i < LENGTH(grids); i++) {
        shape made = grid_shape(grids[i].side, grids[i].corners, 0.1, (uint64_t)i);
        nr_chance chance = sweep_shape(&made);
        expect_relative(chance.p, grids[i].reliability, 1e-13);
        expect_within(chance.p + chance.q, 1, 1e-13);
    }
}
END_TEST

static shape random_shape(uint64_t seed)
{
    int32_t nodes = 6 + draw_below(&seed, 9), links = nodes + 2 + draw_below(&seed, 5);
    shape made = new_shape(nodes, links, seed);
    bool all = draw_below(&seed, 3) == 0, nodes_fail = draw_below(&seed, 2);
    for (int32_t link = 0; link < links; link++) {
        int32_t a = link + 1 < nodes ? link + 1 : draw_below(&seed, nodes);
        int32_t b = draw_below(&seed, link + 1 < nodes ? a : nodes);
        add_link(&made, a, b, draw_below(&seed, nodes_fail ? 3 : 12) ? draw_unit(&seed) : -1);
    }
    for (int32_t node = 0; node < nodes; node++) {
        if (all || draw_below(&seed, 3) == 0)
            add_terminal(&made, node);
        if (nodes_fail && draw_below(&seed, 3) == 0)
            let_node_fail(&made, node, draw_unit(&seed));
    }
    *made.threshold = 1 + draw_below(&seed, 2) * draw_below(&seed, 4);
    return made;
}

static nr_chance evaluate_shape(shape *made, const nr_diagram *diagram)
{
    return nr_diagram_evaluate(diagram, made->p, made->q,
                               NR_RAW(&made->pool, double, nr_diagram_scratch(diagram)));
}

static nr_chance enumerate_shape(shape *made)
{
    nr_bdd_builder draft;
    expect_ok(nr_bdd_start(ctx, &made->pool, made->model.slots, &draft));
    expect_ok(nr_bdd_by_enumeration(nr_begin(ctx), &made->model, INFINITY, &draft));
    return evaluate_shape(made, draft.diagram);
}

/* Moves the positions far apart, so that a state takes several words. */
static void spread_positions(nr_schedule *schedule, int32_t gap)
{
    for (int32_t i = 0; i < schedule->step_count; i++)
        for (int end = 0; end < 2; end++)
            schedule->steps[i].at[end] = (uint8_t)(schedule->steps[i].at[end] * gap % NR_MAX_WIDTH);
    schedule->packing = nr_packing_make(
        NR_MIN(schedule->packing.positions * gap, NR_MAX_WIDTH), schedule->packing.mark,
        schedule->packing.failed != UINT32_MAX, schedule->packing.threshold);
}

START_TEST(sweep_and_enumeration_agree_in_any_number_of_words)
{
    for (uint64_t seed = 0; seed < 150; seed++) {
        describe_case("seed %d", (int)seed);
        shape made = random_shape(seed);
        nr_chance right = enumerate_shape(&made), chance;
        expect_relative(evaluate_shape(&made, compile_shape(&made)).q, right.q, 1e-12);
        nr_schedule *schedule = schedule_shape(&made);
        for (int32_t gap = 1; gap <= 5; gap += 2) {
            spread_positions(schedule, gap);
            expect_ok(nr_sweep_exact(nr_begin(ctx), &made.model, schedule, INFINITY, &chance));
            expect_relative(chance.p, right.p, 1e-12);
            expect_relative(chance.q, right.q, 1e-12);
        }
        nr_pool_release(&made.pool);
    }
}
END_TEST

START_TEST(tracked_rules_agree_with_enumeration)
{
    for (uint64_t seed = 0; seed < 240; seed++) {
        describe_case("seed %d", (int)seed);
        shape made = random_shape(seed);
        uint64_t state = seed;
        uint8_t *one_way = NR_NEW(&made.pool, uint8_t, made.model.links);
        for (int32_t link = 0; link < made.model.links; link++)
            one_way[link] = draw_below(&state, 5) <= (int32_t)(seed % 5) / 2;
        add_terminal(&made, 0);
        made.model.rule = seed % 3 ? NR_REACH : NR_LARGEST;
        made.model.one_way = seed % 3 ? one_way : NULL;
        *made.threshold = seed % 3 ? 1 : 1 + draw_below(&state, made.model.nodes + 1);
        nr_chance chance = evaluate_shape(&made, compile_shape(&made)),
                  right = enumerate_shape(&made);
        expect_relative(chance.p, right.p, 1e-12);
        expect_relative(chance.q, right.q, 1e-12);
        nr_pool_release(&made.pool);
    }
}
END_TEST

START_TEST(the_largest_piece_of_the_5_cube_has_its_reference_values)
{
    static const double cases[][2] = {{0.5, 0.00355744571425}, {0.7, 0.20699995904}};
    shape made = cube_shape(5, -1);
    made.model.rule = NR_LARGEST;
    for (int32_t node = 0; node < 32; node++)
        let_node_fail(&made, node, 0.5);
    *made.threshold = 4;
    nr_diagram *diagram = compile_shape(&made);
    for (int32_t i = 0; i < LENGTH(cases); i++) {
        for (int32_t slot = 0; slot < 32; slot++)
            made.p[slot] = 1 - (made.q[slot] = cases[i][0]);
        expect_relative(evaluate_shape(&made, diagram).q, cases[i][1], 1e-10);
    }
    nr_pool_release(&made.pool);
}
END_TEST

START_TEST(long_paths_and_rings_are_swept)
{
    enum { NODES = 200000 };
    const double q = 1e-6, whole = exp((NODES - 1) * log1p(-q));
    for (int32_t variant = 0; variant < 3; variant++) {
        shape made = new_shape(NODES, NODES, 1);
        for (int32_t node = variant == 2 ? 0 : 1; node < NODES; node++)
            add_link(&made, (node + NODES - 1) % NODES, node, q);
        add_all_terminals(&made);
        *made.threshold = variant == 1 ? 2 : 1;
        double more[] = {0, (NODES - 1) * q / (1 - q), (NODES - 1) * q};
        expect_relative(sweep_shape(&made).p, whole * (1 + more[variant]), 1e-9);
    }
}
END_TEST

START_TEST(complete_graphs_match_their_recurrence)
{
    shape made = complete_shape(10, 0.7);
    *made.threshold = 2;
    expect_relative(sweep_shape(&made).p, complete_within_pieces(10, 0.7, 2), 1e-12);
    made = complete_shape(12, 0.1);
    expect_relative(sweep_shape(&made).q, 1.200000005280002e-10, 1e-13);
}
END_TEST

START_TEST(a_reliability_below_the_smallest_double_is_0)
{
    shape made = new_shape(10000, 10000, 1);
    for (int32_t node = 1; node < 10000; node++)
        add_link(&made, node - 1, node, 0.1);
    add_all_terminals(&made);
    expect(evaluate_shape(&made, compile_shape(&made)).p == 0);
    expect(sweep_shape(&made).p == 0);
}
END_TEST

TESTS(a_reliability_below_the_smallest_double_is_0, complete_graphs_match_their_recurrence,
      tracked_rules_agree_with_enumeration,
      the_largest_piece_of_the_5_cube_has_its_reference_values, grids_match_published_values,
      sweep_and_enumeration_agree_in_any_number_of_words, long_paths_and_rings_are_swept)
