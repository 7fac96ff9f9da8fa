/* The critical components of a state: the components whose change alone would change the outcome. A
 * component's Birnbaum importance is the probability that it is critical. */
#ifndef NR_MONTECARLO_CRUDE_CRITICAL_COMPONENTS_H
#define NR_MONTECARLO_CRUDE_CRITICAL_COMPONENTS_H

#include "graph/search/dominators.h"
#include "graph/structure.h"

/* Holds scratch space, so each thread needs its own. */
typedef struct nr_critical {
    int32_t *slots, count; /* the result */
    nr_structure structure;
    nr_adjacency adjacency;
    struct nr_piece_node *pieces;
    nr_dominators tree;
    uint8_t *needed; /* by node: it dominates a terminal */
    nr_dfs_node *visits;
    int32_t *suspects;
} nr_critical;

netrel_status nr_critical_init(netrel_context *context, nr_pool *pool, const nr_model *model,
                               nr_critical *critical);

/* Whether the state is UP at the first level; lists its critical components. It leaves `up` as it
 * was. */
bool nr_critical_find(nr_critical *critical, uint8_t *up);

/* The rest is for the files that find them. Each starts from the structure's `alive`. */

typedef struct nr_piece_node {
    int32_t root;
    int32_t weight;                /* of its subtree */
    int32_t cut_weight, cut_count; /* the subtrees that hang by it alone, and those that count */
    int32_t met_by;                /* at a root: the failed node that last looked at it, + 1 */
} nr_piece_node;

/* Clusters and the largest component, in linear time. */
void nr_critical_by_low_links(nr_critical *critical, const uint8_t *up, bool works);

static inline void nr_critical_add(nr_critical *critical, int32_t slot)
{
    if (slot >= 0)
        critical->slots[critical->count++] = slot;
}

#endif
