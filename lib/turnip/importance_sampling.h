/* Importance sampling of trajectories. Left alone, the evolution process seldom keeps the likeliest
 * cuts for last, yet at small q those trajectories carry all the weight. So most are drawn given
 * that one listed cut is down at time 1, and the rest freely, which covers the unlisted cuts. Each
 * is divided by how much likelier that mixture made it, as in Karp and Luby's estimator. */
#ifndef NR_TURNIP_IMPORTANCE_SAMPLING_H
#define NR_TURNIP_IMPORTANCE_SAMPLING_H

#include "cuts/cut_list.h"
#include "turnip/convolution.h"
#include "turnip/trajectory.h"

typedef struct nr_cut_group {
    int32_t slot, start; /* in `grouped` */
} nr_cut_group;

/* The mixture from which trajectories are drawn. */
typedef struct nr_proposal {
    const nr_cuts *cuts;
    double free_share;  /* 1 where failures are common, and no cut is held */
    double *cumulative; /* by cut: the chance to hold it or an earlier one */
    double *cut_ratio;  /* by cut: the chance to hold it, over its probability in units of `unit` */
    double unit;
    int32_t *grouped;     /* the cuts that can be held, grouped by their first slot */
    nr_cut_group *groups; /* those slots, and one entry more */
    int32_t group_count;
    uint8_t *in_cut; /* by slot */
} nr_proposal;

/* For a gradient, unlikely cuts get a fair share too. */
netrel_status nr_proposal_init(netrel_context *context, nr_pool *pool, const nr_cuts *cuts,
                               int32_t slots, bool for_gradient, nr_proposal *proposal);

/* A draw from the proposal. Its convolution is to be divided by the likelihood `ratio`. */
typedef struct nr_proposal_sample {
    double ratio;
    bool is_free;
    int32_t last_listed; /* no later state has a cut down that can be held */
} nr_proposal_sample;

/* Draws a trajectory and convolves it. `absent` is -1, or a slot that is never born. Without cuts
 * to hold, half of the draws have the rates of weak slots tilted up. */
nr_proposal_sample nr_proposal_draw(const nr_proposal *proposal, nr_trajectory *trajectory,
                                    nr_convolution *convolution, int32_t absent, nr_random *random);

#endif
