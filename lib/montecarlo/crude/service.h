/* Crude Monte Carlo for service: every consumer, of every origin, from the same samples. */
#ifndef NR_MONTECARLO_CRUDE_SERVICE_H
#define NR_MONTECARLO_CRUDE_SERVICE_H

#include "results/service.h"

/* Follows the stop rule of the budget; an error target applies to the total. The weights need not
 * sum to 1. Common random numbers are as in crude.h. */
netrel_status nr_crude_service(const nr_budget *budget, const nr_model *model,
                               nr_service_values *values);

#endif
