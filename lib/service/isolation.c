/* The two stages of a fault, from three ordinary runs on segment models.
 *
 * A consumer is served with the probability R S / T. In R, segments are down for their repair
 * times. In S, all out to the automatic devices is down for the switching time, and in T only the
 * segments are. So S / T is the chance that the first stage cuts off nobody more. */
#include "service/isolation.h"

#include "evaluate/service.h"
#include "graph/dependence/scenario_model.h"
#include "graph/dependence/segment_model.h"
#include "graph/search/unreached.h"

#include <math.h>

enum { RUN_R, RUN_S, RUN_T, STAGE_RUNS };

typedef struct stage_run {
    nr_segment_model contracted;
    nr_service_values values;
    double *slopes; /* by plain slot: the derivative of its segment's q by its own */
} stage_run;

typedef struct isolation_work {
    nr_pool *pool;
    const nr_repairable *network;
    double switching;
    int32_t count; /* of runs: 1 without a switching time */
    stage_run runs[STAGE_RUNS];
} isolation_work;

/* The chance that a component is not in the stage of this run, and that it is. */
static nr_chance chance_in_run(const isolation_work *work, int32_t run, int32_t slot)
{
    const nr_repairable *network = work->network;
    nr_chance own = nr_model_chance(&network->model, slot);
    if (run == RUN_R || !network->cycles || network->mttr[slot] <= work->switching)
        return own;
    return (nr_chance){
        fmin(own.p + network->cycles[slot] * (network->mttr[slot] - work->switching), 1),
        network->cycles[slot] * work->switching};
}

/* A segment fails when a member does while all the others work. */
static netrel_status prepare_stage_run(netrel_context *context, isolation_work *work, int32_t index)
{
    const nr_repairable *network = work->network;
    stage_run *run = &work->runs[index];
    nr_model *model = &run->contracted.model;
    size_t count = (size_t)model->slots;
    double *p = NR_NEW(work->pool, double, 4 * count);
    run->slopes = NR_RAW(work->pool, double, network->model.slots);
    run->values.consumers = NR_NEW(work->pool, nr_consumer_value, model->consumer_count);
    NR_TRY(nr_pool_check(context, work->pool));
    double *q = p + count, *rates = q + count, *later = rates + count;
    for (size_t segment = 0; segment < count; segment++)
        p[segment] = later[segment] = 1;
    for (int32_t slot = 0; slot < network->model.slots; slot++) {
        int32_t segment = run->contracted.slot[slot];
        nr_chance both =
            nr_series((nr_chance){p[segment], q[segment]}, chance_in_run(work, index, slot));
        run->slopes[slot] = p[segment];
        p[segment] = both.p;
        q[segment] = fmin(both.q, 1);
    }
    for (int32_t slot = network->model.slots - 1; slot >= 0; slot--) {
        int32_t segment = run->contracted.slot[slot];
        run->slopes[slot] *= later[segment];
        later[segment] *= chance_in_run(work, index, slot).p;
        rates[segment] += network->cycles ? network->cycles[slot] * run->slopes[slot] : 0;
        if (index != RUN_R && network->mttr[slot] > work->switching)
            run->slopes[slot] *= work->switching / network->mttr[slot];
    }
    model->p = p;
    model->q = q;
    run->values.rates = network->cycles ? rates : NULL;
    return NETREL_OK;
}

static const nr_consumer_value *value_in_run(const isolation_work *work, int32_t run,
                                             int32_t consumer)
{
    return &work->runs[run].values.consumers[work->runs[run].contracted.consumer[consumer]];
}

/* The derivative of R S / T by one of the three. None is more than 1 in size. */
static double run_factor(const isolation_work *work, int32_t run, int32_t consumer)
{
    double t = value_in_run(work, RUN_T, consumer)->chance.p;
    double s_share = t > 0 ? fmin(value_in_run(work, RUN_S, consumer)->chance.p / t, 1) : 0;
    double r_share = t > 0 ? fmin(value_in_run(work, RUN_R, consumer)->chance.p / t, 1) : 0;
    return run == RUN_R ? s_share : run == RUN_S ? r_share : -r_share * s_share;
}

/* Adds a run's error bar to that of the whole, as if they were fully correlated. */
static void add_stage_bar(nr_error_bar *bar, int32_t run, double value, double error,
                          nr_interval interval)
{
    double below = fmax(value - interval.low, 0), above = fmax(interval.high - value, 0);
    bar->error += error;
    bar->below += error == 0 ? 0 : run == RUN_T ? above : below;
    bar->above += error == 0 ? 0 : run == RUN_T ? below : above;
}

