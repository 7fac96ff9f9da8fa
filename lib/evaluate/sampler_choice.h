/* Running an estimator, and choosing one. */
#ifndef NR_EVALUATE_SAMPLER_CHOICE_H
#define NR_EVALUATE_SAMPLER_CHOICE_H

#include "evaluate/exact_blocks.h"

/* Runs one sampling method, or refuses it and names one that can serve. The sweep needs a plan. */
netrel_status nr_estimate_by(netrel_context *context, int32_t method, const nr_model *model,
                             const nr_plan *plan, netrel_estimate *estimate);

/* Estimates the rest, closely enough for the error target of the whole. */
netrel_status nr_estimate_remainder(netrel_context *context, const nr_remainder *remainder,
                                    netrel_estimate *estimate);

/* The gradient by the sampling method of the running call; for auto, by the best. */
netrel_status nr_estimate_gradient(netrel_context *context, const nr_model *model,
                                   nr_slopes *slopes);

#endif
