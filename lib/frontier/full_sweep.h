/* The exact frontier sweep: it keeps every state, within the budget's time and the memory limit. */
#ifndef NR_FRONTIER_FULL_SWEEP_H
#define NR_FRONTIER_FULL_SWEEP_H

#include "frontier/advance.h"
#include "frontier/work_limit.h"

typedef struct nr_sweep {
    const nr_schedule *schedule;
    nr_pool *pool;
    nr_work_limit limit;
    nr_state_table table, children;
    nr_chance settled;
} nr_sweep;

/* Refuses a schedule that is too wide. The tables come from the pool, all of which counts towards
 * the memory limit. */
netrel_status nr_sweep_start(const nr_budget *budget, nr_pool *pool, const nr_schedule *schedule,
                             double affordable, double weight, nr_sweep *sweep);

/* Takes a step as nr_advance does. `branches` is NULL, or has room for the present table. */
netrel_status nr_sweep_step(nr_sweep *sweep, const nr_step *step, nr_chance chance,
                            nr_branches *branches);

/* nr_states_extend for a table in the sweep's pool. */
static inline netrel_status nr_sweep_extend(const nr_sweep *sweep, nr_state_table *table,
                                            size_t more)
{
    return nr_states_extend(sweep->limit.budget->context, sweep->pool, table, more);
}

/* Gives the tables back to the pool early. */
void nr_sweep_drop(nr_sweep *sweep);

/* Takes the table out of a sweep, and takes steps from `*step` on until fewer than `least` states
 * are left. Then it puts the table back, and `*step` is the next to take. The table has at least
 * that many to start with, and `least` is positive. */
netrel_status nr_sweep_in_segments(nr_sweep *sweep, const nr_model *model, size_t least,
                                   const nr_step **step);

/* Stops with NETREL_ERROR_LIMIT past the memory or time limit, or `affordable` states in all. */
netrel_status nr_sweep_exact(const nr_budget *budget, const nr_model *model,
                             const nr_schedule *schedule, double affordable, nr_chance *chance);

#endif
