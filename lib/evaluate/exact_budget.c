#include "evaluate/exact_budget.h"

#include <math.h>

static const double states_a_second = 4e7;
static const double patient_seconds = 3; /* with no stop rule */
static const double exact_share = 0.6;   /* of a time limit */

double nr_exact_budget(const netrel_context *context)
{
    const nr_settings *run = &context->run;
    if (run->method == NETREL_METHOD_EXACT)
        return INFINITY;
    if (run->method != NETREL_METHOD_AUTO)
        return 0;
    double seconds = run->time_limit > 0 ? exact_share * run->time_limit : patient_seconds;
    if (run->rel_error > 0) { /* about what sampling needs for that target */
        double sampling = fmin(fmax(0.5 * pow(0.01 / run->rel_error, 2), 0.5), 600);
        seconds = run->time_limit > 0 ? fmin(seconds, sampling) : sampling;
    }
    return seconds * states_a_second;
}

double nr_reserve_sampling_time(netrel_context *context)
{
    double limit = context->run.time_limit;
    if (limit > 0 && context->run.method != NETREL_METHOD_EXACT)
        context->run.time_limit = limit - (1 - exact_share) * fmax(limit - nr_elapsed(context), 0);
    return limit;
}

bool nr_should_sample(const netrel_context *context, netrel_status status)
{
    return context->run.method != NETREL_METHOD_EXACT &&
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
