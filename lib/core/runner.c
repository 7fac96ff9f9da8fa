#include "core/runner.h"

#include <math.h>

#ifdef _OPENMP
#include <omp.h>
#endif

static const double round_seconds = 0.02; /* between polls */

int32_t nr_workers(const netrel_context *context)
{
#ifdef _OPENMP
    return context->settings.threads ? (int32_t)context->settings.threads : omp_get_max_threads();
#else
    (void)context;
    return 1;
#endif
}

static void draw_batch(const nr_job *job, int32_t worker, uint64_t batch, uint64_t first,
                       uint64_t end)
{
    uint64_t from = NR_MAX(batch * job->grain, first);
    job->draw(job->state, worker, from, NR_MIN((batch + 1) * job->grain, end) - from);
}

#ifdef _OPENMP
static void draw_in_parallel(const nr_job *job, uint64_t first, uint64_t end)
{
    uint64_t last = (end - 1) / job->grain;
    if (!job->fold) {
#pragma omp parallel for schedule(guided) num_threads(job->workers)
        for (uint64_t batch = first / job->grain; batch <= last; batch++)
            draw_batch(job, omp_get_thread_num(), batch, first, end);
        return;
    }
#pragma omp parallel for ordered schedule(dynamic) num_threads(job->workers)
    for (uint64_t batch = first / job->grain; batch <= last; batch++) {
        draw_batch(job, omp_get_thread_num(), batch, first, end);
#pragma omp ordered
        job->fold(job->state, omp_get_thread_num());
    }
}
#endif

static void draw_round(const nr_job *job, bool together, uint64_t first, uint64_t end)
{
#ifdef _OPENMP
    if (together) {
        draw_in_parallel(job, first, end);
        return;
    }
#else
    (void)together;
#endif
    for (uint64_t batch = first / job->grain; batch * job->grain < end; batch++) {
        draw_batch(job, 0, batch, first, end);
        if (job->fold)
            job->fold(job->state, 0);
    }
}

/* The first batch boundary at or after so many samples, counted from the job's first. */
static uint64_t batch_boundary(const nr_job *job, uint64_t samples)
{
    return (job->first + samples + job->grain - 1) / job->grain * job->grain - job->first;
}

/* The error is read at counts that follow from the results alone, never from the clock: where the
 * target should be met, but no sooner than an eighth more and no later than twice as many. */
static uint64_t next_error_check(const nr_job *job, uint64_t samples, double share_done)
{
    double growth = fmin(fmax(1.02 / share_done, 1.125), 2);
    return batch_boundary(job, (uint64_t)((double)samples * growth) + 1);
}

/* How the next round is drawn. It changes when samples are drawn, never which. */
typedef struct round_pace {
    uint64_t batches;
    double lone_rate;  /* samples a second on one thread; 0 before the first round */
    double lone_until; /* threads that wait for each other on a busy machine are slower than one */
} round_pace;

static void draw_paced(const nr_budget *budget, const nr_job *job, round_pace *pace,
                       uint64_t samples, uint64_t end)
{
    double start = nr_elapsed(budget), count = (double)(end - samples);
    bool together = job->workers > 1 && end - samples > job->grain && pace->lone_rate > 0 &&
                    start >= pace->lone_until;
    draw_round(job, together, job->first + samples, job->first + end);
    double seconds = fmax(nr_elapsed(budget) - start, 1e-7);
    if (!together)
        pace->lone_rate = count / seconds;
    else if (count / seconds < 0.8 * pace->lone_rate)
        pace->lone_until = start + 5 * seconds;
    double batches = ceil(count / (double)job->grain) * fmin(round_seconds / seconds, 4);
    uint64_t workers = (uint64_t)job->workers;
    pace->batches = NR_MAX((uint64_t)batches / workers, 1) * workers;
}

static double share_of_limits(const nr_budget *budget, uint64_t samples)
{
    return fmax(budget->samples ? (double)samples / (double)budget->samples : 0,
                nr_elapsed(budget) / budget->deadline);
}

nr_outcome nr_run(const nr_budget *budget, const nr_job *job)
{
    const nr_budget run = nr_budget_with_stop_rule(budget, job->rel_error ? 0 : 1000000);
    bool by_error = job->rel_error && run.rel_error > 0;
    uint64_t most = run.samples ? run.samples : UINT64_C(1) << 62;
    uint64_t check = by_error ? batch_boundary(job, NR_MAX(job->least, 1)) : most;
    uint64_t samples = 0;
    round_pace pace = {.batches = 1};
    nr_budget untargeted = run;
    untargeted.rel_error = 0;
    double patience = nr_budget_with_stop_rule(&untargeted, 0).deadline;
    for (double share = 0;;) {
        uint64_t end = batch_boundary(job, samples + (pace.batches - 1) * job->grain + 1);
        end = NR_MIN(end, NR_MIN(check, most));
        if (job->reserve && !job->reserve(job->state, end - samples))
            return (nr_outcome){samples, NETREL_STOP_MEMORY};
        draw_paced(&run, job, &pace, samples, end);
        samples = end;
        if (by_error && samples == check) {
            share = pow(run.rel_error / job->rel_error(job->state, samples), 2);
            if (share >= 1)
                return (nr_outcome){samples, NETREL_STOP_REL_ERROR};
            check = next_error_check(job, samples, isnan(share) ? 0 : share);
        }
        if (samples == most)
            return (nr_outcome){samples, NETREL_STOP_SAMPLES};
        if (isnan(share) && nr_elapsed(&run) >= patience)
            return (nr_outcome){samples, NETREL_STOP_TIME};
        int32_t stop = nr_poll(&run, job->stage, fmax(share, share_of_limits(&run, samples)));
        if (stop)
            return (nr_outcome){samples, stop};
    }
}
