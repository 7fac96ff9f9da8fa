/* Plain connectivity by the cut engine. */
#ifndef NR_EVALUATE_CONNECTIVITY_CUTS_H
#define NR_EVALUATE_CONNECTIVITY_CUTS_H

#include "graph/model.h"

/* Fills the gradient if that has arrays, and else just its estimate. The model is reducible. Gives
 * NETREL_ERROR_LIMIT if the search gives up. */
netrel_status nr_connectivity_by_cuts(const nr_budget *budget, const nr_model *model,
                                      nr_gradient *result);

/* The same for the sum of the Birnbaum measures, each times its slot's rate. */
netrel_status nr_connectivity_frequency(const nr_budget *budget, const nr_model *model,
                                        const double *rates, netrel_estimate *estimate,
                                        nr_error_bar *frequency);

#endif
