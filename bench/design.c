/* The time to prove each published optimum, and the gap left on large real networks. */
#include "harness/harness.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

static const char road_terminals[] = "1,10,12,18";
static const double baseline_samples = 1e7;
static const double gap_seconds = 10;

typedef struct design_case {
    const char *name, *file;
    const char *terminals; /* NULL: all nodes */
    double q;              /* of every link; 0 keeps the file's */
    double raise_to;
    int32_t goal;
    bool unit_costs, by_pairs;
    double amount;
} design_case;

typedef struct design_run {
    const design_case *problem;
    netrel_design *design;
    netrel_plan_summary summary;
    netrel_estimate before, after;
} design_run;

static const design_case proofs[] = {
    {"Istanbul, budget 1700", "istanbul.csv", NULL, 0, 1, NETREL_GOAL_BUDGET, false, true, 1700},
    {"scenario A, 12 links", "road.txt", road_terminals, 0.3, 0.9, NETREL_GOAL_BUDGET, true, false,
     12},
    {"scenario A, 11 links", "road.txt", road_terminals, 0.3, 0.9, NETREL_GOAL_BUDGET, true, false,
     11},
    {"scenario A, target 0.85", "road.txt", road_terminals, 0.3, 0.9, NETREL_GOAL_RELIABILITY, true,
     false, 0.85},
    {"scenario B, target 0.85", "road-book.csv", road_terminals, 0, 0.9, NETREL_GOAL_RELIABILITY,
     true, false, 0.85},
    {"scenario C, target 0.85", "road-book.csv", road_terminals, 0, 0.9, NETREL_GOAL_RELIABILITY,
     false, false, 0.85},
    {"scenario C, budget 31", "road-book.csv", road_terminals, 0, 0.9, NETREL_GOAL_BUDGET, false,
     false, 31},
    {"Predisaster 2, target 0.85", "road-paper.csv", road_terminals, 0, 0.9,
     NETREL_GOAL_RELIABILITY, false, false, 0.85},
    {"dodecahedron, target 0.95", "modified-dodecahedron.csv", "1,17,18", 0, 0.95,
     NETREL_GOAL_RELIABILITY, true, false, 0.95},
};

/* All-terminal, the first budget of each goes on bridges alone; the second reaches into the meshed
 * core. */
static const design_case gaps[] = {
    {"Cogentco, q 0.05, 10 links", "zoo/gml/Cogentco.gml", NULL, 0.05, 0.999, NETREL_GOAL_BUDGET,
     true, false, 10},
    {"Cogentco, q 0.05, 50 links", "zoo/gml/Cogentco.gml", NULL, 0.05, 0.999, NETREL_GOAL_BUDGET,
     true, false, 50},
    {"Kdl, q 0.01, 20 links", "zoo/gml/Kdl.gml", NULL, 0.01, 0.999, NETREL_GOAL_BUDGET, true, false,
     20},
    {"Kdl, q 0.01, 100 links", "zoo/gml/Kdl.gml", NULL, 0.01, 0.999, NETREL_GOAL_BUDGET, true,
     false, 100},
    {"western grid, 3 nodes, 50 links", "power/western/power.gml", "100,2000,4000", 0.01, 0.999,
     NETREL_GOAL_BUDGET, true, false, 50},
};

static void set_istanbul_pairs(netrel_design *design, const netrel_graph *graph)
{
    static const char *const names[2][5] = {{"14", "14", "12", "9", "4"},
                                            {"20", "7", "18", "7", "8"}};
    int32_t ends[2][5];
    for (int32_t end = 0; end < 2; end++)
        for (int32_t i = 0; i < LENGTH(ends[0]); i++)
            must(netrel_graph_find(ctx, graph, NETREL_NODES, names[end][i], &ends[end][i]));
    must(netrel_design_set_pairs(ctx, design, NETREL_OBJECTIVE_LEAST, ends[0], ends[1],
                                 LENGTH(ends[0])));
}

/* Frees the graph. */
static design_run pose(const design_case *problem, netrel_graph *graph)
{
    static const double one = 1;
    design_run run = {.problem = problem,
                      .summary.size = sizeof run.summary,
                      .before.size = sizeof run.before,
                      .after.size = sizeof run.after};
    if (problem->q > 0)
        set_every_q(graph, NETREL_LINKS, problem->q);
    netrel_criterion *criterion = connecting(graph, problem->terminals);
    must(netrel_design_new(ctx, graph, criterion, 0, &run.design));
    must(netrel_design_set_candidates(ctx, run.design, NETREL_LINKS, NULL,
                                      problem->unit_costs ? &one : NULL, &problem->raise_to, NULL,
                                      1));
    if (problem->by_pairs)
        set_istanbul_pairs(run.design, graph);
    netrel_criterion_free(criterion);
    netrel_graph_free(graph);
    return run;
}

static void solve(void *argument)
{
    design_run *run = argument;
    netrel_plan *plan = NULL;
    must(netrel_plan_compute(ctx, run->design, run->problem->goal, run->problem->amount, &plan));
    must(netrel_plan_get_summary(ctx, plan, &run->summary));
    must(netrel_plan_get_estimates(ctx, plan, -1, &run->before, &run->after));
    netrel_plan_free(plan);
}

static void time_proofs(void)
{
    netrel_graph *road = read_network("road.txt");
    double baseline_seconds = baseline_samples / baseline_rate(road, road_terminals);
    netrel_graph_free(road);
    print_heading("Proven-best plans, against 10 million baseline samples on the road network");
    for (int32_t i = 0; i < LENGTH(proofs); i++) {
        if (!is_wanted(proofs[i].name))
            continue;
        design_run run = pose(&proofs[i], read_network(proofs[i].file));
        double seconds = time_call(solve, &run, 0.3);
        print_ratio(proofs[i].name, run.summary.optimal ? baseline_seconds / seconds : 0, 10,
                    "%.10f for %g, %s in %.0f ms", run.after.reliability, run.summary.cost,
                    run.summary.optimal ? "proven" : "NOT PROVEN", 1e3 * seconds);
        netrel_design_free(run.design);
    }
}

static void measure_gaps(void)
{
    print_heading("Plans for large networks, within 10 seconds");
    set_real(NETREL_OPTION_TIME_LIMIT, gap_seconds);
    for (int32_t i = 0; i < LENGTH(gaps); i++) {
        netrel_graph *graph = is_wanted(gaps[i].name) ? read_corpus(gaps[i].file) : NULL;
        if (!graph)
            continue;
        design_run run = pose(&gaps[i], graph);
        double start = wall_seconds();
        solve(&run);
        printf("%-32s %.6f to %.6f%s, gap %.6f%s, %.2f s\n", gaps[i].name, run.before.reliability,
               run.after.reliability, run.after.exact ? "" : " (sampled)",
               run.summary.bound_reliability - run.after.reliability,
               run.summary.optimal ? " (proven)" : "", wall_seconds() - start);
        netrel_design_free(run.design);
    }
}

void run_benchmark(void)
{
    time_proofs();
    measure_gaps();
}
