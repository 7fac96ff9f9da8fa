/* Bad arguments, failed allocations and cancels. */
#include "planning.h"

static const char bridge[] =
    "from,to,p,cost\ns,a,0.5,1\ns,b,0.6,2\na,b,0.7,1\na,t,0.6,2\nb,t,0.4,3\ns,t,0.1,4\n";

#define expect_refused(call, words) expect_error(call, NETREL_ERROR_ARGUMENT, words)

static netrel_status offer(netrel_design *design, int32_t kind, int32_t index, double cost,
                           double p)
{
    return netrel_design_set_candidates(ctx, design, kind, &index, &cost, &p, NULL, 1);
}

START_TEST(bad_candidates_are_refused_and_change_nothing)
{
    netrel_design *design = design_for(parse_graph(bridge), "s,t", 0.9, false);
    double value = solve(design, NETREL_GOAL_BUDGET, 3).after.reliability;
    expect_refused(offer(NULL, NETREL_LINKS, 0, 1, 1), "NULL");
    expect_refused(offer(design, NETREL_BOTH, 0, 1, 1), "kind");
    expect_refused(offer(design, NETREL_NODES, 4, 1, 1), "out of range");
    expect_refused(offer(design, NETREL_LINKS, 1, -1, 1), "link 2: the cost is -1");
    expect_refused(offer(design, NETREL_LINKS, 1, NAN, 1), "cost");
    expect_refused(offer(design, NETREL_LINKS, 1, INFINITY, 1), "cost");
    expect_refused(offer(design, NETREL_LINKS, 1, 1, 1.5), "probability");
    expect_refused(netrel_design_set_candidates(ctx, design, NETREL_LINKS, (int32_t[]){5, 0},
                                                (double[]){0, -1}, (double[]){1, 1}, NULL, 2),
                   "link 1");
    expect_refused(
        netrel_design_set_candidates(ctx, design, NETREL_LINKS, NULL, NULL, NULL, NULL, 2), "2");
    expect(solve(design, NETREL_GOAL_BUDGET, 3).after.reliability == value);
    expect_ok(netrel_design_set_candidates(ctx, design, NETREL_LINKS, NULL, NULL, NULL, NULL, 1));
    expect(solve(design, NETREL_GOAL_BUDGET, 3).count == 0);
    expect_ok(offer(design, NETREL_LINKS, 0, 1e308, 1));
    expect_refused(netrel_plan_compute(ctx, design, NETREL_GOAL_BUDGET, 1, &(netrel_plan *){NULL}),
                   "too large");
    netrel_design_free(design);
}
END_TEST

START_TEST(bad_problems_are_refused)
{
    netrel_graph *graph = parse_graph(bridge);
    netrel_criterion *clusters = criterion_for(graph, NETREL_RULE_CLUSTERS, NULL);
    netrel_design *design = NULL, *clustered = NULL;
    const int32_t nodes[] = {0, 9};
    expect_refused(netrel_design_new(ctx, NULL, NULL, 0, &design), "NULL");
    expect_refused(netrel_design_new(ctx, graph, NULL, 1, &design), "level 1");
    expect_ok(netrel_design_new(ctx, graph, NULL, 0, &design));
    expect_ok(netrel_design_new(ctx, graph, clusters, 0, &clustered));
    expect_refused(netrel_design_set_pairs(ctx, design, 2, nodes, nodes, 1), "objective");
    expect_refused(netrel_design_set_pairs(ctx, design, 0, nodes, NULL, 1), "pairs");
    expect_refused(netrel_design_set_pairs(ctx, design, 0, nodes, nodes, 1), "both ends");
    expect_refused(netrel_design_set_pairs(ctx, design, 0, nodes, nodes + 1, 1), "out of range");
    expect_refused(netrel_design_set_pairs(ctx, clustered, 0, nodes, nodes, 1), "connectivity");
    expect_refused(netrel_design_set_removals(ctx, design, NETREL_LINKS, -1), "cannot remove");
    expect_refused(netrel_design_set_removals(ctx, design, NETREL_NODES, 5), "cannot remove");
    expect_refused(netrel_design_set_strategy(ctx, design, 4, 1), "strategy");
    expect_refused(netrel_design_set_strategy(ctx, design, 0, 0), "step");
    expect_refused(netrel_graph_unite(ctx, graph, graph, 2, &graph), "union");
    expect_refused(netrel_graph_unite(ctx, graph, NULL, 0, &graph), "NULL");
    netrel_design_free(design);
    netrel_design_free(clustered);
    netrel_design_free(NULL);
    netrel_criterion_free(clusters);
    netrel_graph_free(graph);
}
END_TEST

