/* The inside of the public gradient, which every method that has one fills. */
#ifndef NR_RESULTS_GRADIENT_H
#define NR_RESULTS_GRADIENT_H

#include "stats/estimate.h"

#include <netrel/gradient.h>

struct netrel_gradient {
    nr_pool pool;
    int32_t count;
    int32_t *components;
    nr_chance *chances;
    nr_gradient values;
};

/* A gradient of these components at these probabilities, whose values are yet to be filled; as are
 * its chances if `p` and `q` are NULL. */
netrel_status nr_gradient_handle_new(netrel_context *context, int32_t count,
                                     const int32_t *components, const double *p, const double *q,
                                     netrel_gradient **made);

#endif
