/* How many states a frontier has. */
#ifndef NR_EXACT_FORECAST_H
#define NR_EXACT_FORECAST_H

#include "exact/plan.h"

/* A rough count for a frontier of this width, behind which some terminals have entered. */
double nr_frontier_states(int32_t width, int32_t terminals);

/* Sets the plan's predicted states. */
netrel_status nr_plan_forecast(netrel_context *context, double affordable, nr_plan *plan);

#endif
