/* Limits, threads, cancels and failing allocations. */
#include "shapes.h"

#include "bdd/diagram.h"
#include "frontier/full_sweep.h"

#include <stdlib.h>

static void expect_refusals(shape *made, double affordable, const char *words)
{
    nr_chance chance;
    nr_diagram *diagram = NULL;
    nr_schedule *schedule = schedule_shape(made);
    expect_error(nr_sweep_exact(nr_begin(ctx), &made->model, schedule, affordable, &chance),
                 NETREL_ERROR_LIMIT, words);
    expect_error(nr_diagram_compile(nr_begin(ctx), &made->pool, &made->model, affordable, &diagram),
                 NETREL_ERROR_LIMIT, words);
    nr_pool_release(&made->pool);
}

START_TEST(each_limit_stops_the_work_and_is_named)
{
    shape made = grid_shape(10, false, 0.1, 1);
    expect_refusals(&made, 1e4, "too large");
    made = grid_shape(80, true, 0.1, 1);
    expect(isinf(schedule_shape(&made)->states));
    expect_refusals(&made, INFINITY, "too large");
    set_integer(NETREL_OPTION_MEMORY_LIMIT, 200000);
    made = grid_shape(10, false, 0.1, 1);
    expect_refusals(&made, INFINITY, "memory limit");
    set_integer(NETREL_OPTION_MEMORY_LIMIT, 1 << 30);
    set_real(NETREL_OPTION_TIME_LIMIT, 1e-9);
    made = grid_shape(10, false, 0.1, 1);
    expect_refusals(&made, INFINITY, "time limit");
}
END_TEST

/* The bytes in use and their peak. A block starts with its size. */
typedef struct usage {
    uint64_t now, peak;
} usage;

static void *measured_allocate(void *user, uint64_t bytes)
{
    usage *use = user;
    uint64_t *block = malloc(bytes + 16);
    use->now += *block = bytes;
    use->peak = NR_MAX(use->peak, use->now);
    return block + 2;
}

static void measured_release(void *user, void *memory)
{
    uint64_t *block = (uint64_t *)memory - 2;
    ((usage *)user)->now -= *block;
    free(block);
}

START_TEST(memory_stays_within_the_limit)
{
    shape made = grid_shape(10, false, 0.1, 1);
    for (uint64_t limit = 1 << 19; limit <= 1 << 24; limit *= 2) {
        usage use = {0, 0};
        netrel_allocator allocator = {sizeof allocator, measured_allocate, measured_release, &use};
        netrel_context *own = NULL;
        expect_ok(netrel_context_new(&allocator, &own));
        expect_ok(netrel_context_set_integer(own, NETREL_OPTION_MEMORY_LIMIT, limit));
        nr_pool pool = nr_pool_make(own);
        nr_diagram *diagram = NULL;
        netrel_status status =
            nr_diagram_compile(nr_begin(own), &pool, &made.model, INFINITY, &diagram);
        expect(status == (limit < 1 << 24 ? NETREL_ERROR_LIMIT : NETREL_OK));
        expect(use.peak < limit + limit / 8);
        nr_pool_release(&pool);
        netrel_context_free(own);
    }
    nr_pool_release(&made.pool);
}
END_TEST

START_TEST(few_slots_on_a_wide_network_are_enumerated)
{
    for (int32_t nodes = 30; nodes <= 80; nodes += 50) {
        shape made = new_shape(nodes + 2, nodes * nodes, 1);
        for (int32_t a = 2; a < nodes + 2; a++) {
            let_node_fail(&made, a, 0.9);
            for (int32_t b = 0; b < a; b++)
                add_link(&made, a, b, -1);
        }
        add_terminal(&made, 0);
        add_terminal(&made, 1);
        nr_diagram *diagram = compile_shape(&made);
        double *scratch = NR_RAW(&made.pool, double, nr_diagram_scratch(diagram));
        expect_relative(nr_diagram_evaluate(diagram, made.p, made.q, scratch).q, pow(0.9, nodes),
                        1e-13);
        nr_pool_release(&made.pool);
    }
}
END_TEST

typedef struct sharded_trial {
    shape made;
    nr_schedule *schedule;
    uint64_t threads;
    nr_chance chance;
} sharded_trial;

