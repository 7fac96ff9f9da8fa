/* Breadth-first search. It can be continued, and undoing it costs no more than it did. */
#ifndef NR_GRAPH_SEARCH_BREADTH_FIRST_H
#define NR_GRAPH_SEARCH_BREADTH_FIRST_H

#include "core/cpu.h"
#include "graph/adjacency.h"

#include <string.h>

enum { NR_BFS_UNSEEN = -1, NR_BFS_START = -2 };

/* Each thread needs its own. */
typedef struct nr_bfs {
    nr_adjacency adjacency;
    int32_t *queue, count; /* the nodes that were reached, in order */
    int32_t next;          /* the first of them that nr_bfs_run has not finished with */
    int32_t *via;          /* by node: the link that reached it, or one of the values above */
} nr_bfs;

/* Which arcs a search may follow, and whether a node that it just reached ends it. NULL stands for
 * all arcs, and for no node. */
typedef bool (*nr_arc_test)(void *user, nr_arc arc);
typedef bool (*nr_goal_test)(void *user, int32_t node);

/* Forgets every node, without reading the queue. */
static inline void nr_bfs_clear(nr_bfs *search, int32_t nodes)
{
    memset(search->via, 0xFF, (size_t)nodes * sizeof *search->via);
    search->count = search->next = 0;
}

/* A failure shows in the pool. */
static inline nr_bfs nr_bfs_make(nr_pool *pool, nr_adjacency adjacency, int32_t nodes)
{
    nr_bfs search = {adjacency, .queue = nr_alloc_aligned(pool, (size_t)nodes, sizeof(int32_t))};
    search.via = nr_alloc_aligned(pool, (size_t)nodes, sizeof(int32_t));
    if (search.via)
        nr_bfs_clear(&search, nodes);
    return search;
}

static inline bool nr_bfs_has_seen(const nr_bfs *search, int32_t node)
{
    return search->via[node] != NR_BFS_UNSEEN;
}

/* Queues a node that was not seen yet. */
static inline void nr_bfs_add(nr_bfs *search, int32_t node, int32_t via)
{
    search->via[node] = via;
    search->queue[search->count++] = node;
}

/* Forgets all but the first `count` nodes, and starts again from those. */
static inline void nr_bfs_rewind(nr_bfs *search, int32_t count)
{
    for (int32_t i = count, end = search->count; i < end; i++)
        search->via[search->queue[i]] = NR_BFS_UNSEEN;
    search->count = count;
    search->next = 0;
}

/* Queues the unseen neighbours of a node. True if it stopped at a goal, the last in the queue. */
NR_SPECIALIZED bool nr_bfs_expand(nr_bfs *search, int32_t node, nr_arc_test follows,
                                  nr_goal_test is_goal, void *user)
{
    const nr_arc *arcs = search->adjacency.arcs, *end = arcs + search->adjacency.start[node + 1];
    for (const nr_arc *at = arcs + search->adjacency.start[node]; at < end; at++) {
        nr_arc arc = *at;
        if (nr_bfs_has_seen(search, arc.node) || (follows && !follows(user, arc)))
            continue;
        nr_bfs_add(search, arc.node, arc.link);
        if (is_goal && is_goal(user, arc.node))
            return true;
    }
    return false;
}

/* Expands the queued nodes in turn, until it meets a goal or none is left. */
NR_SPECIALIZED bool nr_bfs_run(nr_bfs *search, nr_arc_test follows, nr_goal_test is_goal,
                               void *user)
{
    for (; search->next < search->count; search->next++)
        if (nr_bfs_expand(search, search->queue[search->next], follows, is_goal, user))
            return true;
    return false;
}

static inline int32_t nr_bfs_last(const nr_bfs *search)
{
    return search->queue[search->count - 1];
}

#endif
