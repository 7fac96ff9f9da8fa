/* What the design tests share. */
#ifndef TESTS_DESIGN_PLANNING_H
#define TESTS_DESIGN_PLANNING_H

#include "support.h"

#include <math.h>
#include <string.h>

enum { MOST_STEPS = 64 };

/* All that a plan says, as plain data. */
typedef struct outcome {
    netrel_plan_summary summary;
    netrel_estimate before, after;
    int32_t count;
    netrel_plan_step steps[MOST_STEPS];
} outcome;

/* Frees the plan. */
static inline outcome read_plan(netrel_plan *plan)
{
    outcome got = {.summary.size = sizeof got.summary,
                   .before.size = sizeof got.before,
                   .after.size = sizeof got.after,
                   .count = netrel_plan_count(plan)};
    expect_ok(netrel_plan_get_summary(ctx, plan, &got.summary));
    expect_ok(netrel_plan_get_estimates(ctx, plan, -1, &got.before, &got.after));
    expect(got.count <= MOST_STEPS);
    for (int32_t i = 0; i < got.count; i++) {
        got.steps[i].size = sizeof got.steps[i];
        expect_ok(netrel_plan_get_step(ctx, plan, i, &got.steps[i]));
    }
    netrel_plan_free(plan);
    return got;
}

static inline outcome solve(const netrel_design *design, int32_t goal, double amount)
{
    netrel_plan *plan = NULL;
    expect_ok(netrel_plan_compute(ctx, design, goal, amount, &plan));
    return read_plan(plan);
}

/* Every link is a candidate, at its own cost or at 1. Frees the graph. */
static inline netrel_design *design_for(netrel_graph *graph, const char *terminals, double raise_to,
                                        bool unit_costs)
{
    netrel_criterion *criterion = criterion_for(graph, NETREL_RULE_CONNECTED, terminals);
    netrel_design *design = NULL;
    expect_ok(netrel_design_new(ctx, graph, criterion, 0, &design));
    expect_ok(netrel_design_set_candidates(ctx, design, NETREL_LINKS, NULL,
                                           unit_costs ? &(double){1} : NULL, &raise_to, NULL, 1));
    netrel_criterion_free(criterion);
    netrel_graph_free(graph);
    return design;
}

static inline netrel_graph *parse_graph(const char *text)
{
    netrel_graph *graph = NULL;
    expect_ok(netrel_graph_parse(ctx, NULL, text, strlen(text), NETREL_FORMAT_AUTO, &graph));
    return graph;
}

static inline netrel_design *istanbul_design(int32_t objective)
{
    static const char *const names[2][5] = {{"14", "14", "12", "9", "4"},
                                            {"20", "7", "18", "7", "8"}};
    netrel_graph *graph = read_network("istanbul.csv");
    int32_t ends[2][5];
    for (int32_t i = 0; i < 10; i++)
        expect_ok(
            netrel_graph_find(ctx, graph, NETREL_NODES, names[i / 5][i % 5], &ends[i / 5][i % 5]));
    netrel_design *design = design_for(graph, NULL, 1, false);
    expect_ok(netrel_design_set_pairs(ctx, design, objective, ends[0], ends[1], 5));
    return design;
}

/* Bit n stands for the component numbered n - 1: a link's name in the papers. */
static inline uint64_t acted_on(const outcome *got, int32_t action)
{
    uint64_t set = 0;
    for (int32_t i = 0; i < got->count; i++)
        set |= (uint64_t)(got->steps[i].action == action) << (got->steps[i].component + 1);
    return set;
}

#define SET_OF(...) set_of((const int[]){__VA_ARGS__, 0})

static inline uint64_t set_of(const int *names)
{
    uint64_t set = 0;
    for (; *names; names++)
        set |= UINT64_C(1) << *names;
    return set;
}

#endif