static nr_consumer_value combine_stage_values(const isolation_work *work, int32_t consumer)
{
    nr_chance repair = value_in_run(work, RUN_R, consumer)->chance;
    double more = fmax(nr_rise(value_in_run(work, RUN_S, consumer)->chance,
                               value_in_run(work, RUN_T, consumer)->chance),
                       0);
    nr_consumer_value whole = {
        .chance = {repair.p * run_factor(work, RUN_R, consumer),
                   fmin(repair.q + run_factor(work, RUN_S, consumer) * more, 1)}};
    nr_error_bar bar = {0};
    for (int32_t run = 0; run < STAGE_RUNS; run++) {
        const nr_consumer_value *part = value_in_run(work, run, consumer);
        add_stage_bar(&bar, run, part->chance.q, part->std_error,
                      (nr_interval){part->low, part->high});
        whole.frequency += run_factor(work, run, consumer) * part->frequency;
        whole.frequency_error += part->frequency_error;
    }
    whole.frequency = fmax(whole.frequency, 0);
    whole.std_error = bar.error;
    whole.low = fmax(whole.chance.q - bar.below, 0);
    whole.high = fmin(whole.chance.q + bar.above, 1);
    return whole;
}

static void combine_stage_totals(const isolation_work *work, nr_chance chance, double frequency,
                                 nr_service_values *values)
{
    netrel_estimate *total = &values->total.estimate;
    nr_error_bar bar = {0}, rate_bar = {0};
    *total = nr_estimate_exact(NETREL_METHOD_EXACT, chance);
    for (int32_t run = 0; run < STAGE_RUNS; run++) {
        const netrel_estimate *part = &work->runs[run].values.total.estimate;
        const netrel_quantity *rate = &work->runs[run].values.frequency;
        nr_estimate_note_origin(total, part, !part->exact && part->std_error >= bar.error);
        add_stage_bar(&bar, run, part->unreliability, part->std_error,
                      (nr_interval){part->low, part->high});
        add_stage_bar(&rate_bar, run, rate->value, rate->std_error,
                      (nr_interval){rate->low, rate->high});
    }
    values->frequency = nr_quantity_like(total, frequency);
    if (total->exact)
        return;
    const netrel_estimate *repair = &work->runs[RUN_R].values.total.estimate;
    total->std_error = bar.error;
    total->low = fmax(chance.q - bar.below, 0);
    total->high = fmin(chance.q + bar.above, 1);
    total->lower_bound = repair->lower_bound;
    total->upper_bound =
        fmin(repair->upper_bound + work->runs[RUN_S].values.total.estimate.upper_bound, 1);
    values->frequency.exact = 0;
    values->frequency.std_error = rate_bar.error;
    values->frequency.low = fmax(frequency - rate_bar.below, 0);
    values->frequency.high = frequency + rate_bar.above;
}

static void combine_stages(const isolation_work *work, nr_service_values *values)
{
    const nr_model *plain = &work->network->model;
    nr_chance chance = {0, 0};
    double frequency = 0;
    for (int32_t i = 0; i < plain->consumer_count; i++) {
        nr_consumer_value value =
            work->count == 1 ? *value_in_run(work, RUN_R, i) : combine_stage_values(work, i);
        chance.p = fmin(chance.p + plain->consumers[i].weight * value.chance.p, 1);
        chance.q = fmin(chance.q + plain->consumers[i].weight * value.chance.q, 1);
        frequency += plain->consumers[i].weight * value.frequency;
        if (values->consumers)
            values->consumers[i] = value;
    }
    values->total.estimate = work->runs[RUN_R].values.total.estimate;
    values->frequency = work->runs[RUN_R].values.frequency;
    if (work->count > 1)
        combine_stage_totals(work, chance, frequency, values);
}

/* By the chain rule, a run counts with each consumer's weight times its factor. */
static netrel_status add_stage_gradient(const nr_budget *budget, const isolation_work *work,
                                        int32_t index, nr_gradient *gradient)
{
    const nr_model *plain = &work->network->model;
    const stage_run *run = &work->runs[index];
    nr_model model = run->contracted.model;
    nr_service_values values = {0};
    nr_consumer *consumers =
        NR_COPY(work->pool, nr_consumer, model.consumers, model.consumer_count);
    NR_TRY(nr_gradient_init(budget->context, work->pool, model.slots, &values.total));
    for (int32_t i = 0; i < model.consumer_count; i++)
        consumers[i].weight = 0;
    for (int32_t i = 0; i < plain->consumer_count; i++)
        consumers[run->contracted.consumer[i]].weight +=
            plain->consumers[i].weight * (work->count == 1 ? 1 : fabs(run_factor(work, index, i)));
    model.consumers = consumers;
    NR_TRY(nr_evaluate_service(budget, &model, &values));
    for (int32_t slot = 0; slot < plain->slots; slot++) {
        int32_t segment = run->contracted.slot[slot];
        double part = run->slopes[slot] * values.total.birnbaum[segment];
        gradient->birnbaum[slot] =
            fmax(gradient->birnbaum[slot] + (index == RUN_T ? -part : part), 0);
        gradient->std_error[slot] += run->slopes[slot] * values.total.std_error[segment];
        gradient->q_if_up[slot] =
            fmax(gradient->estimate.unreliability - plain->q[slot] * gradient->birnbaum[slot], 0);
    }
    if (gradient->estimate.exact && !values.total.estimate.exact)
        nr_estimate_note_origin(&gradient->estimate, &values.total.estimate, true);
    return NETREL_OK;
}

