/* A connectivity problem while it is being reduced, and the stages that work on it. */
#ifndef NR_GRAPH_REDUCTION_REDUCTION_GRAPH_H
#define NR_GRAPH_REDUCTION_REDUCTION_GRAPH_H

#include "graph/reduction/reduce.h"

typedef struct nr_reduction_node {
    nr_reduced_part part; /* perfect in a terminal, whose own part is in the factor */
    bool terminal;
    bool root; /* the terminal that must reach the others of its block */
    bool removed;
} nr_reduction_node;

typedef struct nr_reduction_link {
    nr_reduced_part part;
    int32_t end[2];
    bool one_way; /* from end 0 to end 1 */
    bool removed;
} nr_reduction_link;

typedef struct nr_reduction_graph {
    nr_reduction_node *nodes;
    nr_reduction_link *links;
    int32_t node_count, link_count;
    nr_reduced_part factor;
    nr_reduction_history *history;
} nr_reduction_graph;

static inline void nr_require_part(nr_reduction_graph *graph, nr_reduced_part part)
{
    graph->factor = nr_parts_in_series(graph->history, graph->factor, part);
}

/* Takes a node into the terminals: the network is then DOWN whenever it is. */
static inline void nr_require_node(nr_reduction_graph *graph, nr_reduction_node *node)
{
    nr_require_part(graph, node->part);
    node->part = nr_perfect_part;
    node->terminal = true;
}

/* Every path into a block comes through its root, so a link out of the root may as well be two-way,
 * and a link into it is of no use. */
static inline void nr_orient_at_root(const nr_reduction_graph *graph, nr_reduction_link *link)
{
    if (link->one_way && graph->nodes[link->end[1]].root)
        link->part = nr_useless_part;
    link->one_way &= !graph->nodes[link->end[0]].root && !graph->nodes[link->end[1]].root;
}

/* Makes `split` of the blocks that lie between terminals. Each gets its own copies of its nodes, in
 * a row that starts with its root, and its links are in a row too. */
netrel_status nr_split_into_blocks(netrel_context *context, nr_pool *pool,
                                   nr_reduction_graph *graph, int32_t root,
                                   nr_reduction_graph *split);

/* Applies the series, parallel and degree-two rules to a split graph until none is left. */
netrel_status nr_reduce_series_parallel(netrel_context *context, nr_pool *pool,
                                        nr_reduction_graph *graph);

#endif