START_TEST(bad_goals_and_readings_are_refused)
{
    netrel_design *design = design_for(parse_graph(bridge), "s,t", 0.9, false);
    netrel_plan *plan = NULL, *two[2] = {NULL, NULL};
    netrel_estimate estimate = {.size = sizeof estimate};
    expect_refused(netrel_plan_compute(ctx, design, 3, 1, &plan), "goal");
    expect_refused(netrel_plan_compute(ctx, design, NETREL_GOAL_BUDGET, -1, &plan), "budget");
    expect_refused(netrel_plan_compute(ctx, design, NETREL_GOAL_BUDGET, NAN, &plan), "budget");
    expect_refused(netrel_plan_compute(ctx, design, NETREL_GOAL_RELIABILITY, 85, &plan), "target");
    expect_refused(netrel_plan_compute(ctx, NULL, NETREL_GOAL_BUDGET, 1, &plan), "NULL");
    expect_refused(netrel_plan_compute_curve(ctx, design, (double[]){2, 1}, 2, two), "ascend");
    expect_refused(netrel_plan_compute_curve(ctx, design, (double[]){2, 1}, -1, two), "budgets");
    expect(!plan && !two[0] && netrel_plan_count(NULL) == 0);
    expect_ok(netrel_plan_compute(ctx, design, NETREL_GOAL_BUDGET, 1, &plan));
    expect_refused(netrel_plan_get_step(ctx, plan, 1, &(netrel_plan_step){0}), "out of range");
    expect_refused(netrel_plan_get_step(ctx, plan, 0, &(netrel_plan_step){0}), "size");
    expect_refused(netrel_plan_get_summary(ctx, plan, NULL), "NULL");
    expect_refused(netrel_plan_get_estimates(ctx, plan, 0, &estimate, &estimate), "out of range");
    expect_refused(netrel_plan_get_estimates(ctx, plan, -1, &estimate, NULL), "size");
    expect_refused(netrel_plan_apply(ctx, plan, NULL, NULL), "NULL");
    netrel_plan_free(plan);
    netrel_design_free(design);
}
END_TEST

typedef struct errand {
    const netrel_graph *graph;
    int32_t method, strategy;
} errand;

/* All the handles of one errand. */
typedef struct handles {
    netrel_graph *both, *result;
    netrel_design *design;
    netrel_plan *plan, *curve[2];
} handles;

#define TRY(call)                                                                                  \
    do {                                                                                           \
        netrel_status status = (call);                                                             \
        if (status != NETREL_OK)                                                                   \
            return status;                                                                         \
    } while (0)

static netrel_status use_everything(netrel_context *own, const errand *job, handles *made)
{
    TRY(netrel_context_set_integer(own, NETREL_OPTION_METHOD, (uint64_t)job->method));
    TRY(netrel_context_set_integer(own, NETREL_OPTION_SAMPLES, 64));
    TRY(netrel_graph_unite(own, job->graph, job->graph, NETREL_UNION_MERGE, &made->both));
    TRY(netrel_design_new(own, made->both, NULL, 0, &made->design));
    TRY(netrel_design_set_candidates(own, made->design, NETREL_LINKS, NULL, NULL, &(double){0.9},
                                     NULL, 1));
    TRY(netrel_design_set_strategy(own, made->design, job->strategy, 1));
    if (job->strategy == NETREL_STRATEGY_BEST) {
        TRY(netrel_design_set_pairs(own, made->design, NETREL_OBJECTIVE_LEAST, (int32_t[]){0, 1},
                                    (int32_t[]){3, 2}, 2));
        TRY(netrel_design_set_removals(own, made->design, NETREL_LINKS, 1));
        TRY(netrel_plan_compute_curve(own, made->design, (double[]){1, 4}, 2, made->curve));
    }
    TRY(netrel_plan_compute(own, made->design, NETREL_GOAL_RELIABILITY, 0.8, &made->plan));
    return netrel_plan_apply(own, made->plan, made->both, &made->result);
}

static netrel_status run_errand(netrel_context *own, void *argument)
{
    handles made = {0};
    netrel_status status = use_everything(own, argument, &made);
    netrel_graph_free(made.both);
    netrel_graph_free(made.result);
    netrel_design_free(made.design);
    netrel_plan_free(made.plan);
    netrel_plan_free(made.curve[0]);
    netrel_plan_free(made.curve[1]);
    return status;
}

static void run_errands(void (*torture)(operation_fn, void *))
{
    netrel_graph *graph = parse_graph(bridge);
    errand errands[] = {{graph, NETREL_METHOD_AUTO, NETREL_STRATEGY_BEST},
                        {graph, NETREL_METHOD_AUTO, NETREL_STRATEGY_SPECTRUM},
                        {graph, NETREL_METHOD_CRUDE, NETREL_STRATEGY_KNAPSACK}};
    for (int32_t i = 0; i < LENGTH(errands); i++)
        torture(run_errand, &errands[i]);
    netrel_graph_free(graph);
}

START_TEST(allocation_failures_are_survived)
{
    run_errands(expect_survives_allocation_failures);
}
END_TEST

START_TEST(cancels_are_survived)
{
    run_errands(expect_survives_cancels);
}
END_TEST

TESTS(bad_candidates_are_refused_and_change_nothing, bad_problems_are_refused,
      bad_goals_and_readings_are_refused, allocation_failures_are_survived, cancels_are_survived)
