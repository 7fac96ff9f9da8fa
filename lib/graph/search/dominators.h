/* The dominator tree of the nodes that an origin reaches. A node dominates another if every path
 * from the origin to the other passes it; so its failure, or that of the only link into it, cuts
 * off just the nodes that it dominates. */
#ifndef NR_GRAPH_SEARCH_DOMINATORS_H
#define NR_GRAPH_SEARCH_DOMINATORS_H

#include "graph/search/breadth_first.h"
#include "graph/search/low_link.h"

typedef struct nr_dominated {
    int32_t dominator; /* the nearest; the origin has itself */
    int32_t only_link; /* on every path to the node, and ending at it; or -1 */
    int32_t number;    /* in the order of the search */
} nr_dominated;

/* Holds scratch space, so each thread needs its own. */
typedef struct nr_dominators {
    const nr_model *model;
    const uint8_t *alive; /* by link: it works, and so do its ends */
    nr_bfs search;        /* its queue has the nodes reached, each after its dominator */
    nr_dominated *nodes;  /* set for those alone */
    nr_dfs_node *visits;  /* NULL unless paths are two-way */
    struct nr_preorder_node *preorder;
} nr_dominators;

netrel_status nr_dominators_init(netrel_context *context, nr_pool *pool, const nr_model *model,
                                 const uint8_t *alive, nr_dominators *tree);

void nr_dominators_find(nr_dominators *tree, int32_t origin);

/* Continues the tree's search over live links, from the nodes that were added to it. */
void nr_dominators_search_on(nr_dominators *tree);

/* Whether paths may leave a node that the search has reached. */
static inline bool nr_dominators_pass(const nr_dominators *tree, int32_t node)
{
    return nr_node_passes(tree->model, node) || node == tree->search.queue[0];
}

#endif
