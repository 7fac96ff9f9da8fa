/* Computing and reading the results of every consumer. */
#include "service/service.h"

#include "core/number.h"
#include "core/sort.h"
#include "evaluate/dependence/scenarios.h"
#include "evaluate/service.h"
#include "graph/dependence/devices.h"
#include "results/gradient.h"
#include "service/isolation.h"

#include <inttypes.h>
#include <math.h>

static netrel_status sort_worst_first(netrel_context *context, nr_pool *pool, const nr_model *model,
                                      const nr_consumer_value *values, nr_keyed *order)
{
    for (int32_t i = 0; i < model->consumer_count; i++)
        order[i] = (nr_keyed){~nr_ascending_key(model->given_weights[i]), i};
    NR_TRY(nr_sort_keyed(context, pool, order, model->consumer_count));
    for (int32_t i = 0; i < model->consumer_count; i++) {
        nr_chance chance = values[order[i].index].chance; /* the smaller one has the digits */
        order[i].key = chance.q < 0.5 ? ~nr_ascending_key(chance.q) : nr_ascending_key(chance.p);
    }
    return nr_sort_keyed(context, pool, order, model->consumer_count);
}

static netrel_status keep_consumers(netrel_context *context, nr_pool *pool, const nr_model *model,
                                    const nr_consumer_value *values, netrel_service *service)
{
    nr_keyed *order = NR_RAW(pool, nr_keyed, service->count);
    NR_TRY(nr_pool_check(context, pool));
    NR_TRY(sort_worst_first(context, pool, model, values, order));
    service->consumers = NR_RAW(&service->pool, netrel_consumer, service->count);
    NR_TRY(nr_pool_check(context, &service->pool));
    for (int32_t i = 0; i < service->count; i++) {
        const nr_consumer *who = &model->consumers[order[i].index];
        const nr_consumer_value *value = &values[order[i].index];
        service->consumers[i] = (netrel_consumer){
            .size = sizeof(netrel_consumer),
            .weight = model->given_weights[order[i].index],
            .reliability = value->chance.p,
            .unreliability = value->chance.q,
            .std_error = value->std_error,
            .low = value->low,
            .high = value->high,
            .frequency = service->has_repairs ? value->frequency : NAN,
            .frequency_std_error = service->has_repairs ? value->frequency_error : NAN,
            .from = who->origin < service->nodes ? who->origin : -1,
            .to = who->node,
            .exact =
                value->std_error == 0 && !(service->has_repairs && value->frequency_error > 0)};
    }
    return NETREL_OK;
}

static netrel_status evaluate_served_network(const nr_budget *budget, const netrel_graph *graph,
                                             const nr_repairable *network,
                                             nr_service_values *values)
{
    return graph->devices ? nr_evaluate_isolation(budget, graph, network, values)
                          : nr_evaluate_service(budget, &network->model, values);
}

static netrel_status fill_service(const nr_budget *budget, nr_pool *pool, const netrel_graph *graph,
                                  const nr_repairable *network, netrel_service *service)
{
    const nr_model *model = &network->model;
    nr_service_values values = {.rates = network->cycles,
                                .consumers =
                                    NR_NEW(pool, nr_consumer_value, model->consumer_count)};
    netrel_estimate *estimates = model->scenarios
                                     ? NR_RAW(pool, netrel_estimate, model->scenarios->count)
                                     : &values.total.estimate;
    NR_TRY(nr_pool_check(budget->context, pool));
    NR_TRY(model->scenarios ? nr_evaluate_scenarios(budget, model, &values,
                                                    (nr_scenario_results){estimates, NULL})
                            : evaluate_served_network(budget, graph, network, &values));
    NR_TRY(nr_risks_rank(budget->context, &service->pool, model, estimates, &service->risks));
    service->nodes = model->graph->nodes.count;
    service->count = model->consumer_count;
    service->total_weight = model->total_weight;
    service->has_repairs = network->cycles != NULL;
    service->estimate = values.total.estimate;
    service->frequency = values.frequency;
    if (service->has_repairs)
        service->outage =
            nr_mean_outage(network, &(nr_repair_measures){.availability = service->estimate,
                                                          .frequency = service->frequency});
    return keep_consumers(budget->context, pool, model, values.consumers, service);
}

netrel_status netrel_service_compute(netrel_context *context, const netrel_graph *graph,
                                     const netrel_criterion *criterion, const double *mtbf,
                                     const double *mttr, int32_t rows, netrel_service **service)
{
    NR_NEED(context, graph && criterion && service);
    const nr_budget *budget = nr_begin(context);
    NR_SCRATCH_POOL pool = nr_pool_make(context);
    nr_repairable network;
    NR_TRY(nr_served_network_build(context, &pool, graph, criterion,
                                   (nr_repair_rows){mtbf, mttr, rows}, &network));
    netrel_service *made = nr_handle_new(context, sizeof *made);
    if (!made)
        return nr_out_of_memory(context);
    netrel_status status = fill_service(budget, &pool, graph, &network, made);
    return NR_DELIVER(status, made, service, netrel_service_free);
}

