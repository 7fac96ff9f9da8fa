/* The clock of the running call, its progress reports and its cancellation. */
#include "core/context.h"

#include "core/number.h"

#include <math.h>
#include <time.h>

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

void nr_begin(netrel_context *context)
{
    context->run = context->settings;
    context->started = clock_seconds();
    context->cancelled = false;
}

double nr_elapsed(const netrel_context *context)
{
    return clock_seconds() - context->started;
}

int32_t nr_poll(netrel_context *context, const char *stage, double fraction)
{
    if (!context->cancelled && context->progress)
        context->cancelled =
            context->progress(context->progress_user, stage, fmin(fmax(fraction, 0), 1)) != 0;
    if (context->cancelled)
        return NETREL_STOP_CANCELLED;
    if (context->run.time_limit > 0 && nr_elapsed(context) >= context->run.time_limit)
        return NETREL_STOP_TIME;
    return 0;
}

netrel_status nr_checkpoint(netrel_context *context, const char *stage, double fraction)
{
    int32_t stop = nr_poll(context, stage, fraction);
    if (stop == NETREL_STOP_CANCELLED)
        return nr_fail(context, NETREL_ERROR_CANCELLED, "cancelled during: %s", stage);
    if (stop == NETREL_STOP_TIME)
        return nr_fail(context, NETREL_ERROR_LIMIT, "the time limit of %s s ran out during: %s",
                       NR_REAL(context->run.time_limit), stage);
    return NETREL_OK;
}
