/* The load that is not served, where loads differ from the weights. */
#include "service/service.h"

#include <inttypes.h>
#include <math.h>

static double consumer_load(const double *loads, const netrel_consumer *consumer)
{
    return fmax(loads[consumer->to], 0); /* 0 for NaN */
}

/* The consumers' errors are correlated, and only that of their weighted sum is known. So the loads
 * are split into `scale` times the weights and a remainder, and the errors of the parts are added,
 * which by the triangle inequality is an upper bound. */
static nr_error_bar bound_load_error(const netrel_service *service, const double *loads,
                                     double scale)
{
    netrel_quantity loss = nr_service_loss(service);
    nr_error_bar bar = {.error = scale * loss.std_error,
                        .below = scale * (loss.value - loss.low),
                        .above = scale * (loss.high - loss.value)};
    for (int32_t i = 0; i < service->count; i++) {
        const netrel_consumer *consumer = &service->consumers[i];
        double rest = consumer_load(loads, consumer) - scale * consumer->weight;
        double below = consumer->unreliability - consumer->low,
               above = consumer->high - consumer->unreliability;
        bar.error += fabs(rest) * consumer->std_error;
        bar.below += rest > 0 ? rest * below : -rest * above;
        bar.above += rest > 0 ? rest * above : -rest * below;
    }
    return bar;
}

static netrel_status check_loads(netrel_context *context, const netrel_service *service,
                                 const double *loads, int32_t length)
{
    if (service->consumers->from >= 0)
        return nr_fail(context, NETREL_ERROR_ARGUMENT,
                       "loads are for nodes that sources feed; the load of a pair is its weight");
    NR_TRY(nr_check_input(context, "loads", loads, length, service->nodes));
    int32_t left_out = 0;
    for (int32_t node = 0; node < length; node++) {
        if (isinf(loads[node]))
            return nr_fail(context, NETREL_ERROR_ARGUMENT,
                           "the load of node index %" PRId32 " is infinite", node);
        left_out += loads[node] > 0;
    }
    for (int32_t i = 0; i < service->count; i++)
        left_out -= consumer_load(loads, &service->consumers[i]) > 0;
    if (left_out > 0)
        nr_warn(context, "nodes that have a load but are no consumers are left out: %" PRId32,
                left_out);
    return NETREL_OK;
}

netrel_status netrel_service_evaluate_loads(netrel_context *context, const netrel_service *service,
                                            const double *loads, int32_t length,
                                            netrel_quantity *unserved)
{
    NR_NEED(context, service && loads);
    NR_TRY(nr_quantity_check(context, unserved));
    NR_TRY(check_loads(context, service, loads, length));
    double total = 0, lost = 0;
    for (int32_t i = 0; i < service->count; i++) {
        total += consumer_load(loads, &service->consumers[i]);
        lost += consumer_load(loads, &service->consumers[i]) * service->consumers[i].unreliability;
    }
    nr_error_bar apart = bound_load_error(service, loads, 0);
    nr_error_bar scaled = bound_load_error(service, loads, total / service->total_weight);
    nr_error_bar bar = scaled.error < apart.error ? scaled : apart;
    netrel_quantity result = nr_quantity_like(&service->estimate, lost);
    result.exact = bar.error == 0;
    result.std_error = bar.error;
    result.low = fmax(lost - bar.below, 0);
    result.high = fmin(lost + bar.above, total);
    nr_export_sized(&result, sizeof result, 1, unserved);
    return NETREL_OK;
}
