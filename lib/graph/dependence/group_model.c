#include "graph/dependence/group_model.h"

#include <string.h>

static netrel_status place_ungrouped_slots(netrel_context *context, nr_pool *pool,
                                           const nr_model *model, nr_groups *groups)
{
    const netrel_graph *graph = model->graph;
    int32_t links = graph->links.count, parts = netrel_graph_count(graph, NETREL_BOTH);
    uint8_t *is_member = NR_NEW(pool, uint8_t, parts);
    int32_t *slot = NR_RAW(pool, int32_t, model->links + model->nodes);
    int32_t *component = NR_RAW(pool, int32_t, parts), *own = NR_RAW(pool, int32_t, parts);
    NR_TRY(nr_pool_check(context, pool));
    memset(slot, 0xFF, (size_t)(model->links + model->nodes) * sizeof *slot);
    for (int32_t i = 0; i < graph->members.start[groups->count]; i++)
        is_member[graph->members.items[i]] = 1;
    for (int32_t c = 0; c < parts; c++) {
        if (!is_member[c] && nr_model_slot(model, c) < 0)
            continue;
        slot[c < links ? c : model->links + c - links] = groups->slots;
        component[groups->slots] = c;
        own[groups->slots++] = nr_model_slot(model, c);
    }
    groups->link_slot = slot;
    groups->node_slot = slot + model->links;
    groups->component = component;
    groups->own = own;
    return NETREL_OK;
}

netrel_status nr_place_groups(netrel_context *context, nr_pool *pool, nr_model *model)
{
    const netrel_graph *graph = model->graph;
    const nr_members *given = &graph->members;
    int32_t count = graph->groups.count, links = graph->links.count;
    if (count == 0)
        return NETREL_OK;
    int32_t length = given->start[count];
    nr_groups *groups = NR_NEW(pool, nr_groups, 1);
    int32_t *start = NR_COPY(pool, int32_t, given->start, count + 1); /* it may outlive the graph */
    int32_t *slots = NR_RAW(pool, int32_t, length), *holders = NR_RAW(pool, int32_t, length);
    NR_TRY(nr_pool_check(context, pool));
    *groups = (nr_groups){count, model->slots - count, .members = {start, slots}};
    NR_TRY(place_ungrouped_slots(context, pool, model, groups));
    for (int32_t group = 0; group < count; group++)
        for (int32_t i = given->start[group]; i < given->start[group + 1]; i++) {
            int32_t c = given->items[i];
            slots[i] = c < links ? groups->link_slot[c] : groups->node_slot[c - links];
            holders[i] = group;
        }
    model->groups = groups;
    return nr_members_collect(context, pool, groups->slots, slots, holders, length,
                              &groups->holders);
}

nr_model nr_model_ungrouped(const nr_model *model, const double *p, const double *q)
{
    nr_model ungrouped = *model;
    ungrouped.groups = NULL;
    ungrouped.slots = model->groups->slots;
    ungrouped.link_slot = model->groups->link_slot;
    ungrouped.node_slot = model->groups->node_slot;
    ungrouped.component = model->groups->component;
    ungrouped.p = p;
    ungrouped.q = q;
    return ungrouped;
}

netrel_status nr_model_without_failed_groups(netrel_context *context, nr_pool *pool,
                                             const nr_model *model, nr_model *ungrouped)
{
    const nr_groups *groups = model->groups;
    double *p = NR_RAW(pool, double, groups->slots), *q = NR_RAW(pool, double, groups->slots);
    NR_TRY(nr_pool_check(context, pool));
    for (int32_t slot = 0; slot < groups->slots; slot++) {
        nr_chance chance = nr_model_chance(model, groups->own[slot]);
        p[slot] = chance.p;
        q[slot] = chance.q;
    }
    *ungrouped = nr_model_ungrouped(model, p, q);
    return NETREL_OK;
}

void nr_ungrouped_state(const nr_groups *groups, const uint8_t *up, uint8_t *ungrouped)
{
    const nr_members *members = &groups->members;
    for (int32_t slot = 0; slot < groups->slots; slot++)
        ungrouped[slot] = groups->own[slot] < 0 || up[groups->own[slot]];
    for (int32_t group = 0; group < groups->count; group++)
        if (!up[groups->first + group])
            for (int32_t i = members->start[group]; i < members->start[group + 1]; i++)
                ungrouped[members->items[i]] = 0;
}

netrel_status nr_need_independence(netrel_context *context, const nr_model *model, const char *what)
{
    return model->groups
               ? nr_fail(context, NETREL_ERROR_UNSUPPORTED, "%s cannot serve groups", what)
               : NETREL_OK;
}
