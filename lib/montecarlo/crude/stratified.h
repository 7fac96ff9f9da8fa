/* Crude sampling of many cases of a mixture at once, with each case as a stratum. */
#ifndef NR_MONTECARLO_CRUDE_STRATIFIED_H
#define NR_MONTECARLO_CRUDE_STRATIFIED_H

#include "results/cases.h"

/* Fills `values` with the weighted sum over the `chosen` cases, and gives each its own estimate.
 * The error target applies to that sum plus `known`, the unreliability of the rest of the mixture.
 * Every case is sampled at least once, however short the budget; one that leaves nothing to chance
 * is exact. */
netrel_status nr_crude_stratified(const nr_budget *budget, const nr_model *model,
                                  const nr_cases *cases, const bool *chosen, double known,
                                  nr_service_values *values);

#endif
