/* From a goal to a choice with its bound, and from there to a plan. */
#ifndef NR_DESIGN_SOLVER_H
#define NR_DESIGN_SOLVER_H

#include "design/branch_and_bound.h"

/* What a search found. */
typedef struct nr_incumbent {
    nr_selection selection;
    nr_chance bound;   /* NaN where the cost is bounded instead */
    double bound_cost; /* in units; else NaN */
    bool optimal;
    bool in_order; /* the choice's turns are those of a heuristic */
} nr_incumbent;

typedef struct nr_solver {
    nr_task task;
    nr_search search;
    nr_bounder bounder;
    nr_greedy_options options;
    nr_selection baseline, spare;
    nr_sensitivity base; /* of the plain network */
    nr_subproblem root;  /* from there */
    bool has_base;       /* `base` is filled */
    nr_incumbent incumbent;
    double finish; /* when the plan in hand is due */
} nr_solver;

/* ---- solver.c. The task's pool is to be released whatever the status. */

netrel_status nr_solver_init(const nr_budget *run, const netrel_design *design, nr_solver *solver);

/* Gives the next plan its share of the time that is left. `budget` is in units. */
void nr_solver_schedule(nr_solver *solver, int32_t plans_left, double budget);

/* With `warm`, the finding holds a plan for a smaller budget, which this one will not fall below.
 */
netrel_status nr_solve_budget(nr_solver *solver, double budget, bool warm);

netrel_status nr_solve_target(nr_solver *solver, nr_chance target);

/* ---- report.c */

/* Fills a plan's steps and estimates from the finding. `earlier` is a plan of the same call, or
 * NULL. */
netrel_status nr_fill_plan(nr_solver *solver, const netrel_plan *earlier, netrel_plan *plan);

#endif
