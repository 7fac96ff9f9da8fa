/* With one-way links, a node is a pivot of an UP state if it dominates a terminal: every way from
 * the source to that terminal passes it. A link is one if it is the only way into such a node.
 * Dominators come from shrinking a search tree, as in Cooper, Harvey and Kennedy's algorithm. */
#include "montecarlo/crude/pivots.h"

#include <string.h>

static int32_t search_from_source(nr_pivots *pivots)
{
    const nr_model *model = pivots->structure.model;
    const nr_adjacency *adjacency = &pivots->adjacency;
    int32_t source = model->terminals[0], count = 1;
    memset(pivots->reach, 0, (size_t)model->nodes * sizeof *pivots->reach);
    pivots->nodes[0] = source;
    pivots->reach[source] = (nr_reach_node){.number = 1, .dominator = source};
    for (int32_t next = 0; next < count; next++) {
        int32_t node = pivots->nodes[next];
        for (int32_t i = adjacency->start[node]; i < adjacency->start[node + 1]; i++) {
            nr_arc arc = adjacency->arcs[i];
            if (pivots->reach[arc.node].number || !pivots->structure.alive[arc.link] ||
                !nr_arc_is_open(model, arc))
                continue;
            pivots->nodes[count++] = arc.node;
            pivots->reach[arc.node] = (nr_reach_node){.number = count, .dominator = node};
        }
    }
    return count;
}

/* Whether an arc of a node, taken backwards, is a way into it. */
static bool is_way_in(const nr_pivots *pivots, int32_t node, nr_arc arc)
{
    return pivots->structure.alive[arc.link] && pivots->reach[arc.node].number &&
           nr_arc_is_open(pivots->structure.model, (nr_arc){node, arc.link});
}

static int32_t common_dominator(const nr_reach_node *reach, int32_t a, int32_t b)
{
    while (a != b) {
        if (reach[a].number > reach[b].number)
            a = reach[a].dominator;
        else
            b = reach[b].dominator;
    }
    return a;
}

static bool raise_dominators(nr_pivots *pivots, int32_t count, bool forwards)
{
    const nr_adjacency *adjacency = &pivots->adjacency;
    bool changed = false;
    for (int32_t place = 1; place < count; place++) {
        int32_t node = pivots->nodes[forwards ? place : count - place];
        int32_t *dominator = &pivots->reach[node].dominator, before = *dominator;
        for (int32_t i = adjacency->start[node]; i < adjacency->start[node + 1]; i++)
            if (*dominator != pivots->nodes[0] && is_way_in(pivots, node, adjacency->arcs[i]))
                *dominator = common_dominator(pivots->reach, *dominator, adjacency->arcs[i].node);
        changed |= *dominator != before;
    }
    return changed;
}

/* Gives each subtree of dominated nodes a range, and finds those that hold a terminal. */
static void measure_subtrees(nr_pivots *pivots, int32_t count)
{
    nr_reach_node *reach = pivots->reach;
    for (int32_t place = count - 1; place > 0; place--) {
        nr_reach_node *node = &reach[pivots->nodes[place]];
        node->needed |= pivots->structure.model->is_terminal[pivots->nodes[place]] != 0;
        reach[node->dominator].size += ++node->size;
        reach[node->dominator].needed |= node->needed;
    }
    for (int32_t place = 1; place < count; place++) {
        nr_reach_node *node = &reach[pivots->nodes[place]], *above = &reach[node->dominator];
        node->first = above->first + 1 + above->used;
        above->used += node->size;
    }
}

/* The link into a node if there is just one, not counting those from nodes that it dominates. */
static int32_t only_way_in(const nr_pivots *pivots, int32_t index)
{
    const nr_adjacency *adjacency = &pivots->adjacency;
    const nr_reach_node *node = &pivots->reach[index];
    int32_t link = -1;
    for (int32_t i = adjacency->start[index]; i < adjacency->start[index + 1]; i++) {
        nr_arc arc = adjacency->arcs[i];
        int32_t offset = pivots->reach[arc.node].first - node->first;
        if (!is_way_in(pivots, index, arc) || (offset >= 0 && offset < node->size))
            continue;
        if (link >= 0)
            return -1;
        link = arc.link;
    }
    return link;
}

void nr_find_reach_pivots(nr_pivots *pivots)
{
    const nr_model *model = pivots->structure.model;
    int32_t count = search_from_source(pivots);
    /* In turns, since news travels along a long cycle in one direction only. */
    for (bool forwards = false; raise_dominators(pivots, count, forwards);)
        forwards = !forwards;
    measure_subtrees(pivots, count);
    for (int32_t place = 0; place < count; place++) {
        int32_t node = pivots->nodes[place];
        if (!pivots->reach[node].needed)
            continue;
        nr_add_pivot(pivots, model->node_slot[node]);
        int32_t link = place > 0 ? only_way_in(pivots, node) : -1;
        if (link >= 0)
            nr_add_pivot(pivots, model->link_slot[link]);
    }
}
