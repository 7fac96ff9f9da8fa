/* Importance sampling of trajectories. Left alone, the evolution process seldom keeps the likeliest
 * cuts for last, yet at small q those trajectories carry all the weight. So most are drawn given
 * that one listed cut is down at time 1, and the rest freely, which covers the unlisted cuts. Each
 * is divided by how much likelier that mixture made it, as in Karp and Luby's estimator. */
#ifndef NR_TURNIP_IMPORTANCE_SAMPLING_H
#define NR_TURNIP_IMPORTANCE_SAMPLING_H

#include "cuts/cut_list.h"
#include "turnip/convolution.h"
#include "turnip/trajectory.h"

typedef struct nr_lead {
    int32_t slot, start; /* in `by_lead` */
} nr_lead;

typedef struct nr_steering {
    const nr_cuts *cuts;
    double free_share;  /* 1 where failures are common, and nothing is steered */
    double *cumulative; /* by cut: the chance to hold it or an earlier one */
    double *boost;      /* by cut: the chance to hold it, over its probability in units of `unit` */
    double unit;
    int32_t *by_lead; /* the cuts that can be held, grouped by their first slot */
    nr_lead *leads;   /* those slots, and one entry more */
    int32_t lead_count;
    uint8_t *in_cut; /* by slot */
} nr_steering;

/* `broad` gives unlikely cuts a fair share too, as a gradient needs. */
netrel_status nr_steering_init(netrel_context *context, nr_pool *pool, const nr_cuts *cuts,
                               int32_t slots, bool broad, nr_steering *steering);

/* What a steered draw came to. Its convolution is to be divided by `ratio`. */
typedef struct nr_steered {
    double ratio;
    bool is_free;
} nr_steered;

/* Draws a trajectory and convolves it. `absent` is -1, or a slot that is never born. Without cuts
 * to hold, half of the draws have the weak slots lifted. */
nr_steered nr_steering_draw(const nr_steering *steering, nr_trajectory *trajectory,
                            nr_convolution *convolution, int32_t absent, nr_random *random);

#endif
