/* The gradient from border states: a slot's Birnbaum measure, times its q, is the probability of
 * the DOWN states that its birth would make UP. */
#ifndef NR_TURNIP_BORDER_STATES_H
#define NR_TURNIP_BORDER_STATES_H

#include "stats/moments.h"
#include "turnip/importance_sampling.h"

/* Sums over trajectories, by slot. Each thread needs its own. */
typedef struct nr_border {
    int32_t slots;
    nr_moments *birnbaum;
    double *q_if_up;

    /* Slots so much more reliable than the rest that the process would never leave them for last.
     * Each sample has a second trajectory, in which one of them is absent. */
    int32_t *reliable, reliable_count;
    uint8_t *is_reliable;
    int32_t *pivots;
    uint8_t *pivot_in; /* by slot, clear between calls: a bit for each of the states examined */
} nr_border;

netrel_status nr_border_init(netrel_context *context, nr_pool *pool, const double *rate,
                             int32_t slots, nr_border *border);

/* Adds a trajectory, with its convolution and the ratio that divides its weight. */
void nr_border_add(nr_border *border, nr_trajectory *trajectory, const nr_convolution *convolution,
                   double ratio, nr_random *random);

/* Draws and adds the second trajectory of a sample, if there are such slots. */
void nr_border_add_reliable(nr_border *border, const nr_proposal *proposal,
                            nr_trajectory *trajectory, nr_convolution *convolution,
                            nr_random *random);

/* Adds `part` to `total` and empties it. */
void nr_border_fold(nr_border *total, nr_border *part);

/* What a run knows of the trajectories that it may not have met. */
typedef struct nr_unseen {
    double heaviest; /* the most that one has added to the unreliability */
    double mass;     /* of the cuts through a slot that may have gone unseen */
} nr_unseen;

/* Fills the arrays of `gradient`, whose estimate is set. */
void nr_border_export(const nr_border *total, const nr_model *model, nr_unseen unseen,
                      nr_gradient *gradient);

#endif
