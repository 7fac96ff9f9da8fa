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

#endif
