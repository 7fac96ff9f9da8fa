/* A plan from the command line: what `design` and `report` share. */
#ifndef CLI_DESIGN_PLAN_H
#define CLI_DESIGN_PLAN_H

#include "input/problem.h"

/* The goal, the candidates, the pairs, the removals and the strategy. */
extern const cli_option cli_plan_options[];

/* Whether the options name a goal or a removal. */
bool cli_wants_plan(const cli *app);

/* Unites the graph with the file that an option names, if any, and counts the links that adds. */
netrel_graph *cli_unite_with(cli *app, netrel_graph *graph, const char *option, int32_t mode,
                             int32_t *added);

/* The design that the options describe, for the first level. The `cli` owns it. The graph's last
 * `new_links` links are not built yet: they become candidates, and have p = 0 in the graph. */
netrel_design *cli_make_design(cli *app, const cli_problem *problem, int32_t new_links);

/* Solves it for the goal of the options. The `cli` owns the plan. */
netrel_plan *cli_solve_design(cli *app, const netrel_design *design);

/* The same for each budget of --curve, in ascending order. */
netrel_plan **cli_solve_curve(cli *app, const netrel_design *design, double **budgets,
                              int32_t *count);

netrel_plan_step cli_plan_step(cli *app, const netrel_plan *plan, int32_t index);
netrel_plan_summary cli_plan_summary(cli *app, const netrel_plan *plan);

/* Such as "proven best" or "no plan within the budget exceeds 0.93; time ran out". */
const char *cli_plan_verdict(cli *app, const netrel_plan *plan);

#endif