/* Splits far smaller levels than the sweep would. */
static netrel_status sweep_in_shards(netrel_context *own, void *argument)
{
    sharded_trial *trial = argument;
    const nr_model *model = &trial->made.model;
    netrel_context_set_integer(own, NETREL_OPTION_THREADS, trial->threads);
    nr_pool pool = nr_pool_make(own);
    nr_sweep sweep;
    netrel_status status =
        nr_sweep_start(nr_begin(own), &pool, trial->schedule, INFINITY, 1, &sweep);
    const nr_step *step = trial->schedule->steps, *end = step + trial->schedule->step_count;
    while (status == NETREL_OK && step < end) {
        if (sweep.table.count >= 4) {
            status = nr_sweep_in_segments(&sweep, model, 1, &step);
            continue;
        }
        status = nr_sweep_step(&sweep, step, nr_model_chance(model, step->slot), NULL);
        step++;
    }
    trial->chance = sweep.settled;
    nr_pool_release(&pool);
    return status;
}

START_TEST(shards_give_the_same_bits_on_any_number_of_threads)
{
    sharded_trial trial = {.made = grid_shape(8, true, 0.1, 1), .threads = 1};
    trial.schedule = schedule_shape(&trial.made);
    expect_survives_cancels(sweep_in_shards, &trial);
    nr_chance alone = trial.chance;
    expect_relative(alone.p, 0.9756612644820716, 1e-13);
    trial.threads = 3;
    expect_ok(sweep_in_shards(ctx, &trial));
    expect(trial.chance.p == alone.p && trial.chance.q == alone.q);
    nr_pool_release(&trial.made.pool);
}
END_TEST

START_TEST(shards_pass_from_block_to_block_and_survive_failing_allocations)
{
    sharded_trial trial = {.made = new_shape(7, 12, 1), .threads = 1};
    for (int32_t first = 0; first <= 3; first += 3)
        for (int32_t a = 0; a < 4; a++)
            for (int32_t b = 0; b < a; b++)
                add_link(&trial.made, first + a, first + b, 0.5);
    add_all_terminals(&trial.made);
    trial.schedule = schedule_shape(&trial.made);
    expect_survives_allocation_failures(sweep_in_shards, &trial);
    expect(trial.chance.p == 38.0 / 64 * 38 / 64); /* of K4's 64 subgraphs, 38 are connected */
    nr_pool_release(&trial.made.pool);
}
END_TEST

START_TEST(a_level_past_the_cache_is_split_by_the_sweep)
{
    shape made = complete_shape(12, 0.5);
    *made.threshold = 3;
    set_integer(NETREL_OPTION_THREADS, 2);
    nr_chance chance = sweep_shape(&made);
    expect_relative(chance.p, complete_within_pieces(12, 0.5, 3), 1e-13);
    expect_within(chance.p + chance.q, 1, 1e-13);
}
END_TEST

static netrel_status compile_and_count(netrel_context *own, void *argument)
{
    const shape *made = argument;
    nr_pool pool = nr_pool_make(own);
    nr_diagram *diagram = NULL;
    nr_counts each[128];
    netrel_status status =
        nr_diagram_compile(nr_begin(own), &pool, &made->model, INFINITY, &diagram);
    if (status == NETREL_OK)
        status = nr_diagram_count_each(nr_begin(own), &pool, diagram, INFINITY, each);
    nr_pool_release(&pool);
    return status;
}

START_TEST(every_way_to_compile_survives_failing_allocations)
{
    static const nr_rule rules[] = {NR_CLUSTERS, NR_REACH, NR_LARGEST, NR_FLOW};
    static const uint8_t one_way[12] = {1};
    static const double capacity[12] = {1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1};
    for (int32_t i = 0; i < LENGTH(rules); i++) {
        shape made = grid_shape(3, i > 0, 0.1, 1);
        made.model.rule = rules[i];
        made.model.one_way = rules[i] == NR_REACH ? one_way : NULL;
        made.model.capacity = made.model.reverse_capacity = capacity;
        *made.threshold = rules[i] == NR_REACH ? 1 : 2;
        expect_survives_allocation_failures(compile_and_count, &made);
        nr_pool_release(&made.pool);
    }
    shape made = grid_shape(5, false, 0.1, 1);
    expect_survives_cancels(compile_and_count, &made);
    nr_pool_release(&made.pool);
}
END_TEST

TESTS(each_limit_stops_the_work_and_is_named, memory_stays_within_the_limit,
      few_slots_on_a_wide_network_are_enumerated,
      shards_give_the_same_bits_on_any_number_of_threads,
      shards_pass_from_block_to_block_and_survive_failing_allocations,
      a_level_past_the_cache_is_split_by_the_sweep,
      every_way_to_compile_survives_failing_allocations)
