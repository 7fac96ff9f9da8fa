/* The biconnected blocks of a model that can matter to its terminals. */
#ifndef NR_GRAPH_SEARCH_BLOCKS_H
#define NR_GRAPH_SEARCH_BLOCKS_H

#include "graph/model.h"

typedef struct nr_block_span {
    int32_t first, count; /* its range in `links` */
    int32_t head;         /* its node nearest to the root of the search */
} nr_block_span;

typedef struct nr_block_tree {
    nr_block_span *blocks; /* each after those that lie beyond it from the root */
    int32_t count;
    int32_t *links;
    int32_t link_count;
    int32_t pieces;      /* connected pieces that hold terminals */
    int32_t lone_pieces; /* those with just one */
} nr_block_tree;

/* Finds the blocks that lie on a path between terminals. The search starts from `root`, which is a
 * terminal or lies on every path between two, and then from each terminal. */
netrel_status nr_block_tree_find(netrel_context *context, nr_pool *pool, const nr_model *model,
                                 int32_t root, nr_block_tree *tree);

/* Marks the slots of the bridges and cut nodes between the terminals. It takes links as two-way, so
 * with one-way links there may be more cuts of one component. */
netrel_status nr_mark_single_cuts(netrel_context *context, const nr_model *model, uint8_t *single);

#endif
