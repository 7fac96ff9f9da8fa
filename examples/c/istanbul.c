/* Which roads of Istanbul to strengthen before an earthquake, so that the worst of five routes is
 * as likely as possible to stay open. The data are from Peeta, Salman, Gunnec and Viswanath, as
 * given by Gertsbakh and Shpungin in "Predisaster Design of Transportation Network".
 *
 * Usage: istanbul FOLDER, where the folder holds istanbul.csv. */
#include <netrel/netrel.h>

#include <stdio.h>
#include <stdlib.h>

enum { ROUTES = 5, BUDGET = 1700 };

static const char *const routes[ROUTES][2] = {
    {"14", "20"}, {"14", "7"}, {"12", "18"}, {"9", "7"}, {"4", "8"}};

static void check(netrel_context *context, netrel_status status)
{
    if (status == NETREL_OK)
        return;
    fprintf(stderr, "istanbul: %s\n", netrel_context_error(context));
    exit(EXIT_FAILURE);
}

/* Any road can be made safe, for the cost that the file gives it. */
static netrel_design *state_problem(netrel_context *context, const netrel_graph *roads)
{
    const double safe = 1;
    int32_t from[ROUTES], to[ROUTES];
    for (int i = 0; i < ROUTES; i++) {
        check(context, netrel_graph_find(context, roads, NETREL_NODES, routes[i][0], &from[i]));
        check(context, netrel_graph_find(context, roads, NETREL_NODES, routes[i][1], &to[i]));
    }
    netrel_design *design = NULL;
    check(context, netrel_design_new(context, roads, NULL, 0, &design));
    check(context,
          netrel_design_set_candidates(context, design, NETREL_LINKS, NULL, NULL, &safe, NULL, 1));
    check(context,
          netrel_design_set_pairs(context, design, NETREL_OBJECTIVE_LEAST, from, to, ROUTES));
    return design;
}

static void print_plan(netrel_context *context, const netrel_graph *roads, const netrel_plan *plan)
{
    netrel_plan_summary summary = {.size = sizeof summary};
    netrel_estimate before = {.size = sizeof before}, after = {.size = sizeof after};
    for (int32_t i = 0; i < netrel_plan_count(plan); i++) {
        netrel_plan_step step = {.size = sizeof step};
        check(context, netrel_plan_get_step(context, plan, i, &step));
        printf("  road %2s for %3.0f gains %.4f\n",
               netrel_graph_name(roads, NETREL_LINKS, step.component), step.cost, step.gain);
    }
    check(context, netrel_plan_get_summary(context, plan, &summary));
    check(context, netrel_plan_get_estimates(context, plan, -1, &before, &after));
    printf("  the worst route goes from %.4f to %.4f for %.0f%s\n", before.reliability,
           after.reliability, summary.cost, summary.optimal ? ", which is proven best" : "");
}

static void solve(netrel_context *context, const netrel_graph *roads, netrel_design *design,
                  int32_t strategy, const char *title)
{
    netrel_plan *plan = NULL;
    check(context, netrel_design_set_strategy(context, design, strategy, 1));
    check(context, netrel_plan_compute(context, design, NETREL_GOAL_BUDGET, BUDGET, &plan));
    printf("%s:\n", title);
    print_plan(context, roads, plan);
    netrel_plan_free(plan);
}

int main(int count, char **arguments)
{
    char path[4096];
    snprintf(path, sizeof path, "%s/istanbul.csv", count > 1 ? arguments[1] : ".");
    netrel_context *context = NULL;
    netrel_graph *roads = NULL;
    if (netrel_context_new(NULL, &context) != NETREL_OK)
        return EXIT_FAILURE;
    check(context, netrel_graph_read(context, path, NETREL_FORMAT_AUTO, &roads));
    netrel_design *design = state_problem(context, roads);
    solve(context, roads, design, NETREL_STRATEGY_KNAPSACK, "The published heuristic");
    solve(context, roads, design, NETREL_STRATEGY_BEST, "The best plan");
    netrel_design_free(design);
    netrel_graph_free(roads);
    netrel_context_free(context);
    return EXIT_SUCCESS;
}
