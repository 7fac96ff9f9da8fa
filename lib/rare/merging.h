/* Closure and merging: the clusters of a network whose components are born one by one, and the
 * components that can no longer matter. With one-way links, a cluster is a set joined by two-way
 * links, or all that the source reaches. Each thread needs its own. */
#ifndef NR_RARE_MERGING_H
#define NR_RARE_MERGING_H

#include "graph/adjacency.h"

/* In `ended`, a slot that is neither born nor closed. */
enum { NR_OPEN = INT32_MAX };

typedef struct nr_cluster {
    int32_t next; /* by node: the next member of its cluster, in a ring */
    int32_t size, terminals;
} nr_cluster;

/* Arrays by slot have an entry -1, for what never fails. */
typedef struct nr_merging {
    const nr_model *model;
    const double *rate;
    const uint8_t *kept; /* by slot, or NULL: only a loop closes it, not a useless node */
    nr_adjacency adjacency;
    int32_t *arc_slot;
    int32_t *owner; /* by slot: its link, or the complement of its node */
    int32_t *perfect, perfect_count;
    bool nodes_fail;
    int32_t goal; /* the least score that is UP */

    int32_t *label; /* by node: the node that stands for its cluster */
    nr_cluster *clusters, *singles;
    int32_t *pending, pending_count; /* links that lead out of what the source reaches */
    uint8_t *seen;                   /* by node; clear between calls */
    uint8_t *works;                  /* by slot */
    int32_t *ended;                  /* by slot: the step that bore or closed it */
    int32_t step, score;
} nr_merging;

static inline bool nr_merging_serves(const nr_model *model)
{
    return model->rule == NR_CLUSTERS || model->rule == NR_LARGEST || model->rule == NR_REACH;
}

netrel_status nr_merging_init(netrel_context *context, nr_pool *pool, const nr_model *model,
                              const double *rate, nr_merging *merging);

/* Goes back to time 0, where just the slots that never fail work. `absent` is -1, or a slot that
 * stays down whatever its rate. */
void nr_merging_reset(nr_merging *merging, int32_t absent);

/* Takes one step: bears an open slot, and closes what then cannot matter. */
void nr_merging_bear(nr_merging *merging, int32_t slot);

static inline bool nr_merging_is_up(const nr_merging *merging)
{
    return merging->score >= merging->goal;
}

/* Whether the birth of a slot would make the network UP. Not for one-way links. */
bool nr_merging_is_pivot(nr_merging *merging, int32_t slot);

#endif
