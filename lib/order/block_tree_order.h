/* One order for the links of all the blocks. */
#ifndef NR_ORDER_BLOCK_TREE_ORDER_H
#define NR_ORDER_BLOCK_TREE_ORDER_H

#include "graph/search/blocks.h"

/* Puts all the links in one order that keeps each block's own, and visits a child block while its
 * head is on the frontier. Afterwards the blocks' ranges of links are no longer valid. */
netrel_status nr_block_tree_order(netrel_context *context, nr_pool *pool, const nr_model *model,
                                  nr_block_tree *tree);

#endif
