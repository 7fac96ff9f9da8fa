/* Weighted UP states at time 1, drawn from trajectories. A slot's Birnbaum measure, times its p, is
 * the probability of those that its failure would make DOWN. Unlike border states, they show slots
 * that hardly ever fail, and those that a small reliability rests on. */
#ifndef NR_TURNIP_UP_STATES_H
#define NR_TURNIP_UP_STATES_H

#include "montecarlo/crude/critical_components.h"
#include "turnip/trajectory.h"

/* Each thread needs its own. */
typedef struct nr_up_state {
    nr_critical critical;
    double *times; /* by step, from -1 */
    uint8_t *up;
} nr_up_state;

netrel_status nr_up_state_init(netrel_context *context, nr_pool *pool, const nr_model *model,
                               nr_up_state *state);

/* Fills `up` from a free trajectory, and gives its weight, whose mean over the trajectories is the
 * reliability. A weight of 0 comes with no state. */
double nr_up_state_draw(nr_up_state *state, const nr_trajectory *trajectory, nr_random *random);

#endif
