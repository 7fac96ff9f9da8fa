/* Sampling into a spectrum. */
#ifndef NR_MONTECARLO_PERMUTATION_SPECTRUM_H
#define NR_MONTECARLO_PERMUTATION_SPECTRUM_H

#include "results/importance_spectrum.h"
#include "results/ternary.h"

enum { NR_LEAST_SPECTRUM_SAMPLES = 1000 }; /* before an error target may stop a run */

/* nr_run with a spectrum's default stop rule. */
nr_outcome nr_run_spectrum_job(const nr_budget *budget, const nr_job *job);

/* A sampled spectrum of a model with no samples yet, for the budget's seed. */
netrel_status nr_spectrum_start(const nr_budget *budget, const nr_model *model,
                                nr_spectrum_extras extras, netrel_spectrum **spectrum);

/* Adds samples from index `first`, which follows all that it has, by the budget's seed and stop
 * rule. After a failure the spectrum is only fit to be freed. */
netrel_status nr_spectrum_sample(const nr_budget *budget, const nr_model *model, uint64_t first,
                                 netrel_spectrum *spectrum);

/* Narrows `least` and `most`, of each level and each row of a signature, to what can be proved
 * cheaply. */
netrel_status nr_spectrum_limit_anchors(const nr_budget *budget, const nr_model *model,
                                        netrel_spectrum *spectrum);

/* What an error target is compared with. `weights` are those of the components' shared probability,
 * or NULL if they have none. */
double nr_spectrum_rel_error(const netrel_spectrum *spectrum, const double *weights);

/* Those weights, or NULL also when the budget has no error target. */
netrel_status nr_target_weights(const nr_budget *budget, nr_pool *pool, const nr_model *model,
                                double **weights);

/* Fills the zeroed tables of importance spectra, and sets their `marginal`. */
netrel_status nr_importance_sample(const nr_budget *budget, nr_pool *pool, const nr_model *model,
                                   netrel_importance_spectrum *spectrum);

/* Fills a ternary spectrum whose failures are zeroed. */
netrel_status nr_ternary_sample(const nr_budget *budget, nr_pool *pool,
                                const nr_ternary_system *system, netrel_ternary *ternary);

#endif
