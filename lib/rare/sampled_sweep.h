/* The frontier sweep with a limited width. It follows the stop rule of the running call. */
#ifndef NR_RARE_SAMPLED_SWEEP_H
#define NR_RARE_SAMPLED_SWEEP_H

#include "exact/plan.h"

bool nr_sampled_sweep_serves(const nr_model *model, const nr_plan *plan);

netrel_status nr_sampled_sweep(netrel_context *context, const nr_model *model, const nr_plan *plan,
                               netrel_estimate *estimate);

#endif
