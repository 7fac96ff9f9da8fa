/* The way to the engines for spectra, which depend on no probability. Auto counts them exactly
 * where that is cheap, and else samples them. */
#ifndef NR_EVALUATE_SPECTRA_H
#define NR_EVALUATE_SPECTRA_H

#include "results/importance_spectrum.h"
#include "results/ternary.h"

/* The spectrum of all levels of a model. */
netrel_status nr_evaluate_spectrum(const nr_budget *budget, const nr_model *model,
                                   nr_spectrum_extras extras, netrel_spectrum **spectrum);

/* Samples from index `first` on, for a shard or an extension. They are added to `*spectrum`, or if
 * that is NULL to a new one. After a failure it is only fit to be freed. */
netrel_status nr_evaluate_spectrum_part(const nr_budget *budget, const nr_model *model,
                                        nr_spectrum_extras extras, uint64_t first,
                                        netrel_spectrum **spectrum);

/* Refuses samples that two versions of the sampler drew. */
netrel_status nr_check_same_sampler(netrel_context *context, uint64_t one, uint64_t other);

/* The importance spectra of a model's first level. `pairs` are slots. */
netrel_status nr_evaluate_importance_spectra(const nr_budget *budget, const nr_model *model,
                                             const int32_t *pairs, int32_t pair_count,
                                             netrel_importance_spectrum **spectrum);

/* Fills the table of a ternary spectrum. `pool` is for scratch. */
netrel_status nr_evaluate_ternary(const nr_budget *budget, nr_pool *pool,
                                  const nr_ternary_system *system, netrel_ternary *ternary);

/* For a spectrum within another analysis: any sampling method becomes the method spectrum. */
nr_budget nr_budget_for_spectrum(const nr_budget *budget);

/* The sampled spectrum as a method. Both refuse a model whose components differ in probability. */
netrel_status nr_spectrum_method_reliability(const nr_budget *budget, const nr_model *model,
                                             netrel_estimate *estimate);
netrel_status nr_spectrum_method_gradient(const nr_budget *budget, const nr_model *model,
                                          nr_gradient *gradient);

#endif
