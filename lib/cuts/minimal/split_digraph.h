/* A connectivity model as a digraph in which each terminal needs a route to the root, the first
 * terminal. Arcs run against the links, and a node that can fail is an arc between two vertices.
 * Terminals count as perfect here: one that can fail is a cut by itself and in every path. */
#ifndef NR_CUTS_MINIMAL_SPLIT_DIGRAPH_H
#define NR_CUTS_MINIMAL_SPLIT_DIGRAPH_H

#include "cuts/minimal/listing.h"

/* A search leaves from near vertices, passes free ones and ends at a far one. */
enum { NR_SIDE_FREE, NR_SIDE_NEAR, NR_SIDE_FAR };

enum { NR_UNSEEN = -2, NR_ROUTE_START = -1 };

typedef struct nr_routes {
    nr_listing *listing;
    int32_t vertices, arcs, root;
    int32_t *tail, *head, *slot; /* by arc; the slot is -1 if it never fails */
    nr_adjacency adjacency;
    int32_t target_count, *targets; /* the other terminals, nearest to the root first */

    uint8_t *side;
    uint8_t *blocked; /* by arc */
    int32_t near_count, *near;

    /* The last search: the vertices it saw, the arc by which it came to each, the route it found.
     */
    int32_t queued, *queue, *via;
    int32_t route_length, *route;
} nr_routes;

/* Only the root is far at first. */
netrel_status nr_routes_init(nr_listing *listing, nr_routes *routes);

/* Writes the slots of the terminals that can fail, and gives their number. */
int32_t nr_failing_terminals(const nr_model *model, int32_t *slots);

/* Makes a vertex near, with all that perfect arcs lead to. False if that meets a far vertex. */
bool nr_routes_absorb(nr_routes *routes, int32_t vertex);

/* Frees all but the first `count` near vertices. */
void nr_routes_release(nr_routes *routes, int32_t count);

/* Forgets the last search, and queues the start of another. */
void nr_routes_restart(nr_routes *routes, const int32_t *starts, int32_t count);

/* Looks for a route with the fewest arcs that can fail, at most `limit`, from the near vertices
 * that follow the first `skipped`. It lists those arcs in `route`, the last one first. */
bool nr_routes_find(nr_routes *routes, int32_t skipped, int32_t limit);

static inline bool nr_routes_leads_out(const nr_routes *routes, nr_arc arc)
{
    return routes->head[arc.link] == arc.node;
}

/* Queues the end of an arc, unless it is near or was seen. */
static inline bool nr_routes_visit(nr_routes *routes, nr_arc arc)
{
    if (routes->via[arc.node] != NR_UNSEEN || routes->side[arc.node] == NR_SIDE_NEAR)
        return false;
    routes->via[arc.node] = arc.link;
    routes->queue[routes->queued++] = arc.node;
    return true;
}

/* The vertex from which the last search came to this one. */
static inline int32_t nr_routes_back(const nr_routes *routes, int32_t vertex)
{
    return routes->tail[routes->via[vertex]] ^ routes->head[routes->via[vertex]] ^ vertex;
}

/* The arcs at a vertex, in and out, which are counted as work. */
typedef struct nr_arc_range {
    const nr_arc *next, *end;
} nr_arc_range;

static inline nr_arc_range nr_routes_around(const nr_routes *routes, int32_t vertex)
{
    const nr_adjacency *adjacency = &routes->adjacency;
    routes->listing->work += nr_degree(adjacency, vertex);
    return (nr_arc_range){adjacency->arcs + adjacency->start[vertex],
                          adjacency->arcs + adjacency->start[vertex + 1]};
}

#endif
