/* A spectrum at a probability that all components share. */
#ifndef NR_RESULTS_SPECTRUM_EVALUATE_H
#define NR_RESULTS_SPECTRUM_EVALUATE_H

#include "results/spectrum.h"

netrel_status nr_spectrum_evaluate(netrel_context *context, const netrel_spectrum *spectrum,
                                   int32_t level, nr_chance chance, netrel_estimate *estimate);

/* The binomial law of the failures among n components, in the pool. */
netrel_status nr_weights_at(netrel_context *context, nr_pool *pool, int32_t n, nr_chance chance,
                            double **weights);

/* Whether all slots of a model have one probability, and which. */
bool nr_shared_chance(const nr_model *model, nr_chance *chance);

#endif
