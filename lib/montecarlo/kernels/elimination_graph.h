/* A simple graph under node elimination: edges found by their ends, and nodes queued by degree.
 * Every operation takes constant time for each edge that it gives or adds, even at a hub. */
#ifndef NR_MONTECARLO_KERNELS_ELIMINATION_GRAPH_H
#define NR_MONTECARLO_KERNELS_ELIMINATION_GRAPH_H

#include "core/index_table.h"
#include "graph/adjacency.h"

enum { NR_MAX_FILL_DEGREE = 255 };

typedef struct nr_fill_edge {
    int32_t end[2];
    int32_t next[2]; /* in the list of each end, or -1 */
    uint32_t value;  /* the user's */
} nr_fill_edge;

typedef struct nr_fill_node {
    int32_t degree, first_edge;
    int32_t before, after; /* in the ring of its degree; -1 while not queued */
    bool gone;
} nr_fill_node;

typedef struct nr_fill {
    nr_pool *pool;
    int32_t node_count, edge_count;
    nr_fill_node *nodes; /* and after them the head of each degree's ring */
    nr_fill_edge *edges; /* those of eliminated nodes stay */
    size_t edge_capacity;
    nr_index_table table;         /* the edges by their ends */
    int32_t queued, least_degree; /* no queued node has a lower one */
} nr_fill;

netrel_status nr_fill_init(netrel_context *context, nr_pool *pool, int32_t nodes, int32_t edges,
                           nr_fill *fill);

/* Makes room for so many more edges. */
netrel_status nr_fill_reserve(netrel_context *context, nr_fill *fill, int32_t more);

/* The edge between two different nodes; a new one starts with the value `initial`. */
int32_t nr_fill_join(nr_fill *fill, int32_t a, int32_t b, uint32_t initial);

static inline int32_t nr_fill_far_end(const nr_fill *fill, int32_t edge, int32_t node)
{
    return fill->edges[edge].end[0] ^ fill->edges[edge].end[1] ^ node;
}

/* Queues a node behind the others of its degree, or moves it there. So neighbours are seldom
 * taken in a row, and the processor can overlap their steps. */
void nr_fill_queue(nr_fill *fill, int32_t node);

static inline bool nr_fill_is_queued(const nr_fill *fill, int32_t node)
{
    return fill->nodes[node].before >= 0;
}

/* Takes a node of least degree off the queue; -1 if none has a degree of at most `most`. */
int32_t nr_fill_take(nr_fill *fill, int32_t most);

void nr_fill_clear_queue(nr_fill *fill);

/* Lists the `degree` neighbours of a node, each with its edge as the link. */
void nr_fill_neighbours(const nr_fill *fill, int32_t node, nr_arc *neighbours);

/* Removes a node that is not queued, given its neighbours. */
void nr_fill_remove(nr_fill *fill, int32_t node, const nr_arc *neighbours);

#endif
