/* What an engine finds out about service. */
#ifndef NR_RESULTS_SERVICE_H
#define NR_RESULTS_SERVICE_H

#include "graph/model.h"
#include "stats/quantity.h"

typedef struct nr_consumer_value {
    nr_chance chance;
    double std_error;                  /* 0 only when exact */
    double low, high;                  /* a 95% interval for `q` */
    double frequency, frequency_error; /* how often it is cut off in a unit of time */
} nr_consumer_value;

/* A request and its result. The totals are sums over the consumers by their weights, so the totals
 * of some of the consumers add up to those of all. */
typedef struct nr_service_values {
    const double
        *rates; /* by slot: its failures in a unit of time; NULL if no frequency is wanted */
    nr_consumer_value *consumers; /* in the model's order; NULL if they are not wanted */
    nr_gradient total;            /* without arrays if no gradient is wanted */
    netrel_quantity frequency;
} nr_service_values;

/* Makes room for the same request of another model. */
netrel_status nr_service_values_like(netrel_context *context, nr_pool *pool,
                                     const nr_service_values *wanted, const nr_model *model,
                                     nr_service_values *values);

/* A sum of the totals of some consumers is cleared, added to, and then finished. */
void nr_service_values_clear(nr_service_values *values, int32_t slots);
void nr_service_values_add(nr_service_values *sum, const nr_service_values *part, int32_t slots);
void nr_service_values_finish(nr_service_values *sum, const nr_model *model);

#endif
