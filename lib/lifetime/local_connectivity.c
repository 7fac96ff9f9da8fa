#include "lifetime/local_connectivity.h"

enum { DETOUR_WANTED = 1, DETOUR_SEEN = 2 };

nr_detour nr_detour_make(nr_pool *pool, const nr_model *model, const nr_adjacency *adjacency)
{
    nr_detour detour = {model, adjacency, .marks = nr_alloc_aligned(pool, (size_t)model->nodes, 1)};
    detour.queue = nr_alloc_aligned(pool, (size_t)model->nodes, sizeof *detour.queue);
    return detour;
}

static bool is_usable(const uint8_t *works, int32_t slot, int32_t avoided)
{
    return slot < 0 || (works[slot] && slot != avoided);
}

static bool arc_is_usable(const nr_model *model, const uint8_t *works, nr_arc arc, int32_t avoided)
{
    return is_usable(works, model->link_slot[arc.link], avoided) &&
           is_usable(works, model->node_slot[arc.node], avoided);
}

/* Breadth first from one of the wanted nodes until all are found, within a part of the network. */
static bool find_wanted_nodes(nr_detour *detour, const uint8_t *works, int32_t avoided,
                              int32_t start, int32_t wanted)
{
    const nr_adjacency *adjacency = detour->adjacency;
    int32_t queued = 1, most = 16 + detour->model->nodes / 4;
    detour->marks[detour->queue[0] = start] = DETOUR_SEEN;
    for (int32_t next = 0; next < NR_MIN(queued, most) && wanted > 1; next++) {
        int32_t node = detour->queue[next];
        for (int32_t i = adjacency->start[node]; i < adjacency->start[node + 1]; i++) {
            nr_arc arc = adjacency->arcs[i];
            if (detour->marks[arc.node] == DETOUR_SEEN ||
                !arc_is_usable(detour->model, works, arc, avoided))
                continue;
            wanted -= detour->marks[arc.node];
            detour->marks[detour->queue[queued++] = arc.node] = DETOUR_SEEN;
        }
    }
    while (queued > 0)
        detour->marks[detour->queue[--queued]] = 0;
    return wanted <= 1;
}

static bool link_has_detour(nr_detour *detour, const uint8_t *works, int32_t slot, int32_t link)
{
    const nr_model *model = detour->model;
    int32_t from = model->from[link], to = model->to[link];
    if (from == to || !is_usable(works, model->node_slot[from], slot) ||
        !is_usable(works, model->node_slot[to], slot))
        return true;
    detour->marks[to] = DETOUR_WANTED;
    bool found = find_wanted_nodes(detour, works, slot, from, 2);
    detour->marks[to] = 0;
    return found;
}

static bool node_has_detour(nr_detour *detour, const uint8_t *works, int32_t slot, int32_t node)
{
    const nr_arc *first = detour->adjacency->arcs + detour->adjacency->start[node];
    const nr_arc *end = first + nr_degree(detour->adjacency, node);
    int32_t wanted = 0, start = 0;
    for (const nr_arc *arc = first; arc < end; arc++)
        if (!detour->marks[arc->node] && arc_is_usable(detour->model, works, *arc, slot)) {
            detour->marks[start = arc->node] = DETOUR_WANTED;
            wanted++;
        }
    bool found = find_wanted_nodes(detour, works, slot, start, wanted);
    for (const nr_arc *arc = first; arc < end; arc++)
        detour->marks[arc->node] = 0;
    return found;
}

bool nr_detour_exists(nr_detour *detour, const uint8_t *works, int32_t slot)
{
    const nr_model *model = detour->model;
    int32_t component = model->component[slot], node = component - model->graph->links.count;
    if (node < 0)
        return (model->rule == NR_CLUSTERS || model->rule == NR_LARGEST) &&
               link_has_detour(detour, works, slot, component);
    return model->rule == NR_CLUSTERS && !model->is_terminal[node] &&
           node_has_detour(detour, works, slot, node);
}