netrel_status netrel_service_compute_gradient(netrel_context *context, const netrel_graph *graph,
                                              const netrel_criterion *criterion, const double *mtbf,
                                              const double *mttr, int32_t rows,
                                              netrel_gradient **gradient)
{
    NR_NEED(context, graph && criterion && gradient);
    NR_TRY(nr_refuse_scenarios(context, graph, "this gradient"));
    const nr_budget *budget = nr_begin(context);
    NR_SCRATCH_POOL pool = nr_pool_make(context);
    nr_repairable network;
    NR_TRY(nr_served_network_build(context, &pool, graph, criterion,
                                   (nr_repair_rows){mtbf, mttr, rows}, &network));
    const nr_model *model = &network.model;
    netrel_gradient *made = NULL;
    NR_TRY(
        nr_gradient_handle_new(context, model->slots, model->component, model->p, model->q, &made));
    nr_service_values values = {.total = made->values};
    netrel_status status = evaluate_served_network(budget, graph, &network, &values);
    made->values = values.total;
    return NR_DELIVER(status, made, gradient, netrel_gradient_free);
}

netrel_status netrel_service_compute_exceedance(netrel_context *context, const netrel_graph *graph,
                                                const netrel_criterion *criterion,
                                                const double *mtbf, const double *mttr,
                                                int32_t rows, const double *losses, int32_t length,
                                                netrel_quantity *probabilities)
{
    NR_NEED(context, graph && criterion && losses);
    NR_TRY(nr_quantity_check(context, probabilities));
    if (length < 1)
        return nr_fail(context, NETREL_ERROR_ARGUMENT, "give at least one loss");
    NR_TRY(nr_refuse_scenarios(context, graph, "the exceedance of a loss"));
    NR_TRY(nr_refuse_devices(context, graph, "the exceedance of a loss"));
    const nr_budget *budget = nr_begin(context);
    NR_SCRATCH_POOL pool = nr_pool_make(context);
    nr_repairable network;
    NR_TRY(nr_served_network_build(context, &pool, graph, criterion,
                                   (nr_repair_rows){mtbf, mttr, rows}, &network));
    double *shares = NR_RAW(&pool, double, length);
    netrel_quantity *results = NR_NEW(&pool, netrel_quantity, length);
    NR_TRY(nr_pool_check(context, &pool));
    for (int32_t i = 0; i < length; i++) {
        if (!(losses[i] > 0 && isfinite(losses[i])))
            return nr_fail(context, NETREL_ERROR_ARGUMENT,
                           "a loss is %s; it must be finite and more than 0", NR_REAL(losses[i]));
        shares[i] = losses[i] / network.model.total_weight;
    }
    NR_TRY(nr_evaluate_exceedance(budget, &network.model, shares, length, results));
    nr_export_sized(results, sizeof *results, length, probabilities);
    return NETREL_OK;
}

void netrel_service_free(netrel_service *service)
{
    nr_handle_free(service);
}

int32_t netrel_service_count(const netrel_service *service)
{
    return service ? service->count : 0;
}

netrel_status netrel_service_get_consumer(netrel_context *context, const netrel_service *service,
                                          int32_t index, netrel_consumer *consumer)
{
    NR_NEED(context, service);
    NR_TRY(NR_CHECK_SIZE(context, consumer, netrel_consumer));
    if (index < 0 || index >= service->count)
        return nr_fail(context, NETREL_ERROR_ARGUMENT,
                       "there is no consumer %" PRId32 " among %" PRId32 ", counting from 0", index,
                       service->count);
    nr_export_sized(&service->consumers[index], sizeof *consumer, 1, consumer);
    return NETREL_OK;
}

netrel_status netrel_service_get_estimate(netrel_context *context, const netrel_service *service,
                                          netrel_estimate *estimate)
{
    NR_NEED(context, service);
    NR_TRY(nr_estimate_check(context, estimate));
    nr_estimate_export(&service->estimate, estimate);
    return NETREL_OK;
}

netrel_status netrel_service_get_risks(netrel_context *context, const netrel_service *service,
                                       netrel_risk *risks, int32_t length)
{
    NR_NEED(context, service);
    NR_TRY(nr_risks_check(context, risks, length, service->risks.count));
    nr_export_sized(service->risks.items, sizeof *risks, service->risks.count, risks);
    return NETREL_OK;
}

netrel_quantity nr_service_loss(const netrel_service *service)
{
    netrel_quantity loss = nr_quantity_of(&service->estimate, false);
    loss.value *= service->total_weight;
    loss.std_error *= service->total_weight;
    loss.low *= service->total_weight;
    loss.high *= service->total_weight;
    return loss;
}

netrel_status netrel_service_get_total(netrel_context *context, const netrel_service *service,
                                       int32_t total, netrel_quantity *quantity)
{
    NR_NEED(context, service);
    NR_TRY(nr_quantity_check(context, quantity));
    if (total < NETREL_TOTAL_WEIGHT || total > NETREL_TOTAL_OUTAGE)
        return nr_fail(context, NETREL_ERROR_ARGUMENT, "there is no total %" PRId32, total);
    if (total >= NETREL_TOTAL_FREQUENCY && !service->has_repairs)
        return nr_fail(context, NETREL_ERROR_ARGUMENT,
                       "the frequency and the mean outage need mean up and repair times");
    const netrel_quantity totals[] = {nr_quantity_like(&service->estimate, service->total_weight),
                                      nr_service_loss(service), service->frequency,
                                      service->outage};
    nr_export_sized(&totals[total], sizeof *quantity, 1, quantity);
    return NETREL_OK;
}
