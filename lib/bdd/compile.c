/* A diagram from the sweep: each state is a node, and the branches between levels are kept. */
#include "bdd/builder.h"

#include "frontier/general_state.h"

#include <math.h>

/* The forecast may be this much too high, so only past that is it trusted to refuse. */
static const double forecast_slack = 4;

/* With few slots and many states, enumeration may be the cheaper. */
enum { MOST_SLOTS_TO_ENUMERATE = 64, STATES_WORTH_A_PROBE = 1000000 };

static const double enumeration_share = 0.02; /* as the forecast is highest when few slots fail */

/* NULL for NR_CLUSTERS, whose states are packed partitions. */
static const nr_tracker *tracker_of_rule(nr_rule rule)
{
    return rule == NR_REACH ? &nr_reach_tracker : rule == NR_LARGEST ? &nr_largest_tracker : NULL;
}

static netrel_status record_step(nr_walk *walk, const nr_step *step, nr_branches *branches)
{
    const nr_tracker *tracker = tracker_of_rule(walk->plan->rule);
    if (tracker)
        return nr_track_step(walk, tracker, step, branches);
    return nr_walk_step(walk, step, (nr_chance){1, step->slot >= 0}, branches);
}

/* Sends the branches that leave the last layer, or the root if there is none, through `onward`. */
static void redirect_branches(nr_diagram *diagram, const nr_branches *onward)
{
    if (diagram->layer_count == 0) {
        diagram->root = onward[diagram->root].high;
        return;
    }
    const nr_layer *layer = &diagram->layers[diagram->layer_count - 1];
    for (nr_branches *node = layer->nodes; node < layer->nodes + layer->count; node++)
        *node = (nr_branches){onward[node->low].high, onward[node->high].high};
}

/* A link that never fails has no layer: it only moves the branches of the one before. */
static netrel_status compile_perfect_step(nr_walk *walk, const nr_step *step, nr_layering *draft)
{
    nr_branches *onward = NR_RAW(walk->pool, nr_branches, NR_TO_STATE + walk->level.count);
    NR_TRY(nr_pool_check(walk->meter.context, walk->pool));
    onward[NR_TO_DOWN].high = NR_TO_DOWN;
    onward[NR_TO_UP].high = NR_TO_UP;
    NR_TRY(record_step(walk, step, onward + NR_TO_STATE));
    redirect_branches(draft->diagram, onward);
    nr_drop(walk->pool, onward);
    return NETREL_OK;
}

static netrel_status compile_step(nr_walk *walk, const nr_step *step, nr_layering *draft)
{
    if (step->slot < 0)
        return compile_perfect_step(walk, step, draft);
    nr_branches *nodes = NULL;
    NR_TRY(
        nr_layering_add_layer(walk->meter.context, draft, step->slot, walk->level.count, &nodes));
    return record_step(walk, step, nodes);
}

static netrel_status compile_steps(nr_walk *walk, nr_layering *draft)
{
    static const nr_branches restart[] = {{.high = NR_TO_DOWN}, {.high = NR_TO_STATE}};
    const nr_plan *plan = walk->plan;
    for (const nr_step *step = plan->steps; step < plan->steps + plan->step_count;) {
        NR_TRY(compile_step(walk, step, draft));
        step = tracker_of_rule(plan->rule) ? nr_track_run_end(plan, step) : step + 1;
        if (step[-1].restarts)
            redirect_branches(draft->diagram, restart);
    }
    return NETREL_OK;
}

/* The predicted work of a plan's sweep; infinite if its states cannot be held. */
static double sweep_work(const nr_plan *plan)
{
    const nr_tracker *tracker = tracker_of_rule(plan->rule);
    if (!tracker)
        return nr_plan_states(plan);
    bool fits = plan->width <= tracker->most_width && plan->threshold <= tracker->most_threshold;
    return fits ? NR_TRACKED_WORK * plan->states : INFINITY;
}

static netrel_status layer_by_sweep(netrel_context *context, const nr_plan *plan, double affordable,
                                    nr_layering *draft)
{
    nr_walk walk;
    NR_TRY(nr_walk_start(context, draft->pool, plan, affordable, 0, &walk));
    walk.meter.expected = sweep_work(plan);
    if (walk.meter.expected > forecast_slack * affordable)
        return nr_meter_refuse(&walk.meter);
    if (tracker_of_rule(plan->rule))
        NR_TRY(nr_track_start(&walk));
    draft->diagram->layer_count = 0;
    draft->diagram->root = plan->step_count > 0 ? NR_TO_STATE : !plan->hopeless;
    if (plan->step_count > 0)
        NR_TRY(compile_steps(&walk, draft));
    nr_walk_drop(&walk);
    return NETREL_OK;
}

static netrel_status layer_cheapest_way(netrel_context *context, const nr_model *model,
                                        double affordable, nr_layering *draft)
{
    nr_plan *plan = NULL;
    if (model->rule == NR_FLOW || model->rule == NR_FUNCTION)
        return nr_layering_by_enumeration(context, model, affordable, draft);
    NR_TRY(nr_plan_new(context, draft->pool, model, affordable, &plan));
    double work = sweep_work(plan);
    if (isinf(work))
        return nr_layering_by_enumeration(context, model, affordable, draft);
    if (work > STATES_WORTH_A_PROBE && model->slots <= MOST_SLOTS_TO_ENUMERATE) {
        double allowed = fmin(affordable, enumeration_share * work);
        netrel_status status = nr_layering_by_enumeration(context, model, allowed, draft);
        if (status != NETREL_ERROR_LIMIT)
            return status;
    }
    return layer_by_sweep(context, plan, affordable, draft);
}

netrel_status nr_diagram_compile(netrel_context *context, nr_pool *pool, const nr_model *model,
                                 double affordable, nr_diagram **diagram)
{
    nr_pool own = nr_pool_make(context);
    nr_layering draft;
    netrel_status status = nr_layering_start(context, &own, model->slots, &draft);
    if (status == NETREL_OK)
        status = layer_cheapest_way(context, model, affordable, &draft);
    if (status == NETREL_OK)
        status = nr_layering_reduce(context, &draft);
    if (status == NETREL_OK)
        status = nr_layering_export(context, &draft, pool, diagram);
    nr_pool_release(&own);
    return status;
}
