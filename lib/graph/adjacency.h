/* The links at each node, both ways and without loops. */
#ifndef NR_GRAPH_ADJACENCY_H
#define NR_GRAPH_ADJACENCY_H

#include "graph/model.h"

typedef struct nr_arc {
    int32_t node; /* the far end */
    int32_t link;
} nr_arc;

/* Node v has the arcs from start[v] up to start[v + 1], in link order. */
typedef struct nr_adjacency {
    int32_t *start;
    nr_arc *arcs;
} nr_adjacency;

/* Reads only the model's nodes, links, from and to. */
netrel_status nr_adjacency_build(netrel_context *context, nr_pool *pool, const nr_model *model,
                                 nr_adjacency *adjacency);

static inline int32_t nr_degree(const nr_adjacency *adjacency, int32_t node)
{
    return adjacency->start[node + 1] - adjacency->start[node];
}

/* Whether an arc goes the way its link allows. */
static inline bool nr_arc_is_open(const nr_model *model, nr_arc arc)
{
    return !model->one_way || !model->one_way[arc.link] || model->to[arc.link] == arc.node;
}

#endif
