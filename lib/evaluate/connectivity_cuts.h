/* Plain connectivity by the cut engine. */
#ifndef NR_EVALUATE_CONNECTIVITY_CUTS_H
#define NR_EVALUATE_CONNECTIVITY_CUTS_H

#include "graph/model.h"

/* Fills the gradient if that has arrays, and else just its estimate. The model is reducible. Gives
 * NETREL_ERROR_LIMIT if the search gives up. */
netrel_status nr_connectivity_by_cuts(const nr_budget *budget, const nr_model *model,
                                      nr_gradient *result);

#endif
