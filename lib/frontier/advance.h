/* One step of the sweep, from a table to the next. Nothing here allocates or touches a context, so
 * any thread may sweep tables of its own:
 *
 *     nr_states_start(schedule, from, 1);
 *     for each step:
 *         nr_advance(schedule, step, nr_model_chance(model, step->slot), from, to, &settled);
 *         swap `from` and `to`; prune and reweight `from` if you like
 *
 * Then `settled.q` is the unreliability, and `settled.p` the reliability. A schedule without steps
 * is decided by `always_down`. */
#ifndef NR_FRONTIER_ADVANCE_H
#define NR_FRONTIER_ADVANCE_H

#include "frontier/transition.h"

/* Leaves in a table only the state before the first step. */
void nr_states_start(const nr_schedule *schedule, nr_state_table *table, double weight);

/* If a stage ends with this step, starts the next with the weight that was found UP. */
void nr_states_restart(const nr_schedule *schedule, const nr_step *step, nr_state_table *table,
                       nr_chance *settled);

/* Fills `to`, which needs room for twice the states of `from` and at least 1, and adds to `settled`
 * the weight whose outcome became known. Until the last stage, `settled->p` is only the weight that
 * got through the present one. A branch of probability 0 is not taken. */
void nr_advance(const nr_schedule *schedule, const nr_step *step, nr_chance chance,
                const nr_state_table *from, nr_state_table *to, nr_chance *settled);

#endif
