/* The graph that a plan leads to. */
#include "core/random.h"
#include "design/design.h"
#include "graph/assembly.h"
#include "graph/dependence/scenario_model.h"

uint64_t nr_shape_hash(const netrel_graph *graph)
{
    uint64_t hash = nr_mix((uint64_t)graph->nodes.count << 32 | (uint64_t)graph->links.count);
    for (int32_t i = 0; i < graph->links.count; i++)
        hash = nr_mix(hash + ((uint64_t)graph->from[i] << 32 | (uint64_t)graph->to[i]));
    return hash + (uint64_t)graph->groups.count;
}

/* `step_of` holds 1 + the step of each component, or 0. */
static bool plan_removes(const netrel_plan *plan, const int32_t *step_of, int32_t component)
{
    int32_t step = step_of[component];
    return step > 0 && plan->steps[step - 1].action == NETREL_ACTION_REMOVE;
}

static void set_planned_chance(const netrel_plan *plan, int32_t step, nr_part *part, int32_t index)
{
    if (step == 0 || (plan->floors && !nr_has_probability(part, index)))
        return;
    nr_chance chance = plan->floors ? nr_higher_chance((nr_chance){part->p[index], part->q[index]},
                                                       plan->floors[step - 1])
                                    : plan->chances[step - 1];
    part->p[index] = chance.p;
    part->q[index] = chance.q;
}

/* Lessens each loss until, with the component's own failures, it leaves the floor. A plan under
 * scenarios removes nothing, so the components keep their numbers. */
static void lessen_losses(const netrel_plan *plan, const int32_t *step_of, netrel_graph *graph)
{
    for (int32_t i = 0; i < graph->scenarios->loss_count; i++) {
        nr_loss *loss = &graph->scenarios->losses[i];
        int32_t node = loss->component - graph->links.count, step = step_of[loss->component];
        const nr_part *part = node < 0 ? &graph->links : &graph->nodes;
        int32_t index = node < 0 ? loss->component : node;
        if (step == 0)
            continue;
        nr_chance own = nr_has_probability(part, index)
                            ? (nr_chance){part->p[index], part->q[index]}
                            : (nr_chance){1, 0};
        nr_chance floor = plan->floors[step - 1];
        nr_chance most = {floor.p / own.p, nr_rise(floor, own) / own.p};
        loss->chance = nr_higher_chance(loss->chance, most);
    }
}

static netrel_status assemble_planned(netrel_context *context, const netrel_plan *plan,
                                      nr_assembly *work)
{
    const netrel_graph *graph = work->sources[0];
    int32_t links = graph->links.count;
    int32_t *step_of = NR_NEW(&work->pool, int32_t, netrel_graph_count(graph, NETREL_ALL_KINDS));
    NR_TRY(nr_assembly_start(context, work));
    for (int32_t i = 0; i < plan->count; i++)
        step_of[plan->steps[i].component] = i + 1;
    for (int32_t i = 0; i < links; i++)
        if (!plan_removes(plan, step_of, i) &&
            !plan_removes(plan, step_of, links + graph->from[i]) &&
            !plan_removes(plan, step_of, links + graph->to[i]))
            nr_assembly_add_link(work, (nr_part_origin){graph, i}, graph->from[i], graph->to[i]);
    NR_TRY(nr_assembly_build(context, work));
    for (int32_t i = 0; i < work->link_count; i++)
        set_planned_chance(plan, step_of[work->links[i].index], &work->graph->links, i);
    for (int32_t i = 0; i < work->node_count; i++)
        set_planned_chance(plan, step_of[links + i], &work->graph->nodes, i);
    for (int32_t i = 0; i < graph->groups.count; i++)
        set_planned_chance(plan, step_of[links + work->node_count + i], &work->graph->groups, i);
    if (plan->floors && graph->scenarios)
        lessen_losses(plan, step_of, work->graph);
    return NETREL_OK;
}

netrel_status netrel_plan_apply(netrel_context *context, const netrel_plan *plan,
                                const netrel_graph *graph, netrel_graph **result)
{
    NR_NEED(context, plan && graph && result);
    if (nr_shape_hash(graph) != plan->shape)
        return nr_fail(context, NETREL_ERROR_MISMATCH,
                       "the plan was made for a graph with other nodes, links or groups");
    nr_assembly work = {.pool = nr_pool_make(context), .sources = {graph}};
    return nr_assembly_finish(assemble_planned(context, plan, &work), &work, result);
}
