/* Importance sampling of UP states, for a small chance that most nodes are connected. Trajectories
 * suit that badly where links are unequal: they put the strong links first, while the links that
 * are all born by time 1 come in any order.
 *
 * Here a cluster with a terminal is joined to another by one of its undecided links, drawn given
 * that one of them works, and the weight takes the probability of that, as in Knuth's estimator of
 * the size of a tree. The cluster with the fewest such links goes first. */
#ifndef NR_TURNIP_CLUSTER_GROWTH_H
#define NR_TURNIP_CLUSTER_GROWTH_H

#include "core/random.h"
#include "graph/model.h"

/* Each thread needs its own. Link i has the arcs 2 i and 2 i + 1, one at each end. */
typedef struct nr_growth {
    const nr_model *model;
    const double *rate; /* nr_birth_rates */
    struct nr_growing_cluster *clusters;
    struct nr_growth_entry *queue, *choices; /* heaps of clusters, and of one cluster's links */
    size_t queued;
    int32_t *sets, *next_arc;
    uint8_t *fate; /* by link */
} nr_growth;

/* Two-way connectivity of at least half of the nodes, in which only links fail, independently. */
bool nr_growth_serves(const nr_model *model);

netrel_status nr_growth_init(netrel_context *context, nr_pool *pool, const nr_model *model,
                             const double *rate, nr_growth *growth);

/* Gives a weight whose mean is the reliability. Unless that is 0, it fills `up`, by slot. */
double nr_growth_draw(nr_growth *growth, nr_random *random, uint8_t *up);

#endif
