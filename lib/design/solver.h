/* From a goal to a selection with its bound, and from there to a plan. */
#ifndef NR_DESIGN_SOLVER_H
#define NR_DESIGN_SOLVER_H

#include "design/bound.h"
#include "design/search.h"

typedef struct nr_tree_result {
    bool found;      /* a selection passed the cutoff */
    bool complete;   /* nothing was left unexplored */
    nr_chance bound; /* on what was left, if anything was */
} nr_tree_result;

/* The best selection so far, and what is proven about it. */
typedef struct nr_incumbent {
    nr_selection selection;
    nr_chance bound;   /* NaN where the cost is bounded instead */
    double bound_cost; /* in units; else NaN */
    bool optimal;
    bool in_order; /* the selection's order is that of a heuristic */
} nr_incumbent;

typedef struct nr_solver {
    nr_task task;
    nr_search search;
    nr_bounder bounder;
    nr_greedy_options options;
    nr_selection baseline, spare;
    nr_sensitivity base;      /* of the unchanged network */
    nr_subproblem root;       /* from there */
    bool has_base;            /* `base` is filled */
    nr_partial_bound partial; /* for sampled values alone */
    bool in_batches;
    nr_incumbent incumbent;
    double finish; /* when the current plan is due */
} nr_solver;

/* ---- solver.c */

netrel_status nr_solver_init(const nr_budget *run, nr_pool *pool, const netrel_design *design,
                             nr_solver *solver);

/* Gives the next plan its share of the time that is left. `budget` is in units. */
void nr_solver_schedule(nr_solver *solver, int32_t plans_left, double budget);

/* With `warm`, the search starts from the incumbent, which is a plan for a smaller budget. */
netrel_status nr_solve_budget(nr_solver *solver, double budget, bool warm);

netrel_status nr_solve_target(nr_solver *solver, nr_chance target);

/* ---- branch_and_bound.c */

/* Looks for a selection within the budget that passes the cutoff, and puts it in `best`. For a
 * target the first one ends the search; otherwise each raises the cutoff. With `any`, the first
 * need not pass. */
nr_tree_result nr_branch_and_bound(nr_search *search, nr_bounder *bounder, double budget,
                                   nr_cutoff cutoff, bool any, nr_selection *best);

/* ---- plan_steps.c */

/* Fills a plan's steps and estimates from the incumbent. `earlier` is the last plan of the same
 * call, or NULL. */
netrel_status nr_fill_plan(nr_solver *solver, const netrel_plan *earlier, netrel_plan *plan);

#endif
