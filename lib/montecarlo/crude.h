/* Crude Monte Carlo for every rule. Both calls follow the stop rule of the running call. */
#ifndef NR_MONTECARLO_CRUDE_H
#define NR_MONTECARLO_CRUDE_H

#include "graph/model.h"

netrel_status nr_crude_reliability(netrel_context *context, const nr_model *model,
                                   netrel_estimate *estimate);

netrel_status nr_crude_gradient(netrel_context *context, const nr_model *model, nr_slopes *slopes);

#endif
