/* A diagram from the sweep: each state is a node, and the branches between tables are kept. */
#include "bdd/builder.h"

#include "frontier/general_state.h"
#include "graph/dependence/group_model.h"

#include <math.h>

/* The prediction may be this much too high, so only past that is it trusted to refuse. */
static const double prediction_slack = 4;

/* With few slots and many states, enumeration may be the cheaper. */
enum { MOST_SLOTS_TO_ENUMERATE = 64, STATES_WORTH_A_PROBE = 1000000 };

static const double enumeration_share = 0.02; /* as the prediction is highest when few slots fail */

/* NULL for NR_CLUSTERS, whose states are packed partitions. */
static const nr_state_spec *spec_of_rule(nr_rule rule)
{
    return rule == NR_REACH ? &nr_reach_spec : rule == NR_LARGEST ? &nr_largest_spec : NULL;
}

static netrel_status record_step(nr_sweep *sweep, const nr_step *step, nr_branches *branches)
{
    const nr_state_spec *spec = spec_of_rule(sweep->schedule->rule);
    if (spec)
        return nr_general_step(sweep, spec, step, branches);
    return nr_sweep_step(sweep, step, (nr_chance){1, step->slot >= 0}, branches);
}

/* A link that never fails has no layer: it only moves the branches of the one before. */
static netrel_status compile_perfect_step(nr_sweep *sweep, const nr_step *step,
                                          nr_bdd_builder *builder)
{
    nr_branches *onward = NR_RAW(sweep->pool, nr_branches, NR_TO_STATE + sweep->table.count);
    NR_TRY(nr_pool_check(sweep->limit.budget->context, sweep->pool));
    onward[NR_TO_DOWN].high = NR_TO_DOWN;
    onward[NR_TO_UP].high = NR_TO_UP;
    NR_TRY(record_step(sweep, step, onward + NR_TO_STATE));
    nr_bdd_redirect(builder->diagram, onward);
    nr_drop(sweep->pool, onward);
    return NETREL_OK;
}

static netrel_status compile_step(nr_sweep *sweep, const nr_step *step, nr_bdd_builder *builder)
{
    if (step->slot < 0)
        return compile_perfect_step(sweep, step, builder);
    nr_branches *nodes = NULL;
    NR_TRY(nr_bdd_add_layer(sweep->limit.budget->context, builder, step->slot, sweep->table.count,
                            &nodes));
    return record_step(sweep, step, nodes);
}

static netrel_status compile_steps(nr_sweep *sweep, nr_bdd_builder *builder)
{
    static const nr_branches restart[] = {{.high = NR_TO_DOWN}, {.high = NR_TO_STATE}};
    const nr_schedule *schedule = sweep->schedule;
    for (const nr_step *step = schedule->steps; step < schedule->steps + schedule->step_count;) {
        NR_TRY(compile_step(sweep, step, builder));
        step = spec_of_rule(schedule->rule) ? nr_general_run_end(schedule, step) : step + 1;
        if (step[-1].restarts)
            nr_bdd_redirect(builder->diagram, restart);
    }
    return NETREL_OK;
}

/* The predicted work of a schedule's sweep; infinite if its states cannot be held. */
static double sweep_work(const nr_schedule *schedule)
{
    const nr_state_spec *spec = spec_of_rule(schedule->rule);
    if (!spec)
        return schedule->states;
    bool fits = schedule->width <= spec->most_width && schedule->threshold <= spec->most_threshold;
    return fits ? NR_GENERAL_STATE_WORK * schedule->states : INFINITY;
}

static netrel_status layer_by_sweep(const nr_budget *budget, const nr_schedule *schedule,
                                    double affordable, nr_bdd_builder *builder)
{
    nr_sweep sweep;
    NR_TRY(nr_sweep_start(budget, builder->pool, schedule, affordable, 0, &sweep));
    sweep.limit.expected = sweep_work(schedule);
    if (sweep.limit.expected > prediction_slack * affordable)
        return nr_work_refuse(&sweep.limit);
    if (spec_of_rule(schedule->rule))
        NR_TRY(nr_general_start(&sweep));
    builder->diagram->layer_count = 0;
    builder->diagram->root = schedule->step_count > 0 ? NR_TO_STATE : !schedule->always_down;
    if (schedule->step_count > 0)
        NR_TRY(compile_steps(&sweep, builder));
    nr_sweep_drop(&sweep);
    return NETREL_OK;
}

static netrel_status layer_cheapest_way(const nr_budget *budget, const nr_model *model,
                                        const nr_members *holders, double affordable,
                                        nr_bdd_builder *builder)
{
    nr_schedule *schedule = NULL;
    if (model->rule == NR_FLOW || model->rule == NR_FUNCTION)
        return nr_bdd_by_enumeration(budget, model, affordable, builder);
    NR_TRY(nr_schedule_for_groups(budget, builder->pool, model, holders, affordable, &schedule));
    double work = sweep_work(schedule);
    if (isinf(work))
        return nr_bdd_by_enumeration(budget, model, affordable, builder);
    if (work > STATES_WORTH_A_PROBE && model->slots <= MOST_SLOTS_TO_ENUMERATE) {
        double allowed = fmin(affordable, enumeration_share * work);
        netrel_status status = nr_bdd_by_enumeration(budget, model, allowed, builder);
        if (status != NETREL_ERROR_LIMIT)
            return status;
    }
    return layer_by_sweep(budget, schedule, affordable, builder);
}

static netrel_status layer_with_groups(const nr_budget *budget, const nr_model *model,
                                       double affordable, nr_bdd_builder *builder)
{
    NR_SCRATCH_POOL pool = nr_pool_make(budget->context);
    nr_model ungrouped = nr_model_ungrouped(model, NULL, NULL);
    nr_bdd_builder inner;
    NR_TRY(nr_bdd_start(budget->context, &pool, ungrouped.slots, &inner));
    NR_TRY(layer_cheapest_way(budget, &ungrouped, &model->groups->holders, affordable, &inner));
    NR_TRY(nr_bdd_reduce(budget, &inner));
    return nr_bdd_add_groups(budget, inner.diagram, model->groups, affordable, builder);
}

netrel_status nr_diagram_compile(const nr_budget *budget, nr_pool *pool, const nr_model *model,
                                 double affordable, nr_diagram **diagram)
{
    NR_SCRATCH_POOL own = nr_pool_make(budget->context);
    nr_bdd_builder builder;
    NR_TRY(nr_bdd_start(budget->context, &own, model->slots, &builder));
    NR_TRY(model->groups ? layer_with_groups(budget, model, affordable, &builder)
                         : layer_cheapest_way(budget, model, NULL, affordable, &builder));
    NR_TRY(nr_bdd_reduce(budget, &builder));
    return nr_bdd_export(budget->context, &builder, pool, diagram);
}
