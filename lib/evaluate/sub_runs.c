#include "evaluate/sub_runs.h"

#include "core/random.h"

#include <math.h>

static const double share_moment = 0.002; /* seconds */
static const double error_without_target = 0.05;

static bool method_may_sample(const netrel_context *context)
{
    return context->run.method != NETREL_METHOD_EXACT &&
           context->run.method != NETREL_METHOD_OVERLAP;
}

void nr_share_default_rule(netrel_context *context)
{
    if (method_may_sample(context))
        nr_default_stop_rule(context, 0);
}

nr_share nr_share_begin(netrel_context *context, int32_t runs_left)
{
    nr_share share = {context->run, context->progress, context->cancelled};
    if (!method_may_sample(context)) /* an exact run has no use for a part of the time */
        return share;
    double now = nr_elapsed(context), left = context->cancelled ? 0 : share.run.time_limit - now;
    if (share.run.time_limit > 0 || context->cancelled)
        context->run.time_limit = now + fmax(left / runs_left, share_moment);
    if (context->cancelled)
        context->progress = NULL;
    context->cancelled = false;
    context->run.seed = nr_mix(share.run.seed) + (uint64_t)runs_left;
    return share;
}

void nr_share_end(netrel_context *context, const nr_share *share)
{
    context->run = share->run;
    context->progress = share->progress;
    context->cancelled |= share->cancelled;
}

netrel_status nr_share_value(netrel_context *context, nr_evaluator *evaluator, const double *p,
                             const double *q, int32_t runs_left, netrel_estimate *estimate)
{
    if (evaluator->diagram) {
        NR_TRY(nr_checkpoint(context, "evaluating the diagram", 1.0 / runs_left));
        return nr_evaluator_value(context, evaluator, p, q, estimate);
    }
    nr_share share = nr_share_begin(context, runs_left);
    netrel_status status = nr_evaluator_value(context, evaluator, p, q, estimate);
    nr_share_end(context, &share);
    if (status == NETREL_OK && share.cancelled && !estimate->exact)
        estimate->stopped = NETREL_STOP_CANCELLED;
    return status;
}

static bool method_is_for_rare(const netrel_context *context)
{
    return context->run.method == NETREL_METHOD_TURNIP ||
           context->run.method == NETREL_METHOD_SWEEP;
}

bool nr_needs_own_run(const netrel_context *context, const netrel_estimate *estimate)
{
    if (estimate->exact || method_is_for_rare(context))
        return !estimate->exact;
    double target = context->run.rel_error > 0 ? context->run.rel_error : error_without_target;
    return context->run.method == NETREL_METHOD_AUTO &&
           estimate->std_error > target * estimate->unreliability;
}

netrel_status nr_share_sharpen(netrel_context *context, nr_evaluator *evaluator, const double *p,
                               const double *q, int32_t runs_left, netrel_estimate *estimate)
{
    if (!nr_needs_own_run(context, estimate) || nr_poll(context, "sharpening", 1.0 / runs_left))
        return NETREL_OK;
    netrel_estimate own;
    netrel_status status = nr_share_value(context, evaluator, p, q, runs_left, &own);
    if (status == NETREL_ERROR_LIMIT || status == NETREL_ERROR_CANCELLED)
        return NETREL_OK;
    NR_TRY(status);
    if (method_is_for_rare(context) || own.high - own.low < estimate->high - estimate->low)
        *estimate = own;
    return NETREL_OK;
}
