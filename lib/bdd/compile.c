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
static const nr_state_spec *tracker_of_rule(nr_rule rule)
{
    return rule == NR_REACH ? &nr_reach_spec : rule == NR_LARGEST ? &nr_largest_spec : NULL;
}

static netrel_status record_step(nr_sweep *walk, const nr_step *step, nr_branches *branches)
{
    const nr_state_spec *tracker = tracker_of_rule(walk->schedule->rule);
    if (tracker)
        return nr_general_step(walk, tracker, step, branches);
    return nr_sweep_step(walk, step, (nr_chance){1, step->slot >= 0}, branches);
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
static netrel_status compile_perfect_step(nr_sweep *walk, const nr_step *step,
                                          nr_bdd_builder *draft)
{
    nr_branches *onward = NR_RAW(walk->pool, nr_branches, NR_TO_STATE + walk->level.count);
    NR_TRY(nr_pool_check(walk->meter.budget->context, walk->pool));
    onward[NR_TO_DOWN].high = NR_TO_DOWN;
    onward[NR_TO_UP].high = NR_TO_UP;
    NR_TRY(record_step(walk, step, onward + NR_TO_STATE));
    redirect_branches(draft->diagram, onward);
    nr_drop(walk->pool, onward);
    return NETREL_OK;
}

static netrel_status compile_step(nr_sweep *walk, const nr_step *step, nr_bdd_builder *draft)
{
    if (step->slot < 0)
        return compile_perfect_step(walk, step, draft);
    nr_branches *nodes = NULL;
    NR_TRY(nr_bdd_add_layer(walk->meter.budget->context, draft, step->slot, walk->level.count,
                            &nodes));
    return record_step(walk, step, nodes);
}

static netrel_status compile_steps(nr_sweep *walk, nr_bdd_builder *draft)
{
    static const nr_branches restart[] = {{.high = NR_TO_DOWN}, {.high = NR_TO_STATE}};
    const nr_schedule *schedule = walk->schedule;
    for (const nr_step *step = schedule->steps; step < schedule->steps + schedule->step_count;) {
        NR_TRY(compile_step(walk, step, draft));
        step = tracker_of_rule(schedule->rule) ? nr_general_run_end(schedule, step) : step + 1;
        if (step[-1].restarts)
            redirect_branches(draft->diagram, restart);
    }
    return NETREL_OK;
}

/* The predicted work of a plan's sweep; infinite if its states cannot be held. */
static double sweep_work(const nr_schedule *schedule)
{
    const nr_state_spec *tracker = tracker_of_rule(schedule->rule);
    if (!tracker)
        return schedule->states;
    bool fits =
        schedule->width <= tracker->most_width && schedule->threshold <= tracker->most_threshold;
    return fits ? NR_GENERAL_STATE_WORK * schedule->states : INFINITY;
}

static netrel_status layer_by_sweep(const nr_budget *budget, const nr_schedule *schedule,
                                    double affordable, nr_bdd_builder *draft)
{
    nr_sweep walk;
    NR_TRY(nr_sweep_start(budget, draft->pool, schedule, affordable, 0, &walk));
    walk.meter.expected = sweep_work(schedule);
    if (walk.meter.expected > forecast_slack * affordable)
        return nr_work_refuse(&walk.meter);
    if (tracker_of_rule(schedule->rule))
        NR_TRY(nr_general_start(&walk));
    draft->diagram->layer_count = 0;
    draft->diagram->root = schedule->step_count > 0 ? NR_TO_STATE : !schedule->always_down;
    if (schedule->step_count > 0)
        NR_TRY(compile_steps(&walk, draft));
    nr_sweep_drop(&walk);
    return NETREL_OK;
}

static netrel_status layer_cheapest_way(const nr_budget *budget, const nr_model *model,
                                        double affordable, nr_bdd_builder *draft)
{
    nr_schedule *schedule = NULL;
    if (model->rule == NR_FLOW || model->rule == NR_FUNCTION)
        return nr_bdd_by_enumeration(budget, model, affordable, draft);
    NR_TRY(nr_schedule_new(budget, draft->pool, model, affordable, &schedule));
    double work = sweep_work(schedule);
    if (isinf(work))
        return nr_bdd_by_enumeration(budget, model, affordable, draft);
    if (work > STATES_WORTH_A_PROBE && model->slots <= MOST_SLOTS_TO_ENUMERATE) {
        double allowed = fmin(affordable, enumeration_share * work);
        netrel_status status = nr_bdd_by_enumeration(budget, model, allowed, draft);
        if (status != NETREL_ERROR_LIMIT)
            return status;
    }
    return layer_by_sweep(budget, schedule, affordable, draft);
}

netrel_status nr_diagram_compile(const nr_budget *budget, nr_pool *pool, const nr_model *model,
                                 double affordable, nr_diagram **diagram)
{
    NR_SCRATCH_POOL own = nr_pool_make(budget->context);
    nr_bdd_builder draft;
    NR_TRY(nr_bdd_start(budget->context, &own, model->slots, &draft));
    NR_TRY(layer_cheapest_way(budget, model, affordable, &draft));
    NR_TRY(nr_bdd_reduce(budget, &draft));
    return nr_bdd_export(budget->context, &draft, pool, diagram);
}
