#include "montecarlo/permutation/incremental_flow.h"

#include "graph/flow.h"
#include "graph/structure.h"
#include "montecarlo/permutation/level_order.h"

#include <math.h>
#include <string.h>

static void find_owners(nr_growth *growth)
{
    const nr_model *model = growth->model;
    for (int32_t node = 0; node < model->nodes; node++)
        if (model->node_slot[node] >= 0)
            growth->owner[model->node_slot[node]] = ~node;
    for (int32_t link = 0; link < model->links; link++) {
        if (model->link_slot[link] >= 0)
            growth->owner[model->link_slot[link]] = link;
        growth->always_missing[link] = nr_failing_parts(model, link);
    }
}

netrel_status nr_growth_init(netrel_context *context, nr_pool *pool, const nr_model *model,
                             nr_growth *growth)
{
    size_t nodes = (size_t)model->nodes, links = (size_t)model->links;
    *growth = (nr_growth){.model = model, .owner = NR_RAW(pool, int32_t, model->slots)};
    growth->missing = nr_alloc_aligned(pool, links, 1);
    growth->always_missing = NR_RAW(pool, uint8_t, links);
    growth->entries = nr_alloc_aligned(pool, nodes, sizeof(int32_t));
    growth->marks = nr_alloc_aligned(pool, nodes, 1);
    growth->queue = NR_RAW(pool, int32_t, nodes);
    growth->flow = NR_RAW(pool, double, model->rule == NR_FLOW ? links : 0);
    NR_TRY(nr_pool_check(context, pool));
    find_owners(growth);
    for (int32_t level = 0; level < model->levels; level++)
        growth->demand = fmax(growth->demand, nr_least_score(model, level));
    return nr_adjacency_build(context, pool, model, &growth->adjacency);
}

/* How much more can pass along an arc. */
static double room_along(const nr_growth *growth, nr_arc arc)
{
    return growth->missing[arc.link] ? 0 : nr_flow_room(growth->model, growth->flow, arc);
}

static void enter_node(nr_growth *growth, nr_arc arc)
{
    growth->marks[arc.node] = 1;
    growth->entries[arc.node] = arc.link;
    growth->queue[growth->queued++] = arc.node;
    growth->found += growth->model->is_terminal[arc.node];
}

/* Carries the search on through an arc. True once it holds every terminal. */
static bool search_beyond(nr_growth *growth, nr_arc first)
{
    const nr_adjacency *adjacency = &growth->adjacency;
    int32_t next = growth->queued, wanted = growth->model->terminal_count;
    enter_node(growth, first);
    for (; next < growth->queued && growth->found < wanted; next++) {
        int32_t node = growth->queue[next];
        for (int32_t i = adjacency->start[node]; i < adjacency->start[node + 1]; i++) {
            nr_arc arc = adjacency->arcs[i];
            if (!growth->marks[arc.node] && room_along(growth, arc) > 0)
                enter_node(growth, arc);
        }
    }
    return growth->found == wanted;
}

static bool search_afresh(nr_growth *growth)
{
    for (int32_t i = 0; i < growth->queued; i++)
        growth->marks[growth->queue[i]] = 0;
    growth->queued = growth->found = 0;
    return search_beyond(growth, (nr_arc){growth->model->terminals[0], -1});
}

/* The search has found every terminal. Only an augmentation makes it start again. */
static void finish_search(nr_growth *growth)
{
    if (growth->model->rule == NR_REACH) {
        growth->score = 1;
        return;
    }
    do
        growth->score += nr_flow_augment(growth->model, growth->entries, growth->flow);
    while (growth->score < growth->demand && search_afresh(growth));
}

static void mend_link(nr_growth *growth, int32_t link)
{
    int32_t from = growth->model->from[link], to = growth->model->to[link];
    if (--growth->missing[link] > 0 || growth->marks[from] == growth->marks[to] ||
        growth->score >= growth->demand)
        return;
    nr_arc arc = {growth->marks[from] ? to : from, link};
    if (room_along(growth, arc) > 0 && search_beyond(growth, arc))
        finish_search(growth);
}

void nr_growth_reset(nr_growth *growth)
{
    size_t links = (size_t)growth->model->links;
    memcpy(growth->missing, growth->always_missing, links);
    if (growth->model->rule == NR_FLOW)
        memset(growth->flow, 0, links * sizeof *growth->flow);
    growth->score = 0;
    if (search_afresh(growth))
        finish_search(growth);
}

void nr_growth_repair(nr_growth *growth, int32_t slot)
{
    const nr_adjacency *adjacency = &growth->adjacency;
    int32_t owner = growth->owner[slot];
    if (owner >= 0) {
        mend_link(growth, owner);
        return;
    }
    for (int32_t i = adjacency->start[~owner]; i < adjacency->start[~owner + 1]; i++)
        mend_link(growth, adjacency->arcs[i].link);
}
