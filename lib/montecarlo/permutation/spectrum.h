/* Sampling into a spectrum. */
#ifndef NR_MONTECARLO_PERMUTATION_SPECTRUM_H
#define NR_MONTECARLO_PERMUTATION_SPECTRUM_H

#include "results/spectrum.h"

enum { NR_DEFAULT_SPECTRUM_SAMPLES = 1000000 };
enum { NR_LEAST_SPECTRUM_SAMPLES = 1000 }; /* before an error target may stop a run */

/* nr_run with a spectrum's default stop rule, which it then takes back. */
nr_outcome nr_run_spectrum_job(netrel_context *context, const nr_job *job);

/* A sampled spectrum of a model with no samples yet, for the seed of the running call. */
netrel_status nr_spectrum_start(netrel_context *context, const nr_model *model, int32_t flags,
                                netrel_spectrum **spectrum);

/* Adds samples from index `first`, which follows all that it has, by the seed and stop rule of the
 * running call. After a failure the spectrum is only fit to be freed. */
netrel_status nr_spectrum_sample(netrel_context *context, const nr_model *model, uint64_t first,
                                 netrel_spectrum *spectrum);

/* Notes a range of samples that follows all those noted. There must be room for it. */
void nr_spectrum_add_range(netrel_spectrum *spectrum, nr_range range);

/* Narrows each level's `least` and `most` to what can be proved cheaply. */
netrel_status nr_spectrum_limit_anchors(netrel_context *context, const nr_model *model,
                                        netrel_spectrum *spectrum);

/* What an error target is compared with. `weights` are those of the components' shared probability,
 * or NULL if they have none. */
double nr_spectrum_rel_error(const netrel_spectrum *spectrum, const double *weights);

/* Those weights, or NULL also when the running call has no error target. */
netrel_status nr_target_weights(netrel_context *context, nr_pool *pool, const nr_model *model,
                                double **weights);

#endif
