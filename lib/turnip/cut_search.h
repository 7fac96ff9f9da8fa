/* Finding the likeliest cuts of a model under any rule. */
#ifndef NR_TURNIP_CUT_SEARCH_H
#define NR_TURNIP_CUT_SEARCH_H

#include "cuts/cut_list.h"

/* For a model that is DOWN when all that can fail does, and UP when all that can work does. The
 * work is near-linear, and a cancel or the time limit cuts it short. `rate` is nr_birth_rates. */
netrel_status nr_cuts_find(const nr_budget *whole, nr_pool *pool, const nr_model *model,
                           const double *rate, nr_cuts *cuts);

#endif
