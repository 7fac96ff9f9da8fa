#include "evaluate/exact_attempt.h"

#include <math.h>

static const double states_a_second = 4e7;     /* nominal, so that no choice needs the clock */
static const double default_exact_seconds = 3; /* with no stop rule */
static const double exact_fraction = 0.6;      /* of a time limit */

static double affordable_seconds(const nr_budget *budget)
{
    double seconds = budget->seconds > 0 ? exact_fraction * budget->seconds : default_exact_seconds;
    if (budget->rel_error == 0)
        return seconds;
    /* About what sampling needs: half a second for 1%, and growing with 1 / error^2. */
    double sampling = fmin(fmax(0.5 * pow(0.01 / budget->rel_error, 2), 0.5), 600);
    return budget->seconds > 0 ? fmin(seconds, sampling) : sampling;
}

nr_exact_attempt nr_attempt_exact(const nr_budget *budget)
{
    if (budget->method == NETREL_METHOD_EXACT)
        return (nr_exact_attempt){*budget, INFINITY};
    double seconds = budget->method == NETREL_METHOD_AUTO ? affordable_seconds(budget) : 0;
    return (nr_exact_attempt){nr_budget_for_trial(budget, exact_fraction),
                              seconds * states_a_second};
}

bool nr_should_sample(const nr_budget *budget, netrel_status status)
{
    return budget->method != NETREL_METHOD_EXACT &&
           (status == NETREL_ERROR_LIMIT || status == NETREL_ERROR_CANCELLED);
}

netrel_status nr_advise_sampling(netrel_context *context, const nr_model *model,
                                 netrel_status status)
{
    if (status == NETREL_ERROR_LIMIT)
        nr_set_error(context, "%s; for an estimate with error bars use the method auto%s",
                     context->error,
                     model->rule == NR_CLUSTERS ? ", sweep or turnip" : " or crude");
    return status;
}
