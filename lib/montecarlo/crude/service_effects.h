/* What the change of each component alone, by failure or by repair, would do in one state of a
 * service model. The means over states are the gradient and the failure frequencies. */
#ifndef NR_MONTECARLO_CRUDE_SERVICE_EFFECTS_H
#define NR_MONTECARLO_CRUDE_SERVICE_EFFECTS_H

#include "graph/search/dominators.h"

/* Holds scratch space, so each thread needs its own. */
typedef struct nr_service_effects {
    uint8_t *up;         /* the input, by slot */
    const double *rates; /* by slot; may be NULL */
    double *of_slot;     /* the weight of the consumers for whom it is critical */
    double *of_consumer; /* with rates: their sum over the slots that are critical for it */

    nr_dominators tree;
    uint8_t *alive;
    double *node_weights, *node_rates;
} nr_service_effects;

netrel_status nr_service_effects_init(netrel_context *context, nr_pool *pool, const nr_model *model,
                                      const double *rates, nr_service_effects *effects);

void nr_service_effects_find(nr_service_effects *effects);

/* For each consumer, the sum of the rates along a shortest path to it when all works. */
void nr_service_path_rates(nr_service_effects *effects, double *sums);

#endif
