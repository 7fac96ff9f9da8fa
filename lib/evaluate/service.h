/* The door to the engines for what only service has. Its total is also an objective like any other.
 */
#ifndef NR_EVALUATE_SERVICE_H
#define NR_EVALUATE_SERVICE_H

#include "results/service.h"

/* Fills what `values` asks for, at the model's probabilities. */
netrel_status nr_evaluate_service(const nr_budget *budget, const nr_model *model,
                                  nr_service_values *values);

/* For each of the `shares`, the probability that at least so much of the weight is cut off at once.
 */
netrel_status nr_evaluate_exceedance(const nr_budget *budget, const nr_model *model,
                                     const double *shares, int32_t count,
                                     netrel_quantity *probabilities);

#endif
