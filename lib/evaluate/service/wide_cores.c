#include "evaluate/service/wide_cores.h"

#include "cuts/estimator/estimator.h"

static netrel_status start_wide_cores(netrel_context *context, nr_pool *pool,
                                      const nr_model *rooted, nr_wide_cores *wide)
{
    static const int32_t root = 0;
    size_t nodes = (size_t)rooted->nodes, links = (size_t)rooted->links;
    nr_model *model = &wide->model;
    *model = (nr_model){.nodes = 1, .rule = NR_REACH, .terminal_count = 1, .terminals = &root};
    model->from = wide->from = NR_RAW(pool, int32_t, links);
    model->to = wide->to = NR_RAW(pool, int32_t, links);
    model->one_way = wide->one_way = NR_RAW(pool, uint8_t, links);
    model->link_slot = wide->link_slot = NR_RAW(pool, int32_t, links);
    model->node_slot = wide->node_slot = NR_RAW(pool, int32_t, nodes);
    wide->chances = NR_RAW(pool, int32_t, nodes + links);
    wide->node_event = NR_RAW(pool, int32_t, nodes);
    wide->link_event = NR_RAW(pool, int32_t, links);
    wide->inputs = NR_RAW(pool, int32_t, nodes + NR_EVENTS_A_LINK * links);
    wide->also = NR_RAW(pool, int32_t, nodes + NR_EVENTS_A_LINK * links);
    NR_TRY(nr_pool_check(context, pool));
    wide->node_slot[root] = wide->node_event[root] = -1;
    return NETREL_OK;
}

static int32_t add_wide_slot(nr_wide_cores *wide, const nr_service_core *core, int32_t slot)
{
    if (slot < 0)
        return -1;
    wide->chances[wide->model.slots] = core->chances[slot];
    return wide->model.slots++;
}

/* Gives the cell of a value that is the head's, unless the new event cuts it off. */
static int32_t add_wide_event(nr_wide_cores *wide, nr_tape *tape, int32_t head, int32_t also)
{
    wide->also[wide->events] = also;
    wide->inputs[wide->events] = nr_tape_cells(tape, 2);
    return nr_tape_mix(tape, wide->inputs[wide->events++], head, NR_CUT_OFF);
}

static void add_wide_link(nr_wide_cores *wide, nr_tape *tape, const nr_service_core *core,
                          int32_t link, int32_t shift)
{
    int32_t own = wide->model.links++, head = core->node_values[0];
    wide->from[own] = core->model.from[link] ? core->model.from[link] + shift : 0;
    wide->to[own] = core->model.to[link] ? core->model.to[link] + shift : 0;
    wide->one_way[own] = core->model.one_way[link];
    wide->link_slot[own] = add_wide_slot(wide, core, core->model.link_slot[link]);
    nr_end_values *values = &core->end_values[link];
    wide->link_event[own] = values->either < 0 ? -1 : wide->events;
    if (values->either < 0)
        return;
    const int32_t ends[] = {wide->from[own], wide->to[own]};
    for (int end = 0; end < 2; end++)
        values->end[end] = add_wide_event(wide, tape, head, wide->link_event[own] + NR_BOTH_ENDS);
    values->either = add_wide_event(wide, tape, head, -1);
    for (int end = 0; end < 2; end++)
        if (ends[end] > 0 && wide->node_event[ends[end]] < 0) {
            wide->node_event[ends[end]] = wide->events;
            add_wide_event(wide, tape, head, -1);
        }
}

netrel_status nr_wide_cores_add(netrel_context *context, nr_wide_cores *wide,
                                const nr_model *rooted, nr_tape *tape, const nr_service_core *core)
{
    if (wide->model.nodes == 0)
        NR_TRY(start_wide_cores(context, tape->pool, rooted, wide));
    int32_t shift = wide->model.nodes - 1;
    for (int32_t node = 1; node < core->model.nodes; node++) {
        int32_t own = wide->model.nodes++, *value = &core->node_values[node];
        wide->node_slot[own] = add_wide_slot(wide, core, core->model.node_slot[node]);
        wide->node_event[own] = *value < 0 ? -1 : wide->events;
        if (*value >= 0)
            *value = add_wide_event(wide, tape, core->node_values[0], -1);
    }
    for (int32_t link = 0; link < core->model.links; link++)
        add_wide_link(wide, tape, core, link, shift);
    return NETREL_OK;
}
