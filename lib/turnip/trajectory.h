/* Trajectories of the evolution process, for every rule. Each thread needs its own. */
#ifndef NR_TURNIP_TRAJECTORY_H
#define NR_TURNIP_TRAJECTORY_H

#include "graph/structure.h"
#include "montecarlo/permutation/anchor_finder.h"
#include "turnip/births.h"
#include "turnip/merging.h"

/* How a trajectory is to differ from a free one. */
typedef struct nr_conditions {
    const int32_t *held; /* slots that are still down at time 1 */
    int32_t held_count;
    int32_t absent; /* -1, or a slot that is never born */
    bool tilted;    /* the order follows the tilted rates */
} nr_conditions;

/* The states from 0 to `length` - 1 are DOWN, and step j leaves state j. If nothing makes the
 * network UP, the last state has a rate of 0 and no step. */
typedef struct nr_trajectory {
    int32_t length;
    int32_t *born;  /* by step */
    double *rate;   /* by state: the sum over the slots still open */
    double *time;   /* by step, if slots were held: when it came, or infinity after time 1 */
    int32_t *ended; /* by slot: the step of its birth or closure, or more than any step */

    const nr_model *model;
    const double *slot_rate;
    int32_t absent;
    nr_births births;
    nr_births tilted;   /* the weakest slots sped up; its rates are NULL if none is weak */
    nr_merging merging; /* where it serves */
    nr_bit_merging bit_merging;
    bool is_bit_parallel;
    nr_anchor_finder *finder; /* where it does not */
    nr_structure structure;   /* where it cannot tell pivots */
    int32_t *order;           /* scratch, by slot */
    double *tilted_sums;
    uint8_t *up;
} nr_trajectory;

netrel_status nr_trajectory_init(netrel_context *context, nr_pool *pool, const nr_model *model,
                                 const double *rate, nr_trajectory *trajectory);

/* Makes the draws that follow independent of those before, down to the last bit. */
void nr_trajectory_reset(nr_trajectory *trajectory);

void nr_trajectory_draw(nr_trajectory *trajectory, nr_random *random, nr_conditions conditions);

/* The likelihood ratio: how much likelier the tilted rates make the trajectory. */
double nr_trajectory_tilt_ratio(nr_trajectory *trajectory);

/* Lists the slots whose birth would make a state UP: its activating set, empty unless it is a
 * border state. This spoils `ended`. */
int32_t nr_trajectory_pivots(nr_trajectory *trajectory, int32_t state, int32_t *pivots);

/* Asked after each state that is evaluated afresh; true gives up. */
typedef struct nr_stop_test {
    bool (*must_stop)(void *user);
    void *user;
} nr_stop_test;

/* Draws a minimal cut: adds all slots that leave the network DOWN, and lists the rest.
 * Gives -1 once their rates pass `limit`, or if it is stopped. */
int32_t nr_trajectory_cut(nr_trajectory *trajectory, nr_random *random, nr_conditions conditions,
                          double limit, nr_stop_test stop, int32_t *cut);

#endif
