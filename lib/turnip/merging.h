/* Closure and merging: the clusters of a network whose components are born one by one, and the
 * components that can no longer matter. With one-way links, a cluster is a set joined by two-way
 * links, or all that the source reaches. Each thread needs its own. */
#ifndef NR_TURNIP_MERGING_H
#define NR_TURNIP_MERGING_H

#include "graph/adjacency.h"

/* In `ended`, a slot that is neither born nor closed. */
enum { NR_OPEN = INT32_MAX };

/* A node of a forest that remembers when each of its branches was made. */
typedef struct nr_cluster {
    int32_t parent;
    int32_t joined;          /* the step at which it got that parent; NR_OPEN at a root */
    int32_t size, terminals; /* at a root; `terminals` is 0 or 1 */
} nr_cluster;

/* Arrays by slot have an entry -1, for what never fails. */
typedef struct nr_merging {
    const nr_model *model;
    const double *rate;
    const uint8_t *kept; /* by slot, or NULL: only a loop closes it, not a useless node */
    nr_adjacency adjacency;
    int32_t *owner; /* by slot: its link, or the complement of its node */
    int32_t *perfect, perfect_count;
    bool nodes_fail, is_plain; /* plain: only links fail, and all are two-way */
    int32_t goal;              /* the least score that is UP */

    nr_cluster *singles; /* these three are the state at time 0 */
    uint8_t *first_works;
    int32_t *first_ended;

    nr_cluster *clusters;
    int32_t *next_member;            /* by node, a ring for each cluster; not kept if `is_plain` */
    int32_t *pending, pending_count; /* links that lead out of what the source reaches */
    uint8_t *seen;                   /* by node; clear between calls */
    uint8_t *works;                  /* by slot */
    int32_t *ended;                  /* by slot: the step at which it was born or closed */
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

/* Lets the slots be born in turn until the network is UP, each as one step, but passes over those
 * that are closed. Keeps the others at the front of the list, with their `times` unless that is
 * NULL, and gives their count. */
int32_t nr_merging_add(nr_merging *merging, int32_t *slots, double *times, int32_t count);

/* A link is found closed only when its turn comes. This completes `ended` for the others. */
void nr_merging_close_rest(nr_merging *merging);

/* The node that stands for a cluster. */
static inline int32_t nr_merging_root(const nr_merging *merging, int32_t node)
{
    while (merging->clusters[node].joined != NR_OPEN)
        node = merging->clusters[node].parent;
    return node;
}

static inline bool nr_merging_is_up(const nr_merging *merging)
{
    return merging->score >= merging->goal;
}

/* Whether the birth of a slot would make the network UP. Not for one-way links. */
bool nr_merging_is_pivot(nr_merging *merging, int32_t slot);

/* Closure and merging in machine words, for clusters in a network of a few two-way links that can
 * all fail. It gives what nr_merging does, without unpredictable branches. */
enum { NR_BIT_MERGING_NODES = 32, NR_BIT_MERGING_LINKS = 64 };

typedef struct nr_bit_merging {
    uint8_t root[NR_BIT_MERGING_NODES];
    uint8_t terminals[NR_BIT_MERGING_NODES]; /* by root: 0 or 1 */
    uint64_t
        boundary[NR_BIT_MERGING_NODES]; /* by root: the slots with just one end in the cluster */
} nr_bit_merging;

/* Whether it serves the model of a merging; if so, the state at time 0. */
bool nr_bit_merging_init(const nr_merging *merging, nr_bit_merging *start);

/* As a reset, nr_merging_add and nr_merging_close_rest, but of the merging's state it sets only
 * `ended` and the score. */
int32_t nr_bit_merging_run(const nr_bit_merging *start, nr_merging *merging, int32_t *slots,
                           double *times, int32_t count);

#endif
