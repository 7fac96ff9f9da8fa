/* Lomonosov's turnip, with importance sampling by the likeliest cuts. It serves every rule. Both
 * calls follow the
 * stop rule of the running call. */
#ifndef NR_TURNIP_TURNIP_H
#define NR_TURNIP_TURNIP_H

#include "graph/model.h"

netrel_status nr_turnip_reliability(const nr_budget *budget, const nr_model *model,
                                    netrel_estimate *estimate);

netrel_status nr_turnip_gradient(const nr_budget *given, const nr_model *model,
                                 nr_gradient *gradient);

#endif
