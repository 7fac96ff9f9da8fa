#include "exact/forecast.h"

#include <math.h>

double nr_frontier_states(int32_t width, int32_t terminals)
{
    double states = 1;
    for (int32_t w = 1; w < width; w++)
        states *= (4.0 * w + 2) / (w + 2);
    for (int32_t t = 1; t <= NR_MIN(terminals, width / 2); t++)
        states *= NR_MAX(1, 0.4 * width / (t * t));
    return states;
}

netrel_status nr_plan_forecast(netrel_context *context, double affordable, nr_plan *plan)
{
    (void)context;
    (void)affordable;
    for (int32_t i = 0; i < plan->step_count; i++)
        plan->states += nr_frontier_states(plan->steps[i].occupied, plan->packing.mark ? 2 : 0);
    return NETREL_OK;
}
