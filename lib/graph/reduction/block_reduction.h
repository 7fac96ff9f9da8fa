/* Series and parallel reductions of one block, recorded on a tape so that they can be undone. */
#ifndef NR_GRAPH_REDUCTION_BLOCK_REDUCTION_H
#define NR_GRAPH_REDUCTION_BLOCK_REDUCTION_H

#include "core/index_table.h"
#include "graph/adjacency.h"
#include "graph/reduction/carried_groups.h"

/* A link of the network, or several that were reduced to one. */
typedef struct nr_reduced_link {
    int32_t end[2];
    int32_t chance;
    bool leads_to[2]; /* whether it can be passed toward that end */
    bool has_inner;   /* a node whose value is wanted lies within it */
    int32_t merged;   /* the link that it became part of, or -1 */
    /* If it was made by a reduction: its two parts, and in series the node between them. */
    int32_t parts[2], middle;
    nr_end_values values;
} nr_reduced_link;

/* The reductions of all the blocks of a network. Its links come first in `links`. */
typedef struct nr_block_reduction {
    const nr_model *model;
    nr_tape *tape;
    const uint8_t *wanted; /* by node */
    int32_t *values;       /* by node: a cell */
    nr_adjacency adjacency;
    nr_reduced_link *links;
    int32_t count;
    int32_t head, first_made; /* of the block in hand, and its first link from a reduction */
    int32_t *degree, *pending, pending_count;
    bool *waited; /* by node */
    nr_index_table by_ends;
    nr_carried_groups carried; /* their members stay as they are */
} nr_block_reduction;

/* The first four members are set. */
netrel_status nr_block_reduction_init(netrel_context *context, nr_pool *pool,
                                      nr_block_reduction *reduction);

/* Reduces a block, and replaces the list of its links by those of its core. Gives their count. */
int32_t nr_reduce_block(nr_block_reduction *reduction, int32_t head, int32_t *links, int32_t count);

/* Gives values to the nodes that were reduced away, once the core's links have theirs. */
void nr_expand_block(nr_block_reduction *reduction);

/* Whether a node of the block in hand can fail; the failure of the head lies outside it. */
static inline int32_t nr_slot_in_block(const nr_block_reduction *reduction, int32_t node)
{
    return node == reduction->head ? -1 : reduction->model->node_slot[node];
}

static inline bool nr_node_is_carried(const nr_block_reduction *reduction, int32_t node)
{
    return node != reduction->head &&
           nr_is_carried(&reduction->carried, reduction->model->links + node);
}

static inline bool nr_link_is_carried(const nr_block_reduction *reduction, int32_t link)
{
    return link < reduction->model->links && nr_is_carried(&reduction->carried, link);
}

#endif
