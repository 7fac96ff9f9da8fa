#include "results/service.h"

#include <math.h>

netrel_status nr_service_values_like(netrel_context *context, nr_pool *pool,
                                     const nr_service_values *wanted, const nr_model *model,
                                     nr_service_values *values)
{
    *values = (nr_service_values){.rates = wanted->rates};
    if (wanted->consumers)
        values->consumers = NR_NEW(pool, nr_consumer_value, model->consumer_count);
    if (wanted->total.birnbaum)
        return nr_gradient_init(context, pool, model->slots, &values->total);
    return nr_pool_check(context, pool);
}

void nr_service_values_clear(nr_service_values *values, int32_t slots)
{
    values->total.estimate = (netrel_estimate){0};
    values->frequency = (netrel_quantity){0};
    for (int32_t slot = 0; values->total.birnbaum && slot < slots; slot++)
        values->total.birnbaum[slot] = values->total.std_error[slot] = 0;
}

void nr_service_values_add(nr_service_values *sum, const nr_service_values *part, int32_t slots)
{
    nr_estimate_accumulate(&sum->total.estimate, &part->total.estimate, 1);
    sum->frequency.value += part->frequency.value;
    sum->frequency.std_error += part->frequency.std_error;
    for (int32_t slot = 0; sum->total.birnbaum && slot < slots; slot++) {
        sum->total.birnbaum[slot] += part->total.birnbaum[slot];
        sum->total.std_error[slot] += part->total.std_error[slot];
    }
}

void nr_service_values_finish(nr_service_values *sum, const nr_model *model)
{
    nr_gradient *total = &sum->total;
    double error = sum->frequency.std_error;
    sum->frequency = nr_quantity_like(&total->estimate, sum->frequency.value);
    if (sum->rates && !total->estimate.exact)
        nr_quantity_set_error(&sum->frequency, error, 0, INFINITY);
    for (int32_t slot = 0; total->birnbaum && slot < model->slots; slot++)
        total->q_if_up[slot] =
            fmax(total->estimate.unreliability - model->q[slot] * total->birnbaum[slot], 0);
}