/* With a first stage, a consumer that only a standby link reaches is never served. */
static netrel_status warn_of_unfed_consumers(const nr_budget *budget, const isolation_work *work)
{
    nr_model normal = work->network->model;
    int32_t *to = NR_COPY(work->pool, int32_t, normal.to, normal.links);
    NR_TRY(nr_pool_check(budget->context, work->pool));
    for (int32_t link = 0; work->count > 1 && link < normal.graph->links.count; link++)
        if (work->runs[RUN_R].contracted.segments.is_standby[link])
            to[link] = normal.from[link];
    normal.to = to;
    return nr_warn_of_unreached(budget, &normal);
}

netrel_status nr_evaluate_isolation(const nr_budget *budget, const netrel_graph *graph,
                                    const nr_repairable *network, nr_service_values *values)
{
    netrel_context *context = budget->context;
    NR_SCRATCH_POOL pool = nr_pool_make(context);
    isolation_work work = {&pool, network, graph->switching,
                           .count = graph->switching > 0 ? STAGE_RUNS : 1};
    int32_t turns = values->total.birnbaum ? 2 * work.count : work.count;
    NR_TRY(nr_segment_model_build(context, &pool, graph, &network->model, NR_UNTIL_REPAIR,
                                  &work.runs[RUN_R].contracted));
    work.runs[RUN_T].contracted = work.runs[RUN_R].contracted;
    if (work.count > 1)
        NR_TRY(nr_segment_model_build(context, &pool, graph, &network->model, NR_UNTIL_SWITCHING,
                                      &work.runs[RUN_S].contracted));
    NR_TRY(warn_of_unfed_consumers(budget, &work));
    for (int32_t run = 0; run < work.count; run++) {
        nr_budget share = turns > 1 ? nr_budget_split(budget, run, turns) : *budget;
        NR_TRY(prepare_stage_run(context, &work, run));
        NR_TRY(
            nr_evaluate_service(&share, &work.runs[run].contracted.model, &work.runs[run].values));
    }
    combine_stages(&work, values);
    for (int32_t turn = work.count; values->total.birnbaum && turn < turns; turn++) {
        nr_budget share = nr_budget_split(budget, turn, turns);
        NR_TRY(add_stage_gradient(&share, &work, turn - work.count, &values->total));
    }
    return NETREL_OK;
}

netrel_status nr_set_devices_aside(netrel_context *context, nr_pool *pool,
                                   const netrel_criterion *criterion, const netrel_graph **graph)
{
    if (criterion->rule != NETREL_RULE_SERVICE || criterion->sources.count == 0)
        return nr_fail(context, NETREL_ERROR_UNSUPPORTED,
                       "devices need the service criterion, with sources");
    NR_TRY(nr_refuse_scenarios(context, *graph, "an analysis with devices"));
    NR_TRY(nr_refuse_groups(context, *graph, "an analysis with devices"));
    netrel_graph *view = NR_COPY(pool, netrel_graph, *graph, 1);
    NR_TRY(nr_pool_check(context, pool));
    view->devices = NULL;
    *graph = view;
    return NETREL_OK;
}

netrel_status nr_served_network_build(netrel_context *context, nr_pool *pool,
                                      const netrel_graph *graph, const netrel_criterion *criterion,
                                      nr_repair_rows rows, nr_repairable *network)
{
    *network = (nr_repairable){.cycles = NULL};
    if (graph->devices)
        NR_TRY(nr_set_devices_aside(context, pool, criterion, &graph));
    if (criterion->rule != NETREL_RULE_SERVICE)
        return nr_fail(context, NETREL_ERROR_ARGUMENT,
                       "only a criterion of NETREL_RULE_SERVICE has consumers");
    bool has_rows = rows.mtbf || rows.mttr || rows.count != 0;
    if (!has_rows && graph->switching > 0)
        return nr_fail(context, NETREL_ERROR_ARGUMENT,
                       "a switching time needs mean up and repair times for all that can fail");
    if (!has_rows)
        return nr_model_under_scenarios(context, pool, graph, criterion, 0, &network->model);
    if (!rows.mtbf || !rows.mttr)
        return nr_fail(context, NETREL_ERROR_ARGUMENT,
                       "give both mean up and repair times, or NULL for both and 0 rows");
    NR_TRY(nr_refuse_scenarios(context, graph, "service with repair times"));
    return nr_repairable_build(context, pool, graph, criterion, 0, rows, network);
}
