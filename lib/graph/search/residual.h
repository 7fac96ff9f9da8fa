/* The residual network of a flow, with the search for augmenting paths in it. Its user says how
 * much room each arc has, and where a path ends. */
#ifndef NR_GRAPH_SEARCH_RESIDUAL_H
#define NR_GRAPH_SEARCH_RESIDUAL_H

#include "graph/search/breadth_first.h"

#include <math.h>

/* Each thread needs its own. */
typedef struct nr_residual {
    const int32_t *tail, *head; /* by link */
    double *flow;               /* by link, from tail to head */
    nr_bfs search;
} nr_residual;

/* A flow of 0. Reads only the model's nodes, links, from and to. */
netrel_status nr_residual_init(netrel_context *context, nr_pool *pool, const nr_model *model,
                               nr_residual *residual);

static inline bool nr_residual_is_forward(const nr_residual *residual, nr_arc arc)
{
    return residual->head[arc.link] == arc.node;
}

/* The node from which the search came to this one. */
static inline int32_t nr_residual_parent(const nr_residual *residual, int32_t node)
{
    int32_t link = residual->search.via[node];
    return residual->tail[link] ^ residual->head[link] ^ node;
}

/* Sends all that fits along the path by which the search came to its last node, and gives the
 * amount. `changed` is told of each arc on the path, unless it is NULL. */
NR_SPECIALIZED double nr_residual_augment(nr_residual *residual,
                                          double (*room)(const void *user, nr_arc arc),
                                          void (*changed)(void *user, nr_arc arc), void *user)
{
    const int32_t *via = residual->search.via, end = nr_bfs_last(&residual->search);
    double amount = INFINITY;
    for (int32_t node = end; via[node] >= 0; node = nr_residual_parent(residual, node)) {
        double here = room(user, (nr_arc){node, via[node]});
        amount = NR_MIN(amount, here);
    }
    for (int32_t node = end; via[node] >= 0; node = nr_residual_parent(residual, node)) {
        nr_arc arc = {node, via[node]};
        residual->flow[arc.link] += nr_residual_is_forward(residual, arc) ? amount : -amount;
        if (changed)
            changed(user, arc);
    }
    return amount;
}

/* A connectivity model as a digraph in which only arcs fail, by node splitting: a node that can
 * fail becomes an arc from the vertex with its index to a new vertex. Arcs run against the links,
 * so that each terminal needs a path to the root, and a search for a cut near it stays local. */
typedef struct nr_split_network {
    nr_residual residual;
    int32_t vertices, arcs;
    int32_t *slot; /* by arc; -1 if it never fails */
    int32_t root;  /* the vertex that leaves the first terminal */
    /* The other terminals, nearest to the root first, so that each lies near an earlier one. */
    int32_t *targets, target_count;
} nr_split_network;

/* Slots with a `capacity` of 0 get no arc; it may be NULL. With `perfect_terminals`, no terminal is
 * split and no arc leaves the root. The search is left holding all that can reach the root. */
netrel_status nr_split_network_init(netrel_context *context, nr_pool *pool, const nr_model *model,
                                    const double *capacity, bool perfect_terminals,
                                    nr_split_network *network);

#endif
