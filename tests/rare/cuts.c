/* The list of likely cuts against the oracle, and the births that hold one down. */
#include "oracle.h"

#include "turnip/births.h"
#include "turnip/cut_search.h"

#include <math.h>

static double chance_of_likeliest_cut(const problem *made)
{
    double best = 0;
    for (uint32_t working = 0; working < 1U << made->count; working++) {
        double chance = 1;
        for (int32_t i = 0; i < made->count; i++)
            chance *= working >> i & 1 ? 1 : made->q[i];
        if (chance > best && !oracle_is_up(made, 0, working))
            best = chance;
    }
    return best;
}

static void check_list(const problem *made, const nr_cuts *cuts, double unreliability)
{
    for (int32_t cut = 0; cut < cuts->count; cut++) {
        uint32_t working = (1U << made->count) - 1;
        for (int32_t i = 0; i < cuts->cuts[cut].size; i++)
            working ^= 1U << nr_cut_slots(cuts, cut)[i];
        expect(!oracle_is_up(made, 0, working));
    }
    expect_relative(exp(-cuts->least_cost), chance_of_likeliest_cut(made), 1e-9);
    expect(cuts->lower_bound <= unreliability && cuts->mass >= 0.999 * unreliability);
}

static void check_problems(wishes wish)
{
    wish.q = 1e-3;
    wish.most = 10;
    for (uint64_t seed = 0; seed < 60; seed++) {
        problem made = random_problem(seed, wish);
        truth right = oracle_solve(&made, 0);
        nr_pool pool = nr_pool_make(ctx);
        nr_model model;
        nr_cuts cuts;
        expect_ok(nr_model_by_probability(ctx, &pool, made.graph, made.criterion, &model));
        expect_ok(nr_model_keep_level(ctx, 0, &model));
        if (right.unreliability > 0 && right.reliability > 0) {
            expect_ok(
                nr_cuts_find(nr_begin(ctx), &pool, &model, nr_birth_rates(&pool, &model), &cuts));
            check_list(&made, &cuts, right.unreliability);
        }
        nr_pool_release(&pool);
        free_problem(&made);
    }
}

START_TEST(the_list_holds_only_cuts_and_the_likeliest)
{
    for (int32_t rule = NETREL_RULE_CONNECTED; rule <= NETREL_RULE_FUNCTION; rule++)
        check_problems((wishes){.rule = rule});
    check_problems((wishes){.one_way = true, .sources = true});
}
END_TEST

START_TEST(births_leave_each_slot_down_with_its_probability)
{
    enum { SLOTS = 6, DRAWS = 100000 };
    const double q[SLOTS] = {0.9, 0.5, 0.45, 0.3, 0.001, 0.2};
    double rate[SLOTS], times[SLOTS], down[SLOTS] = {0};
    int32_t order[SLOTS], held = SLOTS - 1;
    for (int32_t slot = 0; slot < SLOTS; slot++)
        rate[slot] = -log(q[slot]);
    nr_pool pool = nr_pool_make(ctx);
    nr_random random = nr_random_stream(1, "test", 0);
    nr_births births;
    expect_ok(nr_births_init(ctx, &pool, rate, SLOTS, &births));
    for (int32_t draw = 0; draw < DRAWS; draw++) {
        nr_births_start(&births, &held, 1);
        expect(nr_births_draw(&births, &random, SLOTS, order, times) == SLOTS);
        for (int32_t i = 0; i < SLOTS; i++)
            down[order[i]] += times[i] > 1;
    }
    expect(down[held] == DRAWS);
    for (int32_t slot = 0; slot < held; slot++)
        expect_within(down[slot] / DRAWS, q[slot], 4 * sqrt(q[slot] * (1 - q[slot]) / DRAWS));
    nr_pool_release(&pool);
}
END_TEST

TESTS(the_list_holds_only_cuts_and_the_likeliest, births_leave_each_slot_down_with_its_probability)
