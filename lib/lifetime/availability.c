/* The stationary behaviour of a repairable network. */
#include "core/number.h"
#include "evaluate/many_probabilities.h"
#include "graph/component_rows.h"
#include "lifetime/repair.h"

#include <netrel/availability.h>

#include <math.h>

/* The arguments of either call. A duration of 0 asks for no simulation. */
typedef struct repair_request {
    const netrel_graph *graph;
    const netrel_criterion *criterion;
    int32_t level, rows;
    const double *mtbf, *mttr;
    double duration;
} repair_request;

static netrel_status check_repair_row(netrel_context *context, const void *data, int32_t row,
                                      bool *filled)
{
    const repair_request *request = data;
    double up = request->mtbf[row], down = request->mttr[row];
    *filled = !isnan(up) || !isnan(down);
    if (*filled && !(up >= 1e-290))
        return nr_fail(context, NETREL_ERROR_ARGUMENT,
                       "the mean up time (MTBF) is %s; it must be more than 0",
                       isnan(up) ? "missing" : NR_REAL(up));
    if (*filled && !(isfinite(down) && down >= 0))
        return nr_fail(context, NETREL_ERROR_ARGUMENT,
                       "the mean repair time (MTTR) is %s; it must be finite and not negative",
                       isnan(down) ? "missing" : NR_REAL(down));
    return NETREL_OK;
}

static netrel_status build_repairable(netrel_context *context, nr_pool *pool,
                                      const repair_request *request, nr_repairable *network)
{
    nr_component_rows rows = {request->rows, request, "mean up and repair times", check_repair_row};
    nr_model *model = &network->model;
    NR_TRY(nr_model_by_rows(context, pool, request->graph, request->criterion, request->level,
                            &rows, model));
    size_t n = (size_t)model->slots;
    double *p = NR_RAW(pool, double, 5 * n);
    NR_TRY(nr_pool_check(context, pool));
    double *q = p + n, *mtbf = q + n, *mttr = mtbf + n, *cycles = mttr + n;
    for (int32_t slot = 0; slot < model->slots; slot++) {
        int32_t row = nr_row_of_slot(model, request->rows, slot);
        mtbf[slot] = request->mtbf[row];
        mttr[slot] = request->mttr[row];
        p[slot] = 1 / (1 + mttr[slot] / mtbf[slot]);
        q[slot] = mttr[slot] > 0 ? 1 / (1 + mtbf[slot] / mttr[slot]) : 0;
        cycles[slot] = 1 / (mtbf[slot] + mttr[slot]);
    }
    model->p = p;
    model->q = q;
    network->mtbf = mtbf;
    network->mttr = mttr;
    network->cycles = cycles;
    return NETREL_OK;
}

static double outage_ratio(double down, double frequency)
{
    return down > 0 ? down / frequency : 0;
}

netrel_quantity nr_mean_outage(const nr_repairable *network, const nr_repair_measures *measures)
{
    const netrel_estimate *availability = &measures->availability;
    const netrel_quantity *rate = &measures->frequency;
    netrel_quantity outage = rate->exact ? nr_quantity_of(availability, false) : *rate;
    outage.value = outage.low = outage.high =
        outage_ratio(availability->unreliability, rate->value);
    if (outage.exact)
        return outage;
    double longest = 0;
    for (int32_t slot = 0; slot < network->model.slots; slot++)
        longest = fmax(longest, network->mttr[slot]);
    /* By the Efron-Stein inequality, Q R is at most the frequency times the longest repair. For
     * service that holds for each consumer, but not for their mean. */
    bool bounded = availability->high < 1 && network->model.rule != NR_SERVICE;
    double bound = bounded ? longest / (1 - availability->high) : INFINITY;
    outage.low = outage_ratio(availability->low, rate->high);
    outage.high = fmax(fmin(outage_ratio(availability->high, rate->low), bound), outage.value);
    outage.std_error =
        outage.value > 0
            ? outage.value * hypot(availability->std_error / availability->unreliability,
                                   rate->std_error / rate->value)
            : outage.high / 2;
    return outage;
}

static netrel_status solve_stationary(const nr_budget *budget, nr_pool *pool,
                                      const nr_repairable *network, nr_repair_measures *measures)
{
    const nr_model *model = &network->model;
    nr_evaluator *evaluator;
    NR_TRY(nr_evaluator_new(budget, pool, nr_objective_of(model), &evaluator));
    nr_budget all = nr_budget_for_runs(budget, evaluator);
    /* A third of the time goes to the value, and the rest to the gradient. */
    NR_TRY(nr_evaluate_in_turn(&all, evaluator, model->p, model->q, 0, 3, &measures->availability));
    nr_direction path = {.weights = network->cycles, .p = model->p, .q = model->q};
    NR_TRY(nr_directional_derivative(&all, evaluator, &path, &measures->frequency));
    measures->outage = nr_mean_outage(network, measures);
    return NETREL_OK;
}

static netrel_status serve_repair_request(netrel_context *context, const repair_request *request,
                                          netrel_estimate *availability, netrel_quantity *frequency,
                                          netrel_quantity *outage)
{
    NR_TRY(nr_estimate_check(context, availability));
    NR_TRY(nr_quantity_check(context, frequency));
    NR_TRY(nr_quantity_check(context, outage));
    if (request->duration > 0)
        NR_TRY(nr_refuse_service(context, request->criterion, "simulation of repairs"));
    const nr_budget *budget = nr_begin(context);
    NR_SCRATCH_POOL pool = nr_pool_make(context);
    nr_repairable network;
    nr_repair_measures measures;
    NR_TRY(build_repairable(context, &pool, request, &network));
    NR_TRY(request->duration > 0
               ? nr_simulate_repairs(budget, &pool, &network, request->duration, &measures)
               : solve_stationary(budget, &pool, &network, &measures));
    nr_estimate_export(&measures.availability, availability);
    nr_export_sized(&measures.frequency, sizeof *frequency, 1, frequency);
    nr_export_sized(&measures.outage, sizeof *outage, 1, outage);
    return NETREL_OK;
}

netrel_status netrel_availability_compute(netrel_context *context, const netrel_graph *graph,
                                          const netrel_criterion *criterion, int32_t level,
                                          const double *mtbf, const double *mttr, int32_t rows,
                                          netrel_estimate *availability, netrel_quantity *frequency,
                                          netrel_quantity *outage)
{
    NR_NEED(context, graph && mtbf && mttr);
    repair_request request = {graph, criterion, level, rows, mtbf, mttr, 0};
    return serve_repair_request(context, &request, availability, frequency, outage);
}

netrel_status netrel_availability_simulate(netrel_context *context, const netrel_graph *graph,
                                           const netrel_criterion *criterion, int32_t level,
                                           const double *mtbf, const double *mttr, int32_t rows,
                                           double duration, netrel_estimate *availability,
                                           netrel_quantity *frequency, netrel_quantity *outage)
{
    NR_NEED(context, graph && mtbf && mttr);
    if (!(duration >= 1e-290 && isfinite(duration)))
        return nr_fail(context, NETREL_ERROR_ARGUMENT,
                       "the duration is %s; it must be finite and more than 0", NR_REAL(duration));
    repair_request request = {graph, criterion, level, rows, mtbf, mttr, duration};
    return serve_repair_request(context, &request, availability, frequency, outage);
}
