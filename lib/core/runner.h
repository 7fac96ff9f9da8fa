/* The batch runner: shares samples among threads and stops by count, error, time or cancel. */
#ifndef NR_CORE_RUNNER_H
#define NR_CORE_RUNNER_H

#include "core/context.h"

#include <math.h>

/* A relative error that no number of samples may bring down. Unless the run has a limit on time or
 * samples, it ends once it has reported this for the default time. */
#define NR_OUT_OF_REACH NAN

typedef struct nr_job {
    const char *stage; /* for progress */
    void *state;
    int32_t workers; /* from nr_workers, or 1 to stay on the calling thread */
    uint64_t first;  /* the index of the first sample */
    uint64_t grain; /* samples a batch; best at 0.1 to 5 ms of work, and set by the problem alone */
    uint64_t least; /* samples before the error target may stop the run */

    /* Draws samples that lie between two neighbouring multiples of `grain`. It runs on any thread,
     * so it neither allocates nor touches the context. */
    void (*draw)(void *state, int32_t worker, uint64_t first, uint64_t count);

    /* Optional. Makes room for a round of so many samples, on the calling thread. False stops the
     * run with NETREL_STOP_MEMORY, perhaps before any sample. */
    bool (*reserve)(void *state, uint64_t count);

    /* Optional. Follows each draw, one at a time and in sample order, so that floating-point sums
     * do not depend on the threads. */
    void (*fold)(void *state, int32_t worker);

    /* Optional. The relative error so far, infinity or NR_OUT_OF_REACH; asked on the calling
     * thread. */
    double (*rel_error)(void *state, uint64_t samples);
} nr_job;

typedef struct nr_outcome {
    uint64_t samples;
    int32_t stopped;
} nr_outcome;

/* Of two reasons to stop, the one that a user would rather know of. */
static inline int32_t nr_graver_stop(int32_t a, int32_t b)
{
    return NR_MAX(a, b);
}

/* How many threads the running call may use. */
int32_t nr_workers(const netrel_context *context);

/* Draws at least one batch. Unless time or a cancel stops it, the samples drawn are the same for
 * any number of workers. */
nr_outcome nr_run(const nr_budget *budget, const nr_job *job);

#endif
