/* The model and its structure function against the oracle, state by state. */
#include "oracle.h"

#include "graph/structure.h"

static void compare_states(const problem *made, const nr_model *model, nr_structure *structure)
{
    uint8_t up[MAX_PARTS];
    for (uint32_t state = 0; state < 1U << made->count; state++) {
        for (int32_t i = 0; i < made->count; i++)
            up[i] = state >> i & 1;
        double score = nr_structure_score(structure, up);
        for (int32_t level = 0; level < made->levels; level++)
            expect((score >= nr_least_score(model, level)) == oracle_is_up(made, level, state));
    }
}

static void compare_problems(wishes wish)
{
    wish.most = 9;
    for (uint64_t seed = 0; seed < 150; seed++) {
        problem made = random_problem(seed, wish);
        nr_pool pool = nr_pool_make(ctx);
        nr_model model;
        nr_structure structure;
        expect_ok((seed % 2 ? nr_model_by_kind : nr_model_by_probability)(ctx, &pool, made.graph,
                                                                          made.criterion, &model));
        expect(model.slots == made.count);
        for (int32_t i = 0; i < made.count; i++)
            expect(model.component[i] == made.component[i] && model.q[i] == made.q[i]);
        expect_ok(nr_structure_init(ctx, &pool, &model, &structure));
        compare_states(&made, &model, &structure);
        nr_pool_release(&pool);
        free_problem(&made);
    }
}

START_TEST(every_rule_agrees_with_the_oracle)
{
    for (int32_t rule = NETREL_RULE_CONNECTED; rule <= NETREL_RULE_FUNCTION; rule++)
        compare_problems((wishes){.rule = rule});
}
END_TEST

START_TEST(sources_and_directions_agree_with_the_oracle)
{
    compare_problems((wishes){.sources = true});
    compare_problems((wishes){.one_way = true});
    compare_problems((wishes){.sources = true, .one_way = true});
    compare_problems((wishes){.rule = NETREL_RULE_FLOW, .one_way = true});
}
END_TEST

TESTS(every_rule_agrees_with_the_oracle, sources_and_directions_agree_with_the_oracle)
