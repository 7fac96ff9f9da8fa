#include "design/segment_design.h"

#include "graph/dependence/segment_model.h"
#include "graph/search/unreached.h"
#include "service/isolation.h"

static netrel_status check_segment_design(netrel_context *context, const netrel_design *given)
{
    if (given->graph->switching > 0)
        return nr_fail(context, NETREL_ERROR_UNSUPPORTED,
                       "a plan cannot serve a switching time; without one, it counts the hours of "
                       "repair alone");
    if (given->removals > 0 || given->pair_count > 0)
        return nr_refuse_devices(context, given->graph, "a plan with removals or pairs");
    return NETREL_OK;
}

/* The links or nodes that make up the segment of a slot of the plain model. */
static int32_t segment_parts(const nr_segment_model *contracted, int32_t slot,
                             const int32_t **parts)
{
    const netrel_graph *graph = contracted->model.graph;
    *parts = &contracted->model.component[contracted->slot[slot]];
    int32_t group = **parts - netrel_graph_count(graph, NETREL_BOTH);
    if (group < 0)
        return 1;
    *parts = graph->members.items + graph->members.start[group];
    return netrel_graph_count_members(graph, group);
}

static netrel_status group_by_fault(netrel_context *context, const nr_model *plain,
                                    const nr_segment_model *contracted, netrel_graph *graph)
{
    NR_SCRATCH_POOL pool = nr_pool_make(context);
    const int32_t *parts = NULL;
    double room = 0;
    for (int32_t slot = 0; slot < plain->slots; slot++)
        room += segment_parts(contracted, slot, &parts);
    if (room > NR_MAX_SIZE)
        return nr_fail(context, NETREL_ERROR_LIMIT,
                       "the segments hold too many one-way links for a plan");
    int32_t *groups = NR_RAW(&pool, int32_t, room), *members = NR_RAW(&pool, int32_t, room);
    int32_t length = 0;
    NR_TRY(nr_pool_check(context, &pool));
    for (int32_t slot = 0; slot < plain->slots; slot++)
        for (int32_t i = 0, count = segment_parts(contracted, slot, &parts); i < count; i++) {
            groups[length] = slot;
            members[length++] = parts[i];
        }
    NR_TRY(netrel_graph_set_groups(context, graph, plain->slots, groups, members, length));
    graph->is_contracted = true;
    return netrel_graph_set_probabilities(context, graph, NETREL_GROUPS, NULL, plain->p, plain->q,
                                          plain->slots);
}

netrel_status nr_segment_design_build(const nr_budget *budget, nr_pool *pool,
                                      const netrel_design *given, nr_segment_design *restated)
{
    netrel_context *context = budget->context;
    const netrel_graph *view = given->graph;
    netrel_design *design = &restated->design;
    nr_model plain;
    nr_segment_model contracted;
    NR_TRY(check_segment_design(context, given));
    NR_TRY(nr_set_devices_aside(context, pool, &given->criterion, &view));
    NR_TRY(nr_model_at_level(context, pool, view, &given->criterion, given->level, &plain));
    NR_TRY(nr_warn_of_unreached(budget, &plain));
    NR_TRY(
        nr_segment_model_build(context, pool, given->graph, &plain, NR_UNTIL_REPAIR, &contracted));
    *restated = (nr_segment_design){
        {.criterion = contracted.criterion, .strategy = given->strategy, .step = given->step},
        plain.component};
    NR_TRY(netrel_graph_copy(context, contracted.model.graph, &design->graph));
    netrel_status status = group_by_fault(context, &plain, &contracted, design->graph);
    nr_pool_adopt(pool, &design->graph->pool);
    NR_TRY(status);
    int32_t first = netrel_graph_count(design->graph, NETREL_BOTH);
    design->candidates = NR_NEW(pool, nr_candidate, first + plain.slots);
    NR_TRY(nr_pool_check(context, pool));
    for (int32_t slot = 0; slot < plain.slots; slot++) {
        /* Until it is built, it would count as failed and keep its segment down. */
        if (plain.p[slot] == 0)
            return nr_refuse_devices(context, given->graph, "a plan with new links");
        design->candidates[first + slot] = given->candidates[plain.component[slot]];
    }
    return NETREL_OK;
}

void nr_segment_plan_restore(const nr_segment_design *restated, const netrel_graph *graph,
                             netrel_plan *plan)
{
    int32_t first = netrel_graph_count(restated->design.graph, NETREL_BOTH);
    plan->shape = nr_shape_hash(graph);
    for (int32_t i = 0; i < plan->count; i++)
        plan->steps[i].component = restated->components[plan->steps[i].component - first];
}
