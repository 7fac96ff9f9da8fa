/* The gradient from border states: a slot's Birnbaum measure, times its q, is the probability of
 * the DOWN states that its birth would make UP. */
#ifndef NR_TURNIP_BORDER_STATES_H
#define NR_TURNIP_BORDER_STATES_H

#include "stats/moments.h"
#include "turnip/importance_sampling.h"
#include "turnip/up_states.h"

/* Sums over trajectories, by slot. Each thread needs its own. */
typedef struct nr_border {
    int32_t slots;
    const double *p;
    nr_moments *birnbaum;
    nr_moments *second; /* from the second draw of each sample */
    double *q_if_up;
    double *listed; /* the mass of the listed cuts through the slot */

    /* Slots so much more reliable than the rest that the process would never leave them for last.
     * Where a listed cut is down, held trajectories find them; elsewhere, the second draw does. */
    int32_t *reliable, reliable_count;
    uint8_t *is_reliable;
    double reliable_q; /* the sum of theirs */

    /* Where failures are common, the second draw is an UP state of the same trajectory. Otherwise
     * it is another trajectory, in which one reliable slot is absent. */
    bool draws_up_states;

    int32_t *pivots;
    uint8_t *pivot_in; /* by slot, clear between calls: a bit for each of the states examined */
} nr_border;

netrel_status nr_border_init(netrel_context *context, nr_pool *pool, const nr_model *model,
                             const double *rate, const nr_cuts *cuts, nr_border *border);

/* Adds the trajectory that was just `drawn`, and draws one with an absent slot if that is needed.
 * This spoils the trajectory and its convolution. */
void nr_border_add(nr_border *border, const nr_proposal *proposal, nr_proposal_sample drawn,
                   nr_trajectory *trajectory, nr_convolution *convolution, nr_random *random);

/* With `draws_up_states`, adds the sample's UP state. */
void nr_border_add_up_state(nr_border *border, nr_up_state *state, double weight);

/* Adds `part` to `total` and empties it. */
void nr_border_fold(nr_border *total, nr_border *part);

/* What a run knows of the trajectories that it may not have met. */
typedef struct nr_unseen {
    double mass;        /* of the cuts through a slot that may have gone unseen */
    double unlisted;    /* the mass of all cuts that are not listed */
    double heaviest_up; /* the most that one has added to the reliability */
    double up;          /* what they may add to the reliability, if that was summed on its own */
} nr_unseen;

/* Fills the arrays of `gradient`, whose estimate is set. */
void nr_border_export(const nr_border *total, const nr_model *model, nr_unseen unseen,
                      nr_gradient *gradient);

#endif
