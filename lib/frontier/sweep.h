/* Exact reliability by the frontier sweep. */
#ifndef NR_FRONTIER_SWEEP_H
#define NR_FRONTIER_SWEEP_H

#include "order/schedule.h"

/* Stops with NETREL_ERROR_LIMIT past the memory or time limit, or `affordable` states in all. */
netrel_status nr_sweep_exact(const nr_budget *budget, const nr_model *model,
                             const nr_schedule *schedule, double affordable, nr_chance *chance);

#endif
