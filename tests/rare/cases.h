/* What the tests of the rare-event estimators share. */
#ifndef TESTS_RARE_CASES_H
#define TESTS_RARE_CASES_H

#include "support.h"

#include <string.h>

typedef struct network {
    netrel_graph *graph;
    netrel_criterion *criterion;
} network;

/* `second` is 0 for a family with one parameter. */
static inline network generated(int32_t topology, double first, double second, int32_t rule,
                                const char *terminals, double q)
{
    network made = {0};
    expect_ok(netrel_graph_generate(ctx, topology, (double[]){first, second}, second > 0 ? 2 : 1,
                                    &made.graph));
    made.criterion = criterion_for(made.graph, rule, terminals);
    set_every_q(made.graph, NETREL_LINKS, q);
    return made;
}

static inline network grid(double side, const char *terminals, double q)
{
    return generated(NETREL_TOPOLOGY_GRID, side, side, NETREL_RULE_CONNECTED, terminals, q);
}

static inline void set_level(network made, double threshold)
{
    expect_ok(netrel_criterion_set_levels(ctx, made.criterion, &threshold, 1));
}

static inline void free_network(network made)
{
    netrel_criterion_free(made.criterion);
    netrel_graph_free(made.graph);
}

static inline netrel_estimate estimate_by(int32_t method, uint64_t samples, network made)
{
    netrel_estimate got = {.size = sizeof got};
    set_integer(NETREL_OPTION_METHOD, (uint64_t)method);
    set_integer(NETREL_OPTION_SAMPLES, samples);
    expect_ok(netrel_reliability_compute(ctx, made.graph, made.criterion, 0, &got));
    expect(got.lower_bound <= got.low && got.low <= got.unreliability);
    expect(got.unreliability <= got.high && got.high <= got.upper_bound);
    expect(got.exact == (got.std_error == 0));
    return got;
}

static inline bool is_covered(netrel_estimate got, double unreliability)
{
    return got.low <= unreliability && unreliability <= got.high;
}

static inline bool was_warned(const char *words)
{
    for (int32_t i = 0; netrel_context_warning(ctx, i); i++)
        if (strstr(netrel_context_warning(ctx, i), words))
            return true;
    return false;
}

static inline void expect_same_for_any_threads(int32_t method, uint64_t samples, network made)
{
    set_integer(NETREL_OPTION_THREADS, 1);
    netrel_estimate one = estimate_by(method, samples, made);
    set_integer(NETREL_OPTION_THREADS, 3);
    netrel_estimate three = estimate_by(method, samples, made);
    expect(!one.exact && one.samples == three.samples);
    expect(one.unreliability == three.unreliability && one.std_error == three.std_error);
}

#endif
