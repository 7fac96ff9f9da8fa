/* The overlap method against the oracle, the paper's examples and the paper's own recursion. */
#include "oracle.h"

#include "cuts/minimal/overlap.h"

#include <math.h>

static netrel_status solve(netrel_context *own, const netrel_graph *graph,
                           const netrel_criterion *criterion, int32_t level, nr_chance *chance)
{
    nr_pool pool = nr_pool_make(own);
    nr_model model;
    netrel_status status = nr_model_by_probability(own, &pool, graph, criterion, &model);
    if (status == NETREL_OK)
        status = nr_model_keep_level(own, level, &model);
    if (status == NETREL_OK)
        status = nr_overlap_reliability(nr_begin(own), &model, chance);
    nr_pool_release(&pool);
    return status;
}

static void compare_problems(wishes wish)
{
    wish.extremes = true;
    wish.most = 10;
    for (uint64_t seed = 0; seed < 150; seed++) {
        problem made = random_problem(seed, wish);
        truth want = oracle_solve(&made, made.levels - 1);
        nr_chance got = {NAN, NAN};
        expect_ok(solve(ctx, made.graph, made.criterion, made.levels - 1, &got));
        expect_relative(got.p, want.reliability, 1e-12);
        expect_relative(got.q, want.unreliability, 1e-12);
        free_problem(&made);
    }
}

START_TEST(overlap_agrees_with_the_oracle)
{
    for (int32_t rule = NETREL_RULE_CONNECTED; rule <= NETREL_RULE_FUNCTION; rule++)
        compare_problems((wishes){.rule = rule});
    compare_problems((wishes){.sources = true});
    compare_problems((wishes){.sources = true, .one_way = true});
    compare_problems((wishes){.one_way = true});
}
END_TEST

/* One of the paper's networks: nodes count from 1, and all work with probability 0.9. */
typedef struct example {
    int32_t nodes, links, ends[11][2];
    const char *terminals;
} example;

static const example example_1 = {5, 5, {{1, 3}, {3, 5}, {1, 2}, {2, 4}, {4, 5}}, "1,5"};
static const example example_2 = {
    6, 7, {{1, 2}, {1, 3}, {2, 4}, {3, 4}, {3, 5}, {4, 6}, {5, 6}}, "1,6"};
static const example example_3 = {
    8,
    11,
    {{7, 1}, {7, 2}, {7, 3}, {1, 4}, {1, 5}, {2, 5}, {2, 6}, {3, 6}, {4, 8}, {5, 8}, {6, 8}},
    "7,8"};

/* Paths as masks of nodes. */
typedef struct path_list {
    int32_t links, count;
    uint32_t paths[16];
} path_list;

static int32_t keep_path(void *user, const int32_t *components, int32_t length)
{
    path_list *list = user;
    expect(list->count < LENGTH(list->paths));
    for (int32_t i = 0; i < length; i++)
        list->paths[list->count] |= 1U << (components[i] - list->links);
    list->count++;
    return 0;
}

static double solve_example(const example *given, path_list *list)
{
    int32_t from[11], to[11], stopped = -1;
    for (int32_t i = 0; i < given->links; i++) {
        from[i] = given->ends[i][0] - 1;
        to[i] = given->ends[i][1] - 1;
    }
    netrel_graph *graph = NULL;
    expect_ok(netrel_graph_new(ctx, given->nodes, from, to, given->links, &graph));
    set_every_q(graph, NETREL_NODES, 0.1);
    netrel_criterion *criterion = criterion_for(graph, NETREL_RULE_CONNECTED, given->terminals);
    expect_ok(netrel_criterion_set_flags(ctx, criterion, NETREL_FAIL_NODES));
    *list = (path_list){.links = given->links};
    expect_ok(netrel_sets_enumerate(ctx, graph, criterion, 0, NETREL_SETS_PATHS, 0, keep_path, list,
                                    &stopped));
    nr_chance chance = {NAN, NAN};
    expect_ok(solve(ctx, graph, criterion, 0, &chance));
    netrel_criterion_free(criterion);
    netrel_graph_free(graph);
    return chance.p;
}

