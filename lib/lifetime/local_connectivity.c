/* A local connectivity test: a component with a working path around it cannot change the outcome.
 */
#include "lifetime/repair.h"

enum { LOCAL_WANTED = 1, LOCAL_SEEN = 2 };

nr_local_test nr_local_test_make(nr_pool *pool, const nr_model *model,
                                 const nr_adjacency *adjacency)
{
    nr_local_test test = {model, adjacency,
                          .marks = nr_alloc_aligned(pool, (size_t)model->nodes, 1)};
    test.queue = nr_alloc_aligned(pool, (size_t)model->nodes, sizeof *test.queue);
    return test;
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
static bool find_wanted_nodes(nr_local_test *test, const uint8_t *works, int32_t avoided,
                              int32_t start, int32_t wanted)
{
    const nr_adjacency *adjacency = test->adjacency;
    int32_t queued = 1, most = 16 + test->model->nodes / 4;
    test->marks[test->queue[0] = start] = LOCAL_SEEN;
    for (int32_t next = 0; next < NR_MIN(queued, most) && wanted > 1; next++) {
        int32_t node = test->queue[next];
        for (int32_t i = adjacency->start[node]; i < adjacency->start[node + 1]; i++) {
            nr_arc arc = adjacency->arcs[i];
            if (test->marks[arc.node] == LOCAL_SEEN ||
                !arc_is_usable(test->model, works, arc, avoided))
                continue;
            wanted -= test->marks[arc.node];
            test->marks[test->queue[queued++] = arc.node] = LOCAL_SEEN;
        }
    }
    while (queued > 0)
        test->marks[test->queue[--queued]] = 0;
    return wanted <= 1;
}

static bool link_is_bypassed(nr_local_test *test, const uint8_t *works, int32_t slot, int32_t link)
{
    const nr_model *model = test->model;
    int32_t from = model->from[link], to = model->to[link];
    if (from == to || !is_usable(works, model->node_slot[from], slot) ||
        !is_usable(works, model->node_slot[to], slot))
        return true;
    test->marks[to] = LOCAL_WANTED;
    bool found = find_wanted_nodes(test, works, slot, from, 2);
    test->marks[to] = 0;
    return found;
}

static bool node_is_bypassed(nr_local_test *test, const uint8_t *works, int32_t slot, int32_t node)
{
    const nr_arc *first = test->adjacency->arcs + test->adjacency->start[node];
    const nr_arc *end = first + nr_degree(test->adjacency, node);
    int32_t wanted = 0, start = 0;
    for (const nr_arc *arc = first; arc < end; arc++)
        if (!test->marks[arc->node] && arc_is_usable(test->model, works, *arc, slot)) {
            test->marks[start = arc->node] = LOCAL_WANTED;
            wanted++;
        }
    bool found = find_wanted_nodes(test, works, slot, start, wanted);
    for (const nr_arc *arc = first; arc < end; arc++)
        test->marks[arc->node] = 0;
    return found;
}

bool nr_is_bypassed(nr_local_test *test, const uint8_t *works, int32_t slot)
{
    const nr_model *model = test->model;
    int32_t component = model->component[slot], node = component - model->graph->links.count;
    if (node < 0)
        return (model->rule == NR_CLUSTERS || model->rule == NR_LARGEST) &&
               link_is_bypassed(test, works, slot, component);
    return model->rule == NR_CLUSTERS && !model->is_terminal[node] &&
           node_is_bypassed(test, works, slot, node);
}
