/* What the searches for minimal cuts and paths share: two sides in the split network, and the
 * shortest path between them. Terminals count as perfect here, since one that can fail is a cut by
 * itself and lies in every path set. */
#ifndef NR_CUTS_MINIMAL_SPLIT_DIGRAPH_H
#define NR_CUTS_MINIMAL_SPLIT_DIGRAPH_H

#include "cuts/minimal/listing.h"

/* A search leaves from near vertices, passes free ones and ends at a far one. */
enum { NR_SIDE_FREE, NR_SIDE_NEAR, NR_SIDE_FAR };

typedef struct nr_routes {
    nr_listing *listing;
    nr_split_network network;
    uint8_t *side;    /* by vertex */
    uint8_t *blocked; /* by arc */
    int32_t near_count, *near;
    int32_t route_length, *route; /* the last that was found */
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
    return nr_residual_is_forward(&routes->network.residual, arc);
}

static inline bool nr_routes_is_far(void *routes, int32_t vertex)
{
    return ((const nr_routes *)routes)->side[vertex] == NR_SIDE_FAR;
}

/* The arcs at a vertex, in and out, which are counted as work. */
typedef struct nr_arc_range {
    const nr_arc *next, *end;
} nr_arc_range;

static inline nr_arc_range nr_routes_around(const nr_routes *routes, int32_t vertex)
{
    const nr_adjacency *adjacency = &routes->network.residual.search.adjacency;
    routes->listing->work += nr_degree(adjacency, vertex);
    return (nr_arc_range){adjacency->arcs + adjacency->start[vertex],
                          adjacency->arcs + adjacency->start[vertex + 1]};
}

/* nr_bfs_expand for a place in the queue, counted as work. The tests are given `routes`. */
NR_SPECIALIZED bool nr_routes_expand(nr_routes *routes, int32_t place, nr_arc_test follows,
                                     nr_goal_test is_goal)
{
    nr_bfs *search = &routes->network.residual.search;
    int32_t vertex = search->queue[place];
    routes->listing->work += nr_degree(&search->adjacency, vertex);
    return nr_bfs_expand(search, vertex, follows, is_goal, routes);
}

/* Whether an arc leads out, and not back to the near side. */
static inline bool nr_routes_leads_on(void *user, nr_arc arc)
{
    const nr_routes *routes = user;
    return nr_routes_leads_out(routes, arc) && routes->side[arc.node] != NR_SIDE_NEAR;
}

#endif
