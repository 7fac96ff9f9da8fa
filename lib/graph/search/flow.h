/* The maximum flow from a model's first terminal to its second, by Edmonds and Karp's shortest
 * augmenting paths. With the rule NR_REACH, the value is 1 if the first reaches all others. */
#ifndef NR_GRAPH_SEARCH_FLOW_H
#define NR_GRAPH_SEARCH_FLOW_H

#include "graph/search/residual.h"

/* Each thread needs its own. */
typedef struct nr_flow {
    const nr_model *model;
    const uint8_t *alive; /* by link: it works, and so do its ends */
    nr_residual residual;
    int32_t unreached;    /* terminals that the search has not met */
    double value, demand; /* the flow grows no further once it meets the demand */
} nr_flow;

/* Starts from no flow, and gives the value. It relies on nothing that an earlier call left, so a
 * thread may work on a copy of the struct. */
double nr_flow_solve(nr_flow *flow);

/* Updates the value after a link became alive. The search goes on from where it stopped. */
void nr_flow_add_link(nr_flow *flow, int32_t link);

#endif
