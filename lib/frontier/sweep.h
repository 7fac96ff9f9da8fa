/* Exact reliability by the frontier sweep. */
#ifndef NR_FRONTIER_SWEEP_H
#define NR_FRONTIER_SWEEP_H

#include "order/schedule.h"

/* Stops with NETREL_ERROR_LIMIT past the memory or time limit, or `affordable` states in all. */
netrel_status nr_sweep_exact(netrel_context *context, const nr_model *model, const nr_plan *plan,
                             double affordable, nr_chance *chance);

#endif
