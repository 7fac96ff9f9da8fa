/* The frontier sweep with a limited number of states, its width. It follows the budget's stop rule,
 * a sample being one repeat. Unless the budget sets a width or a sample count, the width grows. */
#ifndef NR_FRONTIER_SAMPLED_SAMPLED_SWEEP_H
#define NR_FRONTIER_SAMPLED_SAMPLED_SWEEP_H

#include "order/schedule.h"

bool nr_sampled_sweep_serves(const nr_model *model, const nr_schedule *schedule);

/* Stops with an error if the time limit or a cancel comes before its first pass is done. */
netrel_status nr_sampled_sweep(const nr_budget *budget, const nr_model *model,
                               const nr_schedule *schedule, netrel_estimate *estimate);

#endif
