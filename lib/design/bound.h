/* Upper bounds on the value that a selection can reach with what is left of the budget. */
#ifndef NR_DESIGN_BOUND_H
#define NR_DESIGN_BOUND_H

#include "design/evaluation.h"
#include "evaluate/diagram_capability.h"

/* A selection, and the candidates that may still be added to it. */
typedef struct nr_subproblem {
    const nr_selection *selection;
    const nr_sensitivity *sensitivity; /* at that selection */
    int32_t *open;                     /* the slots that may be reinforced; each fits on its own */
    int32_t count;
    double spent, budget;
    const double *ceilings; /* by slot, or NULL: on the Birnbaum measure of a new link, whatever
                               else is built */
    /* Both by slot, or NULL. The probabilities of the sensitivity, where open slots are raised in
     * part; and the share of the consumers behind a bridge, NaN for other slots. */
    const nr_chance *start;
    const double *bridge_shares;
} nr_subproblem;

/* Costs rounded down to a grid, so that whatever fits the budget fits the grid. */
typedef struct nr_cost_grid {
    double step;     /* in units; infinite where all fits */
    int32_t top;     /* what is left of the budget, in steps */
    int32_t *weight; /* by slot, in steps; -1 where it is not open */
} nr_cost_grid;

/* The table of the diagram bound. Entry b of a node's row is its least loss with b steps to spend.
 * The loss is the unreliability or else minus the reliability, so that the small one is summed. */
typedef struct nr_loss_table {
    nr_cost_grid grid;
    bool by_failure;
    bool whole; /* it keeps every layer, from the last one up; else two at a time */
    double *rows;
} nr_loss_table;

typedef struct nr_service_bounder {
    nr_selection selection; /* this and the next two are a subproblem with some candidates free */
    nr_sensitivity sensitivity;
    int32_t *open;
    double
        credit[2]; /* with the new ones free, and with all: it is tried unless this is negative */

    /* A feeder is a link at p = 0 from the root to an end of a new link. */
    bool is_prepared;           /* that costs a sweep, so it waits until the heuristic has a plan */
    nr_evaluator *with_feeders; /* NULL where they do not apply */
    int32_t *feeder;            /* by node: its slot, or 0 */
    double *p, *q, *ceilings;
    uint8_t *is_tight; /* by slot */
    nr_gradient gradient;
} nr_service_bounder;

typedef struct nr_scenario_bounder {
    nr_selection selection; /* with all the open candidates free */
    double *ones;           /* by slot */
} nr_scenario_bounder;

typedef struct nr_bounder {
    nr_task *task;
    nr_cost_grid grid; /* this and the next three serve the gradient bound */
    nr_ranked *order;
    double *gains;
    int32_t gradient_steps;
    nr_loss_table table;
    int32_t table_steps;            /* the most that it has room for; -1 if there is no table */
    double calls, tries, wins;      /* of the diagram bound against the gradient bound */
    int32_t tightest;               /* the term that set the last bound */
    nr_service_bounder *service;    /* NULL but for exact service */
    nr_scenario_bounder *scenarios; /* in its place, under scenarios */
} nr_bounder;

/* ---- bound.c */

netrel_status nr_bounder_init(nr_task *task, nr_bounder *bounder);

/* Lists the unchanged slots that fit the budget, but for those in `excluded`, which may be NULL. */
void nr_list_open(const nr_task *task, const uint8_t *excluded, nr_subproblem *sub);

/* Lays a grid of at most so many steps over what is left of the budget. */
void nr_grid_init(const nr_task *task, const nr_subproblem *sub, int32_t steps, nr_cost_grid *grid);

/* The steps of a grid that are left of a budget. */
static inline int32_t nr_steps_left(const nr_cost_grid *grid, double budget, double spent)
{
    double steps = (budget * (1 + 2 * NR_COST_SLACK) - spent) / grid->step + 1e-9;
    return grid->step > DBL_MAX ? 0 : (int32_t)NR_MIN(steps, grid->top);
}

