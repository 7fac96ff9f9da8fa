/* The ternary anchors of one permutation for every r, where UP is at most so many clusters. At
 * stage r the first r slots cannot fail, and the others fail in turn. Give each slot its position
 * as a key, or the top key if it cannot fail: the anchor follows from the bottleneck key between
 * the terminals. A stage raises one key, so a maximum spanning forest is updated, not rebuilt. */
#ifndef NR_MONTECARLO_PERMUTATION_TERNARY_MERGE_TREE_H
#define NR_MONTECARLO_PERMUTATION_TERNARY_MERGE_TREE_H

#include "graph/model.h"

typedef struct nr_merge_tree nr_merge_tree;

/* The model's rule is NR_CLUSTERS. Each thread needs its own tree. */
netrel_status nr_merge_tree_new(netrel_context *context, nr_pool *pool, const nr_model *model,
                                nr_merge_tree **tree);

/* Counts the anchor of each stage from `first` that has one, in a ternary spectrum's cells. */
void nr_merge_tree_count(nr_merge_tree *tree, const int32_t *order, int32_t first, uint64_t *cells);

#endif
