/* Hopcroft and Tarjan's depth-first search with low links, which finds bridges, cut nodes and
 * biconnected blocks. It takes links as two-way, and does not recurse. */
#ifndef NR_GRAPH_SEARCH_LOW_LINK_H
#define NR_GRAPH_SEARCH_LOW_LINK_H

#include "core/cpu.h"
#include "graph/adjacency.h"

typedef struct nr_dfs_node {
    int32_t number;      /* in preorder, from 1; 0 until it is reached */
    int32_t low;         /* the least number that its subtree has a link to, `via` aside */
    int32_t via, parent; /* the link and the node that it was reached from; -1 at a root */
    int32_t next;        /* the next arc to try */
} nr_dfs_node;

typedef struct nr_dfs {
    nr_adjacency adjacency;
    const uint8_t *alive; /* by link: whether it may be followed; NULL for all */
    nr_dfs_node *nodes;   /* zeroed at first */
    int32_t count;
} nr_dfs;

typedef struct nr_dfs_visitor {
    void (*enter)(void *user, nr_arc arc);       /* a new node; the link is -1 at the root */
    void (*back_link)(void *user, int32_t link); /* a link up to an ancestor; may be NULL */
    /* A subtree is done. If `hangs`, the parent alone joins it to the rest. */
    void (*leave)(void *user, int32_t node, int32_t parent, bool hangs);
} nr_dfs_visitor;

NR_SPECIALIZED int32_t nr_dfs_enter(nr_dfs *search, int32_t parent, nr_arc arc,
                                    nr_dfs_visitor visitor, void *user)
{
    int32_t number = ++search->count;
    search->nodes[arc.node] =
        (nr_dfs_node){number, number, arc.link, parent, search->adjacency.start[arc.node]};
    visitor.enter(user, arc);
    return arc.node;
}

/* Searches the connected piece of a node that was not reached yet. */
NR_SPECIALIZED void nr_dfs_run(nr_dfs *search, int32_t root, nr_dfs_visitor visitor, void *user)
{
    nr_dfs_node *nodes = search->nodes;
    for (int32_t at = nr_dfs_enter(search, -1, (nr_arc){root, -1}, visitor, user);;) {
        nr_dfs_node *node = &nodes[at];
        if (node->next == search->adjacency.start[at + 1]) {
            if (at == root)
                return;
            nodes[node->parent].low = NR_MIN(nodes[node->parent].low, node->low);
            visitor.leave(user, at, node->parent, node->low >= nodes[node->parent].number);
            at = node->parent;
            continue;
        }
        nr_arc arc = search->adjacency.arcs[node->next++];
        if ((search->alive && !search->alive[arc.link]) || arc.link == node->via)
            continue;
        int32_t number = nodes[arc.node].number;
        if (number == 0) {
            at = nr_dfs_enter(search, at, arc, visitor, user);
            continue;
        }
        node->low = NR_MIN(node->low, number);
        if (visitor.back_link && number < node->number)
            visitor.back_link(user, arc.link);
    }
}

#endif
