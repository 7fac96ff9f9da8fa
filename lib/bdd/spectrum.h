/* Exact spectra, from failure sets counted on a diagram. Each call stops with NETREL_ERROR_LIMIT
 * rather than do more work than `affordable` sweep states. */
#ifndef NR_BDD_SPECTRUM_H
#define NR_BDD_SPECTRUM_H

#include "bdd/diagram.h"
#include "results/importance_spectrum.h"

/* The spectrum of every level. */
netrel_status nr_spectrum_count(const nr_budget *budget, const nr_model *model,
                                nr_spectrum_extras extras, double affordable,
                                netrel_spectrum **spectrum);

/* Fills the zeroed tables of importance spectra, and sets their `marginal`. */
netrel_status nr_importance_count(const nr_budget *budget, nr_pool *pool, const nr_model *model,
                                  double affordable, netrel_importance_spectrum *spectrum);

/* Compiles a diagram of the first level, unless counting its sets would be more than affordable. */
netrel_status nr_spectrum_compile(const nr_budget *budget, nr_pool *pool, const nr_model *model,
                                  double affordable, nr_diagram **diagram);

/* Fills one level of a spectrum from the diagram of that level. */
netrel_status nr_spectrum_count_level(const nr_budget *budget, const nr_diagram *diagram,
                                      double affordable, netrel_spectrum *spectrum, int32_t level);

/* The same for the rows of its survival signature. */
netrel_status nr_signature_count_level(const nr_budget *budget, const nr_diagram *diagram,
                                       double affordable, netrel_spectrum *spectrum, int32_t level);

#endif