/* No completion has a higher value. A bound that fails the cutoff is not tightened further. */
nr_chance nr_bound(nr_bounder *bounder, const nr_subproblem *sub, nr_cutoff cutoff);

/* ---- gradient_bound.c */

nr_chance nr_gradient_bound(nr_bounder *bounder, const nr_subproblem *sub, int32_t term);

/* A slot at p = 0 is new. For two of them the gradient bound needs ceilings, or is of no use. */
bool nr_two_new_slots_fit(const nr_task *task, const nr_subproblem *sub);

/* ---- service_bound.c */

netrel_status nr_service_bounder_new(nr_task *task, nr_service_bounder **made);

/* Tightens a bound that passes the cutoff. */
nr_chance nr_service_bound(nr_bounder *bounder, const nr_subproblem *sub, nr_cutoff cutoff,
                           nr_chance bound);

/* ---- partial_bound.c */

typedef struct nr_partial_bound {
    bool is_set;
    nr_chance *start; /* this and the next two are as in a subproblem */
    nr_sensitivity sensitivity;
    double *bridge_shares;
} nr_partial_bound;

netrel_status nr_partial_bound_init(nr_task *task, nr_partial_bound *partial);

/* Computes a gradient. The bound holds for any plan and budget, and is tight for a good plan's
 * own. `near` is a sensitivity at or close to that plan. */
void nr_partial_bound_set(nr_task *task, const nr_selection *plan, const nr_sensitivity *near,
                          nr_partial_bound *partial);

nr_chance nr_partial_bound_at(nr_bounder *bounder, const nr_partial_bound *partial,
                              nr_subproblem root, nr_cutoff cutoff);

/* ---- scenario_bound.c */

netrel_status nr_scenario_bounder_new(nr_task *task, nr_scenario_bounder **made);

/* A bound for the whole objective, where the gradient bound passes the cutoff. */
nr_chance nr_scenario_bound(nr_bounder *bounder, const nr_subproblem *sub, nr_cutoff cutoff);

/* ---- diagram_bound.c */

/* The doubles in a row of a table whose grid has this top. */
size_t nr_loss_row_length(int32_t top);

/* Fills a table, whose grid is set, with the kind of loss that is small near the cutoff. */
nr_chance nr_diagram_bound(const nr_task *task, const nr_diagram *diagram,
                           const nr_selection *selection, nr_cutoff cutoff, nr_loss_table *table);

/* The one of p and q that comes by subtraction is rounded towards a higher value. */
static inline nr_chance nr_chance_of_loss(const nr_loss_table *table, double loss)
{
    const double rounding = 1e-13;
    if (table->by_failure)
        return (nr_chance){NR_MIN(1 - loss + rounding, 1), loss};
    return (nr_chance){0 - loss, NR_MAX(1 + loss - rounding, 0)};
}

/* ---- layer_search.c */

typedef enum nr_layer_search_stop {
    NR_LAYERS_FOUND,
    NR_LAYERS_DONE,
    NR_LAYERS_PAUSED
} nr_layer_search_stop;

typedef struct nr_layer_search {
    const nr_task *task;
    const nr_diagram *diagram; /* NULL if the search does not apply */
    double budget;
    nr_loss_table table;
    struct nr_layer_frame *frames; /* by layer */
    double *weights;               /* by row of the table */
    int32_t depth;
    double work_left;   /* nodes to visit before it pauses */
    nr_selection found; /* not evaluated */
} nr_layer_search;

/* Leaves the search without a diagram if it does not suit the design or fit in memory. */
netrel_status nr_layer_search_start(nr_task *task, nr_pool *pool, double budget, nr_cutoff cutoff,
                                    nr_layer_search *search);

/* Goes on to the next selection that passes the cutoff. */
nr_layer_search_stop nr_layer_search_next(nr_layer_search *search, nr_cutoff cutoff);

#endif
