/* Augmenting paths. `flow` goes by link, along its direction. */
#ifndef NR_GRAPH_FLOW_H
#define NR_GRAPH_FLOW_H

#include "graph/adjacency.h"

/* How much more can pass along the arc of a working link. For reachability: whether any can. */
static inline double nr_flow_room(const nr_model *model, const double *flow, nr_arc arc)
{
    if (model->rule == NR_REACH)
        return nr_arc_is_open(model, arc);
    return (nr_arc_is_open(model, arc) ? model->capacity[arc.link] : 0) -
           (model->to[arc.link] == arc.node ? flow[arc.link] : -flow[arc.link]);
}

/* Sends all that fits from the first terminal to the second, and gives the amount. `entries` holds
 * the link by which a search reached each node. */
double nr_flow_augment(const nr_model *model, const int32_t *entries, double *flow);

#endif
