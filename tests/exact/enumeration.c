/* The sweep, the diagram and the counts against the oracle, on seeded random problems. */
#include "oracle.h"

#include "bdd/diagram.h"
#include "frontier/advance.h"
#include "frontier/full_sweep.h"

#include <math.h>

/* The sweep as its other users drive it, between two levels of their own. */
static nr_chance advance_through(nr_pool *pool, const nr_model *model, const nr_schedule *schedule)
{
    nr_state_table levels[2] = {{.words = schedule->packing.words},
                                {.words = schedule->packing.words}};
    nr_chance settled = {0, 0};
    expect_ok(nr_states_reserve(ctx, pool, &levels[0], 1));
    nr_states_start(schedule, &levels[0], 1);
    for (int32_t i = 0; i < schedule->step_count; i++) {
        const nr_step *step = &schedule->steps[i];
        nr_state_table *from = &levels[i % 2], *to = &levels[(i + 1) % 2];
        expect_ok(nr_states_reserve(ctx, pool, to, 2 * from->count + 1));
        nr_advance(schedule, step, nr_model_chance(model, step->slot), from, to, &settled);
    }
    return schedule->step_count > 0 ? settled
                                    : (nr_chance){!schedule->always_down, schedule->always_down};
}

static void compare_sweep(nr_pool *pool, const nr_model *model, const truth *right)
{
    nr_schedule *schedule = NULL;
    nr_chance chance;
    expect_ok(nr_schedule_new(nr_begin(ctx), pool, model, INFINITY, &schedule));
    expect_ok(nr_sweep_exact(nr_begin(ctx), model, schedule, INFINITY, &chance));
    nr_chance advanced = advance_through(pool, model, schedule);
    expect_relative(advanced.p, right->reliability, 1e-12);
    expect_relative(advanced.q, right->unreliability, 1e-12);
    expect_relative(chance.p, right->reliability, 1e-12);
    expect_relative(chance.q, right->unreliability, 1e-12);
}

static void compare_diagram(nr_pool *pool, const nr_model *model, const nr_diagram *diagram,
                            const truth *right)
{
    double *scratch = NR_RAW(pool, double, nr_diagram_scratch(diagram));
    nr_chance chance = nr_diagram_evaluate(diagram, model->p, model->q, scratch);
    expect_relative(chance.p, right->reliability, 1e-12);
    expect_relative(chance.q, right->unreliability, 1e-12);
    nr_gradient slopes;
    expect_ok(nr_gradient_init(ctx, pool, model->slots, &slopes));
    nr_diagram_gradient(diagram, model->p, model->q, scratch, &slopes);
    expect_relative(slopes.estimate.reliability, chance.p, 1e-14);
    expect_relative(slopes.estimate.unreliability, chance.q, 1e-14);
    for (int32_t slot = 0; slot < model->slots; slot++) {
        expect(slopes.birnbaum[slot] >= 0);
        double q_if_down = right->q_if_up[slot] + right->birnbaum[slot];
        expect_within(slopes.birnbaum[slot], right->birnbaum[slot],
                      2e-15 * model->slots * q_if_down);
        expect_relative(slopes.q_if_up[slot], right->q_if_up[slot], 1e-12);
    }
    expect_ok(nr_diagram_refine_gradient(nr_begin(ctx), diagram, model->p, model->q, scratch, 1e-13,
                                         &slopes));
    for (int32_t slot = 0; slot < model->slots; slot++)
        expect_relative(slopes.birnbaum[slot], right->birnbaum[slot], 1e-12);
}

static void expect_counts(const problem *made, int32_t level, const uint8_t *forced,
                          const nr_counts *counts)
{
    uint32_t up = 0, down = 0, sets[MAX_PARTS + 1] = {0};
    for (int32_t slot = 0; slot < made->count; slot++) {
        up |= (uint32_t)(forced[slot] == NR_FORCED_UP) << slot;
        down |= (uint32_t)(forced[slot] == NR_FORCED_DOWN) << slot;
    }
    for (uint32_t failed = 0; failed < 1U << made->count; failed++)
        if (!(failed & (up | down)))
            sets[__builtin_popcount(failed)] += !oracle_is_up(made, level, ~(failed | down));
    expect(counts->most == made->count - __builtin_popcount(up | down) && counts->limbs == 1);
    for (int32_t size = 0; size <= counts->most; size++)
        expect(*nr_coefficient(counts, size) == sets[size]);
}

