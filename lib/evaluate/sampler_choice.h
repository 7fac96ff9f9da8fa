/* Running an estimator, and choosing one. */
#ifndef NR_EVALUATE_SAMPLER_CHOICE_H
#define NR_EVALUATE_SAMPLER_CHOICE_H

#include "evaluate/exact_blocks.h"
#include "stats/quantity.h"

/* Runs one sampling method, or refuses and names one that can serve. The sweep needs a schedule. */
netrel_status nr_estimate_by(const nr_budget *budget, int32_t method, const nr_model *model,
                             const nr_schedule *schedule, netrel_estimate *estimate);

/* Estimates the rest, closely enough for the error target of the whole. */
netrel_status nr_estimate_remainder(const nr_budget *budget, const nr_remainder *remainder,
                                    netrel_estimate *estimate);

/* The gradient by the budget's sampling method; for auto, by the one that a pilot run favours. */
netrel_status nr_estimate_gradient(const nr_budget *budget, const nr_model *model,
                                   nr_gradient *gradient);

/* The same, but auto and the cut engine reduce the network first. */
netrel_status nr_gradient_after_reducing(const nr_budget *budget, const nr_model *model,
                                         nr_gradient *gradient);

/* The sum of the Birnbaum measures, each times its slot's rate, from one run of the cut engine.
 * Gives NETREL_ERROR_LIMIT if that cannot serve. */
netrel_status nr_frequency_after_reducing(const nr_budget *budget, const nr_model *model,
                                          const double *rates, netrel_quantity *frequency);

/* A short run of crude sampling, of a length that the model alone sets. One that a limit or a
 * cancel kept from any result has 0 samples. */
netrel_status nr_crude_pilot(const nr_budget *budget, const nr_model *model,
                             netrel_estimate *pilot);

#endif
