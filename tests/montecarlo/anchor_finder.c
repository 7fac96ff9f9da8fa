/* The anchors of given permutations against the oracle and the structure function. */
#include "models.h"

#include "graph/structure.h"
#include "montecarlo/permutation/anchor_finder.h"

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

static void compare_with_oracle(uint64_t seed, wishes wish)
{
    wish.most = 20;
    problem made = random_problem(seed, wish);
    subject small;
    nr_anchor_finder *finder = NULL;
    nr_random random = nr_random_stream(seed, "test", 0);
    int32_t order[MAX_PARTS], anchors[MAX_LEVELS];
    open_subject(&small, made.graph, made.criterion);
    expect_ok(nr_anchor_finder_new(ctx, &small.pool, &small.model, &finder));
    for (int32_t i = 0; i < MAX_PARTS; i++)
        order[i] = i;
    for (int walk = 0; walk < 10; walk++) {
        nr_random_shuffle(&random, order, made.count);
        nr_find_anchors(finder, order, anchors);
        for (int32_t level = 0; level < made.levels; level++)
            expect(anchors[level] == oracle_anchor(&made, level, order));
    }
    close_subject(&small);
}

START_TEST(anchors_of_every_rule_agree_with_the_oracle)
{
    for (int kind = 0; kind < ALL_KINDS; kind++)
        for (uint64_t seed = 0; seed < 150; seed++)
            compare_with_oracle(seed, kind_of_problem(kind));
}
END_TEST

static bool is_up_after(subject *made, const int32_t *order, int32_t failures, int32_t level)
{
    nr_structure structure;
    uint8_t *up = NR_NEW(&made->pool, uint8_t, made->model.slots);
    expect_ok(nr_structure_init(ctx, &made->pool, &made->model, &structure));
    for (int32_t i = failures; i < made->model.slots; i++)
        up[order[i]] = 1;
    return nr_structure_score(&structure, up) >= nr_least_score(&made->model, level);
}

static void check_long_walk(subject *made, nr_random random)
{
    nr_anchor_finder *finder = NULL;
    int32_t slots = made->model.slots, anchors[MAX_LEVELS];
    int32_t *order = NR_NEW(&made->pool, int32_t, slots);
    expect_ok(nr_anchor_finder_new(ctx, &made->pool, &made->model, &finder));
    for (int32_t i = 0; i < slots; i++)
        order[i] = i;
    nr_draw_anchors(finder, &random, anchors); /* which must leave nothing behind */
    nr_random_shuffle(&random, order, slots);
    nr_find_anchors(finder, order, anchors);
    for (int32_t level = 0; level < made->model.levels; level++) {
        expect(anchors[level] == 0 || is_up_after(made, order, anchors[level] - 1, level));
        expect(anchors[level] > slots || !is_up_after(made, order, anchors[level], level));
    }
}

START_TEST(long_walks_turn_down_at_their_anchors)
{
    for (int kind = 0; kind < ALL_KINDS - 1; kind++)
        for (uint64_t seed = 0; seed < 56; seed++) {
            subject made;
            open_middling(&made, seed, kind_of_problem(kind));
            check_long_walk(&made, nr_random_stream(seed, "test", 0));
            close_subject(&made);
        }
}
END_TEST

/* The hub of a star takes the network from one cluster to four in one step. */
START_TEST(one_failure_may_pass_several_levels)
{
    const int32_t from[] = {0, 0, 0, 0}, to[] = {1, 2, 3, 4}, order[] = {0};
    const double thresholds[] = {1, 2, 3, 4};
    int32_t anchors[4];
    netrel_graph *graph = NULL;
    nr_anchor_finder *finder = NULL;
    subject star;
    expect_ok(netrel_graph_new(ctx, 5, from, to, 4, &graph));
    netrel_criterion *criterion = criterion_for(graph, NETREL_RULE_CLUSTERS, "2,3,4,5");
    expect_ok(netrel_criterion_set_levels(ctx, criterion, thresholds, 4));
    expect_ok(netrel_criterion_set_flags(ctx, criterion, NETREL_FAIL_NODES));
    open_subject(&star, graph, criterion);
    expect_ok(nr_anchor_finder_new(ctx, &star.pool, &star.model, &finder));
    nr_find_anchors(finder, order, anchors);
    expect(anchors[0] == 1 && anchors[1] == 1 && anchors[2] == 1 && anchors[3] == 2);
    close_subject(&star);
}
END_TEST

TESTS(anchors_of_every_rule_agree_with_the_oracle, long_walks_turn_down_at_their_anchors,
      one_failure_may_pass_several_levels)
