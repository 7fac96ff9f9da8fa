/* What the searches for minimal cuts and paths share: two sides in the split network, and the
 * shortest path between them. Terminals count as perfect here, since one that can fail is a cut by
 * itself and lies in every path set. */
#ifndef NR_CUTS_MINIMAL_SIDES_H
#define NR_CUTS_MINIMAL_SIDES_H

#include "cuts/minimal/listing.h"

/* A search leaves from near vertices, passes free ones and ends at a far one. */
enum { NR_SIDE_FREE, NR_SIDE_NEAR, NR_SIDE_FAR };

typedef struct nr_sides {
    nr_listing *listing;
    nr_split_network network;
    uint8_t *side;    /* by vertex */
    uint8_t *blocked; /* by arc */
    int32_t near_count, *near;
    int32_t path_length, *path; /* the last that was found */
} nr_sides;

/* Only the root is far at first. */
netrel_status nr_sides_init(nr_listing *listing, nr_sides *sides);

/* Writes the slots of the terminals that can fail, and gives their number. */
int32_t nr_failing_terminals(const nr_model *model, int32_t *slots);

/* Makes a vertex near, with all that perfect arcs lead to. False if that meets a far vertex. */
bool nr_sides_absorb(nr_sides *sides, int32_t vertex);

/* Frees all but the first `count` near vertices. */
void nr_sides_release(nr_sides *sides, int32_t count);

/* Forgets the last search, and queues the start of another. */
void nr_sides_restart(nr_sides *sides, const int32_t *starts, int32_t count);

/* Looks for a path with the fewest arcs that can fail, at most `limit`, from the near vertices
 * that follow the first `skipped`. It lists those arcs in `path`, the last one first. */
bool nr_sides_find_path(nr_sides *sides, int32_t skipped, int32_t limit);

static inline bool nr_sides_leads_out(const nr_sides *sides, nr_arc arc)
{
    return nr_residual_is_forward(&sides->network.residual, arc);
}

static inline bool nr_sides_is_far(void *sides, int32_t vertex)
{
    return ((const nr_sides *)sides)->side[vertex] == NR_SIDE_FAR;
}

/* The arcs at a vertex, in and out, which are counted as work. */
typedef struct nr_arc_range {
    const nr_arc *next, *end;
} nr_arc_range;

static inline nr_arc_range nr_sides_around(const nr_sides *sides, int32_t vertex)
{
    const nr_adjacency *adjacency = &sides->network.residual.search.adjacency;
    sides->listing->work += nr_degree(adjacency, vertex);
    return (nr_arc_range){adjacency->arcs + adjacency->start[vertex],
                          adjacency->arcs + adjacency->start[vertex + 1]};
}

/* nr_bfs_expand for a place in the queue, counted as work. The tests are given `sides`. */
NR_SPECIALIZED bool nr_sides_expand(nr_sides *sides, int32_t place, nr_arc_test follows,
                                    nr_goal_test is_goal)
{
    nr_bfs *search = &sides->network.residual.search;
    int32_t vertex = search->queue[place];
    sides->listing->work += nr_degree(&search->adjacency, vertex);
    return nr_bfs_expand(search, vertex, follows, is_goal, sides);
}

/* Whether an arc leads out, and not back to the near side. */
static inline bool nr_sides_leads_on(void *user, nr_arc arc)
{
    const nr_sides *sides = user;
    return nr_sides_leads_out(sides, arc) && sides->side[arc.node] != NR_SIDE_NEAR;
}

#endif