static void compare_counts(nr_pool *pool, const problem *made, int32_t level,
                           const nr_diagram *diagram, const truth *right, uint64_t seed)
{
    nr_counts counts, each[MAX_PARTS];
    expect_ok(nr_diagram_count(nr_begin(ctx), pool, diagram, NULL, INFINITY, &counts));
    for (int32_t size = 0; size <= made->count; size++)
        expect(*nr_coefficient(&counts, size) == right->failure_sets[size]);
    uint8_t forced[MAX_PARTS] = {0};
    int32_t chosen = draw_below(&seed, made->count);
    forced[chosen] = NR_FORCED_UP;
    expect_ok(nr_diagram_count_each(nr_begin(ctx), pool, diagram, INFINITY, each));
    expect_counts(made, level, forced, &each[chosen]);
    for (int32_t i = 0; i < 3; i++)
        forced[draw_below(&seed, made->count)] = (uint8_t)draw_below(&seed, 3);
    expect_ok(nr_diagram_count(nr_begin(ctx), pool, diagram, forced, INFINITY, &counts));
    expect_counts(made, level, forced, &counts);
}

static void compare_level(const problem *made, int32_t level, uint64_t seed)
{
    nr_pool pool = nr_pool_make(ctx);
    nr_model model;
    nr_diagram *diagram = NULL;
    truth right = oracle_solve(made, level);
    expect_ok(nr_model_by_probability(ctx, &pool, made->graph, made->criterion, &model));
    expect_ok(nr_model_keep_level(ctx, level, &model));
    if (model.rule == NR_CLUSTERS)
        compare_sweep(&pool, &model, &right);
    expect_ok(nr_diagram_compile(nr_begin(ctx), &pool, &model, INFINITY, &diagram));
    compare_diagram(&pool, &model, diagram, &right);
    compare_counts(&pool, made, level, diagram, &right, seed);
    nr_pool_release(&pool);
}

static void compare_problems(wishes wish, uint64_t count)
{
    for (uint64_t seed = 0; seed < count; seed++) {
        wish.extremes = seed % 2;
        wish.most = seed % 32 ? 9 : 13;
        problem made = random_problem(seed, wish);
        for (int32_t level = 0; level < made.levels; level++)
            compare_level(&made, level, seed);
        free_problem(&made);
    }
}

START_TEST(connectivity_agrees_with_the_oracle)
{
    compare_problems((wishes){0}, 600);
    compare_problems((wishes){.sources = true}, 200);
}
END_TEST

START_TEST(clusters_agree_with_the_oracle)
{
    compare_problems((wishes){.rule = NETREL_RULE_CLUSTERS}, 600);
}
END_TEST

START_TEST(one_way_links_agree_with_the_oracle)
{
    compare_problems((wishes){.one_way = true}, 300);
    compare_problems((wishes){.one_way = true, .sources = true}, 150);
}
END_TEST

START_TEST(other_rules_agree_with_the_oracle)
{
    compare_problems((wishes){.rule = NETREL_RULE_LARGEST}, 200);
    compare_problems((wishes){.rule = NETREL_RULE_FLOW}, 60);
    compare_problems((wishes){.rule = NETREL_RULE_FUNCTION}, 60);
}
END_TEST

START_TEST(tiny_probabilities_keep_their_digits)
{
    compare_problems((wishes){.q = 1e-15}, 200);
    compare_problems((wishes){.rule = NETREL_RULE_CLUSTERS, .q = 1 - 1e-9}, 100);
}
END_TEST

TESTS(tiny_probabilities_keep_their_digits, connectivity_agrees_with_the_oracle,
      clusters_agree_with_the_oracle, one_way_links_agree_with_the_oracle,
      other_rules_agree_with_the_oracle)
