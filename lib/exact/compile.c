/* A diagram from the sweep: each state is a node, and the branches between levels are kept. */
#include "exact/layering.h"

#include "exact/walk.h"

/* The forecast may be this much too high, so only past that is it trusted to refuse. */
static const double forecast_slack = 8;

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
    NR_TRY(nr_walk_step(walk, step, (nr_chance){1, 0}, onward + NR_TO_STATE));
    redirect_branches(draft->diagram, onward);
    nr_drop(walk->pool, onward);
    return NETREL_OK;
}

static netrel_status compile_step(nr_walk *walk, const nr_step *step, nr_layering *draft)
{
    static const nr_branches restart[] = {{.high = NR_TO_DOWN}, {.high = NR_TO_STATE}};
    nr_branches *nodes = NULL;
    if (step->slot < 0) {
        NR_TRY(compile_perfect_step(walk, step, draft));
    } else {
        NR_TRY(nr_layering_add_layer(walk->meter.context, draft, step->slot, walk->level.count,
                                     &nodes));
        NR_TRY(nr_walk_step(walk, step, (nr_chance){0.5, 0.5}, nodes));
    }
    if (step->restarts)
        redirect_branches(draft->diagram, restart);
    return NETREL_OK;
}

netrel_status nr_layering_by_sweep(netrel_context *context, const nr_model *model,
                                   double affordable, nr_layering *draft)
{
    nr_plan *plan = NULL;
    nr_walk walk;
    NR_TRY(nr_plan_new(context, draft->pool, model, affordable, &plan));
    NR_TRY(nr_walk_start(context, draft->pool, plan, affordable, 0, &walk));
    if (plan->states > forecast_slack * affordable)
        return nr_meter_refuse(&walk.meter);
    draft->diagram->root = plan->step_count > 0 ? NR_TO_STATE : !plan->hopeless;
    for (int32_t i = 0; i < plan->step_count; i++)
        NR_TRY(compile_step(&walk, &plan->steps[i], draft));
    nr_walk_drop(&walk);
    nr_drop(draft->pool, plan->steps);
    nr_drop(draft->pool, plan);
    return NETREL_OK;
}

netrel_status nr_diagram_compile(netrel_context *context, nr_pool *pool, const nr_model *model,
                                 double affordable, nr_diagram **diagram)
{
    nr_pool own = nr_pool_make(context);
    nr_layering draft;
    netrel_status status = nr_layering_start(context, &own, model->slots, &draft);
    if (status == NETREL_OK)
        status = (model->rule == NR_CLUSTERS ? nr_layering_by_sweep : nr_layering_by_enumeration)(
            context, model, affordable, &draft);
    if (status == NETREL_OK)
        status = nr_layering_reduce(context, &draft);
    if (status == NETREL_OK)
        status = nr_layering_export(context, &draft, pool, diagram);
    nr_pool_release(&own);
    return status;
}
