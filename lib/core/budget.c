#include "core/budget.h"

#include "core/context.h"
#include "core/number.h"
#include "core/random.h"

#include <math.h>
#include <time.h>

static const double default_rel_error = 0.01, default_seconds = 5;
static const double shortest_run_seconds = 0.002;
static const double pilot_fraction = 0.3; /* of the time that is left */

static double clock_seconds(void)
{
#if defined(_WIN32)
    return (double)clock() / CLOCKS_PER_SEC; /* wall time there */
#else
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
#endif
}

const nr_budget *nr_begin(netrel_context *context)
{
    const nr_settings *settings = &context->settings;
    bool timed = settings->time_limit > 0;
    context->started = clock_seconds();
    context->cancelled = false;
    context->call = (nr_budget){.context = context,
                                .method = (int32_t)settings->method,
                                .seed = settings->seed,
                                .sweep_width = settings->sweep_width,
                                .samples = settings->samples,
                                .rel_error = settings->rel_error,
                                .seconds = settings->time_limit,
                                .deadline = timed ? settings->time_limit : INFINITY,
                                .timed = timed};
    return &context->call;
}

double nr_elapsed(const nr_budget *budget)
{
    return clock_seconds() - budget->context->started;
}

double nr_time_left(const nr_budget *budget)
{
    return isinf(budget->deadline) ? INFINITY : fmax(budget->deadline - nr_elapsed(budget), 0);
}

nr_budget nr_budget_with_stop_rule(const nr_budget *budget, uint64_t samples)
{
    nr_budget ruled = *budget;
    if (budget->samples > 0 || budget->rel_error > 0 || isfinite(budget->deadline))
        return ruled;
    ruled.samples = samples;
    ruled.rel_error = samples ? 0 : default_rel_error;
    ruled.seconds = default_seconds;
    ruled.deadline = nr_elapsed(budget) + default_seconds;
    return ruled;
}

nr_budget nr_budget_for_trial(const nr_budget *budget, double share)
{
    nr_budget trial = *budget;
    double left = nr_time_left(budget);
    trial.seconds *= share;
    if (left > 0)
        trial.deadline = budget->timed ? nr_elapsed(budget) + share * left : INFINITY;
    return trial;
}

nr_budget nr_budget_for_pilot(const nr_budget *budget, uint64_t samples)
{
    nr_budget trial = nr_budget_for_trial(budget, pilot_fraction);
    trial.seed = ~budget->seed;
    trial.samples = samples;
    trial.rel_error = 0;
    return trial;
}

nr_budget nr_budget_lasting(const nr_budget *budget, double seconds, double planned)
{
    nr_budget run = *budget;
    seconds = fmax(seconds, shortest_run_seconds);
    run.finishing = budget->context->cancelled;
    run.timed |= run.finishing;
    run.deadline = nr_elapsed(budget) + seconds;
    run.seconds = isinf(seconds) ? 0 : run.timed ? seconds : planned;
    return run;
}

nr_budget nr_budget_split(const nr_budget *budget, int32_t index, int32_t count)
{
    double seconds = budget->context->cancelled ? 0 : nr_time_left(budget) / (count - index);
    nr_budget part = nr_budget_lasting(budget, seconds, budget->seconds / count);
    part.seed = nr_mix(budget->seed) + (uint64_t)(count - index);
    return part;
}

bool nr_is_cancelled(const nr_budget *budget)
{
    return budget->context->cancelled && !budget->finishing;
}

int32_t nr_poll(const nr_budget *budget, const char *stage, double fraction)
{
    netrel_context *context = budget->context;
    if (!context->cancelled && context->progress)
        context->cancelled =
            context->progress(context->progress_user, stage, fmin(fmax(fraction, 0), 1)) != 0;
    if (nr_is_cancelled(budget))
        return NETREL_STOP_CANCELLED;
    return nr_time_left(budget) > 0 ? 0 : NETREL_STOP_TIME;
}

netrel_status nr_checkpoint(const nr_budget *budget, const char *stage, double fraction)
{
    netrel_context *context = budget->context;
    int32_t stop = nr_poll(budget, stage, fraction);
    double limit = context->call.timed ? context->call.seconds : default_seconds;
    if (stop == NETREL_STOP_CANCELLED)
        return nr_fail(context, NETREL_ERROR_CANCELLED, "cancelled during: %s", stage);
    if (stop == NETREL_STOP_TIME)
        return nr_fail(context, NETREL_ERROR_LIMIT, "the time limit of %s s ran out during: %s",
                       NR_REAL(limit), stage);
    return NETREL_OK;
}
