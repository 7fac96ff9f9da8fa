/* The anchors of given permutations against the oracle. */
#include "oracle.h"

#include "montecarlo/walker.h"

static int32_t oracle_anchor(const problem *made, int32_t level, const int32_t *order)
{
    uint32_t working = (1U << made->count) - 1;
    for (int32_t failed = 0; failed < made->count; failed++) {
        if (!oracle_is_up(made, level, working))
            return failed;
        working ^= 1U << order[failed];
    }
    return made->count + oracle_is_up(made, level, 0);
}

static void compare_walks(const problem *made, nr_walker *walker, nr_random random)
{
    int32_t order[MAX_PARTS], anchors[MAX_LEVELS];
    for (int32_t i = 0; i < MAX_PARTS; i++)
        order[i] = i;
    for (int walk = 0; walk < 12; walk++) {
        nr_random_shuffle(&random, order, made->count);
        nr_walker_anchors(walker, order, anchors);
        for (int32_t level = 0; level < made->levels; level++)
            expect(anchors[level] == oracle_anchor(made, level, order));
    }
}

static void compare_problems(wishes wish)
{
    wish.most = 20;
    for (uint64_t seed = 0; seed < 200; seed++) {
        problem made = random_problem(seed, wish);
        nr_pool pool = nr_pool_make(ctx);
        nr_model model;
        nr_walker *walker = NULL;
        expect_ok(nr_model_by_kind(ctx, &pool, made.graph, made.criterion, &model));
        expect_ok(nr_walker_new(ctx, &pool, &model, &walker));
        compare_walks(&made, walker, nr_random_stream(seed, "test", 0));
        nr_pool_release(&pool);
        free_problem(&made);
    }
}

START_TEST(anchors_of_every_rule_agree_with_the_oracle)
{
    for (int32_t rule = NETREL_RULE_CONNECTED; rule <= NETREL_RULE_FUNCTION; rule++)
        compare_problems((wishes){.rule = rule});
}
END_TEST

START_TEST(anchors_with_sources_and_directions_agree_with_the_oracle)
{
    compare_problems((wishes){.sources = true});
    compare_problems((wishes){.one_way = true});
    compare_problems((wishes){.sources = true, .one_way = true});
    compare_problems((wishes){.rule = NETREL_RULE_FLOW, .one_way = true});
}
END_TEST

TESTS(anchors_of_every_rule_agree_with_the_oracle,
      anchors_with_sources_and_directions_agree_with_the_oracle)
