/* A service model in which each segment is one component, which is down while any member is.
 *
 * The nodes that a segment joins by two-way links become one node. So a segment is one node, or a
 * link with a device at each end, or, if it holds one-way links, a group of nodes. */
#ifndef NR_GRAPH_DEPENDENCE_SEGMENT_MODEL_H
#define NR_GRAPH_DEPENDENCE_SEGMENT_MODEL_H

#include "graph/dependence/devices.h"
#include "graph/model.h"

/* The plain model is that of the same graph without devices, and has sources. */
typedef struct nr_segment_model {
    nr_model model;             /* without probabilities */
    netrel_criterion criterion; /* of the model, for its graph */
    nr_segments segments;
    int32_t *component; /* by segment: its component number in the model */
    int32_t *slot;      /* by slot of the plain model: that of its segment */
    int32_t *consumer;  /* by consumer of the plain model: the one that it is part of */
} nr_segment_model;

netrel_status nr_segment_model_build(netrel_context *context, nr_pool *pool,
                                     const netrel_graph *graph, const nr_model *plain,
                                     nr_fault_stage stage, nr_segment_model *contracted);

#endif
