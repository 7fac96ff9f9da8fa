/* The skeleton of a block: what is left when parallel links are bundled and chains shortened. Its
 * nodes are what the search orders; each of its links stands for a run of the model's. */
#ifndef NR_ORDER_SKELETON_H
#define NR_ORDER_SKELETON_H

#include "graph/adjacency.h"

typedef struct nr_skeleton {
    int32_t nodes, links;
    int32_t *from, *to;
    nr_adjacency adjacency;
    int32_t *terminals; /* by node: how many it stands for */
    int32_t *run_start; /* by link, and one more */
    int32_t *runs;      /* the model's links, in an order that leads from `from` to `to` */
} nr_skeleton;

/* `scratch` has -1 for each node of the model, before and after. The skeleton has neither loops nor
 * parallel links. */
netrel_status nr_skeleton_make(netrel_context *context, nr_pool *pool, const nr_model *model,
                               const int32_t *links, int32_t count, int32_t *scratch,
                               nr_skeleton *skeleton);

/* Writes the model's links in the order that follows from an order of the skeleton's nodes. */
netrel_status nr_skeleton_expand(netrel_context *context, nr_pool *pool,
                                 const nr_skeleton *skeleton, const int32_t *order, int32_t *links);

#endif
