/* The problems that the tests of this folder share. */
#ifndef TESTS_MONTECARLO_MODELS_H
#define TESTS_MONTECARLO_MODELS_H

#include "oracle.h"

#include "core/cpu.h"
#include "graph/model.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

/* The first CIRCUIT_KINDS are those that a circuit serves. */
enum { CIRCUIT_KINDS = 5, ALL_KINDS = 9 };

static inline wishes kind_of_problem(int kind)
{
    static const wishes kinds[ALL_KINDS] = {{.rule = NETREL_RULE_CONNECTED},
                                            {.rule = NETREL_RULE_CLUSTERS},
                                            {.sources = true},
                                            {.one_way = true},
                                            {.sources = true, .one_way = true},
                                            {.rule = NETREL_RULE_LARGEST},
                                            {.rule = NETREL_RULE_FLOW},
                                            {.rule = NETREL_RULE_FLOW, .one_way = true},
                                            {.rule = NETREL_RULE_FUNCTION}};
    return kinds[kind];
}

/* A model with all that it needs to live. */
typedef struct subject {
    nr_pool pool;
    nr_model model;
    netrel_graph *graph;
    netrel_criterion *criterion;
} subject;

/* Takes over the handles, and starts a call with the present settings. */
static inline void open_subject(subject *made, netrel_graph *graph, netrel_criterion *criterion)
{
    *made = (subject){.pool = nr_pool_make(ctx), .graph = graph, .criterion = criterion};
    expect_ok(nr_model_by_kind(ctx, &made->pool, graph, criterion, &made->model));
}

static inline void close_subject(subject *made)
{
    nr_pool_release(&made->pool);
    netrel_graph_free(made->graph);
    netrel_criterion_free(made->criterion);
}

static inline netrel_graph *generated(int32_t topology, double first, double second)
{
    netrel_graph *graph = NULL;
    double parameters[] = {first, second};
    expect_ok(netrel_graph_generate(ctx, topology, parameters, second > 0 ? 2 : 1, &graph));
    return graph;
}

static inline netrel_graph *middling_graph(uint64_t seed)
{
    static const double shapes[][3] = {
        {NETREL_TOPOLOGY_GRID, 7, 9},          {NETREL_TOPOLOGY_COMPLETE, 20, 0},
        {NETREL_TOPOLOGY_CUBIC, 70, 0},        {NETREL_TOPOLOGY_PREFERENTIAL, 50, 170},
        {NETREL_TOPOLOGY_GEOMETRIC, 60, 0.22}, {NETREL_TOPOLOGY_HYPERCUBE, 5, 0},
        {NETREL_TOPOLOGY_RING, 40, 0}};
    const double *shape = shapes[seed % LENGTH(shapes)];
    set_integer(NETREL_OPTION_SEED, seed);
    return generated((int32_t)shape[0], shape[1], shape[2]);
}

static inline netrel_criterion *middling_criterion(uint64_t *state, wishes wish)
{
    const int32_t nodes[] = {17, 3, 11, 0, 19, 8, 5, 14, 9, 2, 16, 6};
    const int32_t counts[] = {2, 5, LENGTH(nodes), 0};
    const double thresholds[] = {3, 1, wish.rule == NETREL_RULE_LARGEST ? 15 : 4};
    int32_t count = counts[wish.rule == NETREL_RULE_FLOW ? 0 : draw_below(state, LENGTH(counts))];
    netrel_criterion *criterion = NULL;
    expect_ok(netrel_criterion_new(ctx, wish.rule, &criterion));
    if (wish.rule != NETREL_RULE_LARGEST)
        expect_ok(netrel_criterion_set_terminals(ctx, criterion, nodes, count));
    expect_ok(netrel_criterion_set_sources(ctx, criterion, nodes + 10, wish.sources ? 2 : 0));
    if (wish.rule != NETREL_RULE_CONNECTED)
        expect_ok(netrel_criterion_set_levels(ctx, criterion, thresholds, LENGTH(thresholds)));
    expect_ok(netrel_criterion_set_flags(
        ctx, criterion,
        (1 + draw_below(state, 3)) |
            (count == 0 || draw_below(state, 2) ? NETREL_FAIL_TERMINALS : 0)));
    return criterion;
}

/* Too large for the oracle, and large enough for high degrees, cores and long walks. Not for a
 * caller's function. */
static inline void open_middling(subject *made, uint64_t seed, wishes wish)
{
    describe_case("middling seed %" PRIu64 ", rule %" PRId32, seed, wish.rule);
    uint64_t state = seed;
    netrel_graph *graph = middling_graph(seed);
    uint8_t one_way[1000];
    int32_t links = netrel_graph_count(graph, NETREL_LINKS);
    expect(links <= LENGTH(one_way));
    for (int32_t link = 0; link < links; link++)
        one_way[link] = wish.one_way && draw_below(&state, 8) == 0;
    expect_ok(netrel_graph_set_one_way(ctx, graph, one_way, links));
    open_subject(made, graph, middling_criterion(&state, wish));
}

/* A count of hits is as near its mean as Bernstein's inequality has it but once in 10^8 times. */
static inline void expect_proportion(double hits, double trials, double chance)
{
    double variance = trials * chance * fmax(1 - chance, 0);
    expect_within(hits, trials * chance, variance > 1e-6 ? 13 + sqrt(39 * variance) : 1e-4);
}

#endif
