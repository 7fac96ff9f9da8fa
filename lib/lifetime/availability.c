/* The stationary behaviour of a repairable network. */
#include "core/number.h"
#include "evaluate/many_probabilities.h"
#include "lifetime/repair.h"
#include "service/isolation.h"

#include <netrel/availability.h>

#include <math.h>

/* The arguments of either call. A duration of 0 asks for no simulation. */
typedef struct repair_request {
    const netrel_graph *graph;
    const netrel_criterion *criterion;
    int32_t level;
    nr_repair_rows rows;
    double duration;
} repair_request;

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

static netrel_status solve_with_devices(const nr_budget *budget, nr_pool *pool,
                                        const repair_request *request, nr_repair_measures *measures)
{
    nr_repairable network;
    nr_service_values values = {0};
    NR_TRY(nr_served_network_build(budget->context, pool, request->graph,
                                   nr_criterion_or_default(request->criterion), request->rows,
                                   &network));
    NR_TRY(nr_model_keep_level(budget->context, request->level, &network.model));
    NR_TRY(nr_evaluate_isolation(budget, request->graph, &network, &values));
    measures->availability = values.total.estimate;
    measures->frequency = values.frequency;
    measures->outage = nr_mean_outage(&network, measures);
    return NETREL_OK;
}

static netrel_status solve_repair_request(const nr_budget *budget, const repair_request *request,
                                          nr_repair_measures *measures)
{
    NR_SCRATCH_POOL pool = nr_pool_make(budget->context);
    nr_repairable network;
    NR_TRY(nr_refuse_scenarios(budget->context, request->graph, "availability"));
    if (request->graph->devices && request->duration == 0)
        return solve_with_devices(budget, &pool, request, measures);
    NR_TRY(nr_repairable_build(budget->context, &pool, request->graph, request->criterion,
                               request->level, request->rows, &network));
    return request->duration > 0
               ? nr_simulate_repairs(budget, &pool, &network, request->duration, measures)
               : solve_stationary(budget, &pool, &network, measures);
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
    nr_repair_measures measures;
    NR_TRY(solve_repair_request(nr_begin(context), request, &measures));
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
    repair_request request = {graph, criterion, level, {mtbf, mttr, rows}, 0};
    return serve_repair_request(context, &request, availability, frequency, outage);
}

netrel_status netrel_availability_simulate(netrel_context *context, const netrel_graph *graph,
                                           const netrel_criterion *criterion, int32_t level,
                                           const double *mtbf, const double *mttr, int32_t rows,
                                           double duration, netrel_estimate *availability,
                                           netrel_quantity *frequency, netrel_quantity *outage)
{
    NR_NEED(context, graph && mtbf && mttr);
    NR_TRY(nr_refuse_service(context, criterion, "simulation of repairs"));
    if (!(duration >= 1e-290 && isfinite(duration)))
        return nr_fail(context, NETREL_ERROR_ARGUMENT,
                       "the duration is %s; it must be finite and more than 0", NR_REAL(duration));
    repair_request request = {graph, criterion, level, {mtbf, mttr, rows}, duration};
    return serve_repair_request(context, &request, availability, frequency, outage);
}
