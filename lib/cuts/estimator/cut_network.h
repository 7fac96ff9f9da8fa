/* A rooted model as the cut search sees it: a network in which only links fail.
 *
 * A node that can fail becomes a link, from the vertex with the node's number to a new vertex, and
 * a two-way link at it becomes two one-way links with one slot. Other links stay two-way, unlike
 * those of nr_split_network, which halves the work of every search. */
#ifndef NR_CUTS_ESTIMATOR_CUT_NETWORK_H
#define NR_CUTS_ESTIMATOR_CUT_NETWORK_H

#include "graph/search/breadth_first.h"

typedef struct nr_cut_link {
    double cost[2]; /* by end: -log q if the link leads toward that end, and else 0 */
    int32_t slot;
    int32_t origin; /* the model's link, or -1 for a node */
    bool leads_to[2];
} nr_cut_link;

typedef struct nr_cut_network {
    nr_model shape; /* only its nodes, links, from and to */
    nr_adjacency adjacency;
    nr_cut_link *links;
    int32_t root;
    int32_t *vertex_of; /* by node: the vertex that is reached when the node is served */
    /* The vertices in breadth-first order from the root, and the place of each in it. Those that
     * the root cannot reach come last. */
    int32_t *order, *place;
} nr_cut_network;

/* The root is the first terminal; if that can fail, it is the vertex before the failure. */
netrel_status nr_cut_network_init(netrel_context *context, nr_pool *pool, const nr_model *model,
                                  nr_cut_network *network);

/* The probability that all the links into a vertex fail. */
double nr_isolation_probability(const nr_cut_network *network, int32_t vertex);

/* Which end of its link an arc comes to. */
static inline int nr_cut_end(const nr_cut_network *network, nr_arc arc)
{
    return network->shape.to[arc.link] == arc.node;
}

#endif