/* What the paper's recursion adds up: each union of paths, with the sign of its depth. */
static double alternating_sum(const path_list *list)
{
    double sum = 0;
    for (uint32_t chosen = 1; chosen < 1U << list->count; chosen++) {
        uint32_t nodes = 0;
        for (int32_t i = 0; i < list->count; i++)
            nodes |= chosen >> i & 1 ? list->paths[i] : 0;
        sum += (__builtin_parity(chosen) ? 1 : -1) * pow(0.9, __builtin_popcount(nodes));
    }
    return sum;
}

START_TEST(the_papers_examples_hold)
{
    path_list list;
    expect_within(solve_example(&example_1, &list), 0.79461, 1e-14);
    expect(list.count == 2);
    expect_within(solve_example(&example_3, &list), 0.80693739, 1e-14);
    expect(list.count == 5);
    expect_within(alternating_sum(&list), 0.80693739, 1e-14);
    double reliability = solve_example(&example_2, &list);
    expect_within(reliability, alternating_sum(&list), 1e-14);
    expect(list.count == 3); /* 1 2 4 6, 1 3 4 6 and 1 3 5 6 */
    for (int32_t i = 0; i < list.count; i++)
        expect(list.paths[i] == 0x2B || list.paths[i] == 0x2D || list.paths[i] == 0x35);
}
END_TEST

typedef struct network {
    netrel_graph *graph;
    netrel_criterion *criterion;
    nr_chance chance;
} network;

static network open_network(const char *name, const char *terminals, double q)
{
    network made = {.graph = read_network(name)};
    made.criterion = criterion_for(made.graph, NETREL_RULE_CONNECTED, terminals);
    if (q > 0)
        set_every_q(made.graph, NETREL_LINKS, q);
    return made;
}

static void close_network(network *made)
{
    netrel_criterion_free(made->criterion);
    netrel_graph_free(made->graph);
}

static netrel_status solve_network(netrel_context *own, void *argument)
{
    network *made = argument;
    return solve(own, made->graph, made->criterion, 0, &made->chance);
}

static nr_chance chance_of(const char *name, const char *terminals, double q)
{
    network made = open_network(name, terminals, q);
    expect_ok(solve_network(ctx, &made));
    close_network(&made);
    return made.chance;
}

START_TEST(published_networks_keep_their_digits)
{
    expect_relative(chance_of("dodecahedron.txt", "1,6", 0.1).q, 2.879601253393281e-3, 1e-13);
    expect_relative(chance_of("dodecahedron.txt", "1,6", 1e-15).q, 2.000000000000006e-45, 1e-13);
    expect_within(chance_of("istanbul.csv", "14,20", 0).p, 0.4611220384882, 1e-12);
    expect_within(chance_of("road-book.csv", "1,10,12,18", 0).p, 0.5006149046473, 1e-12);
}
END_TEST

START_TEST(limits_say_what_to_use_instead)
{
    network made = open_network("grid10.txt", "1,100", 0.1);
    set_real(NETREL_OPTION_TIME_LIMIT, 0.02);
    expect_error(solve_network(ctx, &made), NETREL_ERROR_LIMIT, "NETREL_METHOD_AUTO");
    set_real(NETREL_OPTION_TIME_LIMIT, 0);
    set_integer(NETREL_OPTION_MEMORY_LIMIT, 100000);
    expect_error(solve_network(ctx, &made), NETREL_ERROR_LIMIT, "list of minimal paths");
    close_network(&made);
    made = open_network("dodecahedron.txt", "1,6", 0.1);
    expect_error(solve_network(ctx, &made), NETREL_ERROR_LIMIT, "table of overlaps");
    close_network(&made);
}
END_TEST

START_TEST(overlap_survives_faults)
{
    network made = open_network("dodecahedron.txt", "1,6", 0.1);
    expect_survives_allocation_failures(solve_network, &made);
    expect_survives_cancels(solve_network, &made);
    close_network(&made);
}
END_TEST

TESTS(overlap_agrees_with_the_oracle, the_papers_examples_hold,
      published_networks_keep_their_digits, limits_say_what_to_use_instead, overlap_survives_faults)
