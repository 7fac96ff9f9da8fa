/* With one-way links, a node is critical in an UP state if it dominates a terminal: every path from
 * the source to that terminal passes it. A link is critical if it is the only way into such a node.
 * Dominators come from Cooper, Harvey and Kennedy's iterative algorithm. */
#include "montecarlo/crude/critical_components.h"

#include <string.h>

/* Dominators start as the parents in the structure's search tree. Gives the count of its nodes. */
static int32_t start_dominators(nr_critical *critical)
{
    nr_flow *flow = &critical->structure.flow;
    nr_flow_reach_all(flow);
    memset(critical->reach, 0, (size_t)flow->model->nodes * sizeof *critical->reach);
    for (int32_t place = 0; place < flow->residual.search.count; place++) {
        int32_t node = flow->residual.search.queue[place];
        int32_t parent = place > 0 ? nr_residual_parent(&flow->residual, node) : node;
        critical->reach[node] = (nr_reach_node){.number = place + 1, .dominator = parent};
    }
    return flow->residual.search.count;
}

/* Whether an arc of a node, taken backwards, is a way into it. */
static bool is_way_in(const nr_critical *critical, int32_t node, nr_arc arc)
{
    return critical->structure.alive[arc.link] && critical->reach[arc.node].number &&
           nr_arc_is_open(critical->structure.model, (nr_arc){node, arc.link});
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

static bool raise_dominators(nr_critical *critical, int32_t count, bool forwards)
{
    const nr_adjacency *adjacency = &critical->adjacency;
    const int32_t *order = critical->structure.flow.residual.search.queue;
    bool changed = false;
    for (int32_t place = 1; place < count; place++) {
        int32_t node = order[forwards ? place : count - place];
        int32_t *dominator = &critical->reach[node].dominator, before = *dominator;
        for (int32_t i = adjacency->start[node]; i < adjacency->start[node + 1]; i++)
            if (*dominator != order[0] && is_way_in(critical, node, adjacency->arcs[i]))
                *dominator = common_dominator(critical->reach, *dominator, adjacency->arcs[i].node);
        changed |= *dominator != before;
    }
    return changed;
}

/* Gives each subtree of dominated nodes a range, and finds those that hold a terminal. */
static void measure_subtrees(nr_critical *critical, int32_t count)
{
    const int32_t *order = critical->structure.flow.residual.search.queue;
    nr_reach_node *reach = critical->reach;
    for (int32_t place = count - 1; place > 0; place--) {
        nr_reach_node *node = &reach[order[place]];
        node->needed |= critical->structure.model->is_terminal[order[place]] != 0;
        reach[node->dominator].size += ++node->size;
        reach[node->dominator].needed |= node->needed;
    }
    for (int32_t place = 1; place < count; place++) {
        nr_reach_node *node = &reach[order[place]], *above = &reach[node->dominator];
        node->first = above->first + 1 + above->used;
        above->used += node->size;
    }
}

/* The link into a node if there is just one, not counting those from nodes that it dominates. */
static int32_t only_way_in(const nr_critical *critical, int32_t index)
{
    const nr_adjacency *adjacency = &critical->adjacency;
    const nr_reach_node *node = &critical->reach[index];
    int32_t link = -1;
    for (int32_t i = adjacency->start[index]; i < adjacency->start[index + 1]; i++) {
        nr_arc arc = adjacency->arcs[i];
        int32_t offset = critical->reach[arc.node].first - node->first;
        if (!is_way_in(critical, index, arc) || (offset >= 0 && offset < node->size))
            continue;
        if (link >= 0)
            return -1;
        link = arc.link;
    }
    return link;
}

void nr_critical_by_dominators(nr_critical *critical)
{
    const nr_model *model = critical->structure.model;
    const int32_t *order = critical->structure.flow.residual.search.queue;
    int32_t count = start_dominators(critical);
    /* The passes alternate, since a change spreads along a long cycle in one direction only. */
    for (bool forwards = false; raise_dominators(critical, count, forwards);)
        forwards = !forwards;
    measure_subtrees(critical, count);
    for (int32_t place = 0; place < count; place++) {
        int32_t node = order[place];
        if (!critical->reach[node].needed)
            continue;
        nr_critical_add(critical, model->node_slot[node]);
        int32_t link = place > 0 ? only_way_in(critical, node) : -1;
        if (link >= 0)
            nr_critical_add(critical, model->link_slot[link]);
    }
}
