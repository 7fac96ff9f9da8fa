/* Each width gets one pass without reweighting, for proven bounds, then independent repeats. */
#include "frontier/sampled/sampled_sweep.h"

#include "frontier/sampled/resampling.h"
#include "graph/structure.h"
#include "stats/tail.h"

#include <float.h>
#include <math.h>

enum { LEAST_REPEATS = 8, WIDTH_FACTOR = 4 };

static const double resampled_states_a_second = 2e7;

typedef struct repeat_worker {
    nr_resampler resampler;
    nr_pass pass;
    bool finished;
    char padding[64]; /* keeps the next worker off this one's cache lines */
} repeat_worker;

/* The repeats at one width. */
typedef struct repeat_sums {
    nr_moments down, up;
    nr_tail up_tail;
    double count, variance, heaviest;
} repeat_sums;

typedef struct resampling_run {
    const nr_budget *budget;
    const nr_model *model;
    nr_lookahead lookahead;
    repeat_worker *workers;
    int32_t worker_count;
    atomic_int stop;
    nr_interval bounds;
    size_t width;
    double pass_seconds;
    bool may_widen, wants_wider;
    repeat_sums sums;
} resampling_run;

bool nr_sampled_sweep_serves(const nr_model *model, const nr_schedule *schedule)
{
    return model->rule == NR_CLUSTERS && schedule->width <= NR_MAX_WIDTH;
}

static nr_random repeat_stream(const resampling_run *run, const char *purpose, uint64_t index)
{
    return nr_random_stream(run->budget->seed ^ nr_mix(run->width), purpose, index);
}

static void draw_repeat(void *state, int32_t worker, uint64_t first, uint64_t count)
{
    resampling_run *run = state;
    repeat_worker *own = &run->workers[worker];
    nr_random random = repeat_stream(run, "sweep", first);
    (void)count; /* the grain is 1 */
    own->finished = nr_resampler_pass(&own->resampler, true, &random, &own->pass);
}

static void fold_repeat(void *state, int32_t worker)
{
    resampling_run *run = state;
    const nr_pass *pass = &run->workers[worker].pass;
    if (!run->workers[worker].finished)
        return;
    nr_moments_add(&run->sums.down, pass->settled.q);
    nr_moments_add(&run->sums.up, pass->settled.p);
    nr_tail_add(&run->sums.up_tail, pass->settled.p);
    run->sums.count++;
    run->sums.variance += pass->variance;
    run->sums.heaviest = fmax(run->sums.heaviest, pass->heaviest);
}

/* The chance of DOWN that all repeats may have missed, as the importance function underrated its
 * states. Such a state weighs at most `heaviest` if kept, so more than `heaviest` / count would
 * probably have been sampled. With one cluster, the mass of the unlisted cuts is a limit too. */
static double unseen_mass(const resampling_run *run)
{
    double resolution = run->sums.heaviest / run->sums.count, missed = run->lookahead.missed;
    if (run->lookahead.aims_at_up || resolution == 0)
        return 0;
    if (!nr_model_is_connectivity(run->model))
        return resolution;
    return missed / pow(1 + missed / resolution, 1.5); /* heuristic: large ones get sampled */
}

/* The standard deviation of one repeat as the resampling probabilities predict it, which is mostly
 * too high. It is a prior worth one more repeat, and fades as the observed standard error nears a
 * thirtieth of it, a heuristic threshold. */
static double predicted_deviation(const resampling_run *run, nr_moments moments)
{
    const repeat_sums *sums = &run->sums;
    double scale = nr_moments_mean(run->lookahead.aims_at_up ? sums->up : sums->down);
    if (scale == 0)
        return run->bounds.high - run->bounds.low;
    double variance = sums->variance / sums->count;
    if (run->lookahead.aims_at_up) /* the errors of the steps multiply */
        variance = expm1(fmin(variance, 600));
    double predicted = scale * sqrt(variance) + DBL_TRUE_MIN;
    double shown = 30 * nr_moments_error(moments) / predicted;
    return predicted * fmin(fmax(2 / sums->count, 1 / (1 + sums->count * shown * shown)), 1);
}

/* If a few repeats make up the reliability, the heaviest dropped state is allowed for too. */
static double reliability_unsampled(const repeat_sums *sums)
{
    bool degenerate = nr_moments_effective_size(sums->up) < fmin(10, sums->count / 2);
    return fmax(nr_tail_unseen(&sums->up_tail, sums->up, sums->heaviest),
                degenerate * nr_unseen_tail_share(sums->up) * sums->heaviest / sums->count);
}

static nr_error_bar error_bar_of_repeats(const resampling_run *run, bool of_down)
{
    const repeat_sums *sums = &run->sums;
    double gap = run->bounds.high - run->bounds.low;
    if (sums->count == 0)
        return (nr_error_bar){run->bounds.low + gap / 2, gap / 2, gap, gap};
    nr_moments moments = of_down ? sums->down : sums->up;
    nr_error_bar bar = nr_skewed_error_bar(moments, predicted_deviation(run, moments));
    if (!of_down)
        nr_error_bar_allow(&bar, reliability_unsampled(sums));
    double unseen = fmin(unseen_mass(run), gap), rounding = 16 * DBL_EPSILON * bar.mean;
    nr_error_bar_allow(&bar, unseen);
    bar.error += rounding;
    bar.above += 8 * rounding;
    bar.below = hypot(bar.below, fmin(unseen, bar.mean / 1000)) + 8 * rounding;
    return bar;
}

static netrel_estimate estimate_of_repeats(const resampling_run *run, int32_t stopped)
{
    bool of_down = !run->lookahead.aims_at_up || run->sums.count == 0;
    return nr_estimate_from_bar(NETREL_METHOD_SWEEP, error_bar_of_repeats(run, of_down), of_down,
                                run->bounds, (nr_outcome){(uint64_t)run->sums.count, stopped});
}

static double bytes_at_width(const resampling_run *run, double width)
{
    return run->worker_count * nr_resampler_bytes(run->lookahead.schedule, width);
}

/* Whether the next width can be afforded: by the clock if the user set a time limit, and else by
 * counting its states, which are three times those of all earlier widths. */
static bool has_time_to_widen(const resampling_run *run)
{
    const nr_budget *budget = run->budget;
    if (budget->timed)
        return (2.0 + (double)LEAST_REPEATS / run->worker_count) * WIDTH_FACTOR *
                   run->pass_seconds <
               nr_time_left(budget);
    double states = (1 + LEAST_REPEATS) * WIDTH_FACTOR * (double)run->width *
                    run->lookahead.schedule->step_count;
    return budget->seconds == 0 || states * 4 / 3 < resampled_states_a_second * budget->seconds;
}

static bool can_widen(const resampling_run *run)
{
    double memory = 0.9 * (double)run->budget->context->settings.memory_limit;
    return run->may_widen && bytes_at_width(run, (double)run->width * WIDTH_FACTOR) <= memory &&
           has_time_to_widen(run);
}

static bool sweep_underflows(const resampling_run *run)
{
    const nr_cuts *cuts = &run->lookahead.cuts; /* each cluster more takes another cut */
    return run->sums.count > 0 && run->sums.down.largest < DBL_MIN && run->bounds.low < DBL_MIN &&
           cuts->count > 0 && pow(cuts->mass, run->model->thresholds[0]) < DBL_MIN;
}

/* The variance falls faster than the width grows, so once many more repeats would be needed, a
 * wider sweep is the cheaper way. Claiming an error of 0 ends the run at this width. */
static double repeats_rel_error(void *state, uint64_t samples)
{
    resampling_run *run = state;
    netrel_estimate estimate = estimate_of_repeats(run, 0);
    if (sweep_underflows(run))
        return 0;
    double error = nr_estimate_rel_error(&estimate);
    run->wants_wider =
        samples == LEAST_REPEATS && !(error < 3 * run->budget->rel_error) && can_widen(run);
    return run->wants_wider ? 0 : error;
}

static netrel_status init_repeat_workers(resampling_run *run, nr_pool *pool)
{
    const nr_budget *budget = run->budget;
    NR_TRY(nr_check_memory(budget->context, "the sampled sweep",
                           bytes_at_width(run, (double)run->width)));
    run->workers = NR_NEW(pool, repeat_worker, run->worker_count);
    NR_TRY(nr_pool_check(budget->context, pool));
    for (int32_t i = 0; i < run->worker_count; i++) {
        nr_resampler *resampler = &run->workers[i].resampler;
        *resampler = (nr_resampler){.model = run->model,
                                    .lookahead = &run->lookahead,
                                    .budget = i == 0 ? budget : NULL,
                                    .stop = &run->stop};
        NR_TRY(nr_resampler_reserve(budget->context, pool, run->width, resampler));
    }
    return NETREL_OK;
}

static void tighten_bounds(resampling_run *run, const nr_pass *pass)
{
    double rounding = (run->lookahead.schedule->step_count + (double)run->width) * DBL_EPSILON;
    run->bounds.low = fmax(run->bounds.low, pass->settled.q * (1 - rounding));
    run->bounds.high = fmin(run->bounds.high, (pass->settled.q + pass->dropped) * (1 + rounding));
    run->lookahead.aims_at_up |= run->bounds.low > NR_COMMON_MASS;
}

/* With several clusters, the importance function drops heavy states that look safe, which leaves
 * the bounds far apart. A pass that keeps those likely to end UP brings them together. */
static void bound_by_weight(resampling_run *run, nr_random *random)
{
    nr_pass pass;
    run->lookahead.aims_at_up = true;
    bool finished = nr_resampler_pass(&run->workers[0].resampler, false, random, &pass);
    run->lookahead.aims_at_up = false;
    if (finished)
        tighten_bounds(run, &pass);
}

static netrel_estimate repeat_until_stopped(resampling_run *run)
{
    nr_job job = {.stage = "sampled sweep",
                  .state = run,
                  .workers = run->worker_count,
                  .grain = 1,
                  .least = LEAST_REPEATS,
                  .draw = draw_repeat,
                  .fold = fold_repeat,
                  .rel_error = repeats_rel_error};
    run->sums = (repeat_sums){0};
    int32_t stopped = nr_run(run->budget, &job).stopped, stop = atomic_load(&run->stop);
    run->wants_wider &= !stop;
    return estimate_of_repeats(run, stop ? stop : stopped);
}

/* `best` has no method until some width has given an estimate. */
static netrel_status sweep_at_width(resampling_run *run, netrel_estimate *best)
{
    NR_SCRATCH_POOL pool = nr_pool_make(run->budget->context);
    NR_TRY(init_repeat_workers(run, &pool));
    nr_random random = repeat_stream(run, "bounds", 0);
    nr_pass pass;
    double before = nr_elapsed(run->budget);
    run->wants_wider = false;
    if (!nr_resampler_pass(&run->workers[0].resampler, false, &random, &pass)) {
        best->stopped = atomic_load(&run->stop);
        return best->method ? NETREL_OK : nr_checkpoint(run->budget, "sampled sweep", 1);
    }
    if (!pass.dropped_any) {
        *best = nr_estimate_exact(NETREL_METHOD_SWEEP, pass.settled);
        return NETREL_OK;
    }
    run->pass_seconds = nr_elapsed(run->budget) - before;
    tighten_bounds(run, &pass);
    if (!run->lookahead.aims_at_up && !nr_model_is_connectivity(run->model))
        bound_by_weight(run, &random);
    netrel_estimate estimate = repeat_until_stopped(run);
    run->lookahead.aims_at_up |= estimate.low > 0.5;
    best->stopped = estimate.stopped;
    if (!best->method || estimate.samples >= LEAST_REPEATS || estimate.std_error < best->std_error)
        *best = estimate;
    return NETREL_OK;
}

/* A pass of about a millisecond to grow from, or of several to stay at. */
static size_t first_width(const resampling_run *run)
{
    const nr_settings *settings = &run->budget->context->settings;
    if (run->budget->sweep_width > 0)
        return (size_t)fmin((double)run->budget->sweep_width, 1e9);
    double width = fmax(2e4 / run->lookahead.schedule->step_count, 32) * (run->may_widen ? 1 : 8);
    while (width > 2 && bytes_at_width(run, width) > 0.9 * (double)settings->memory_limit)
        width /= 2;
    return (size_t)width;
}

static netrel_status run_sampled_sweep(resampling_run *run, const nr_schedule *schedule,
                                       netrel_estimate *estimate)
{
    const nr_budget *budget = run->budget;
    bool certain = false;
    nr_chance outcome;
    NR_TRY(nr_find_certainty(budget->context, run->model, &certain, &outcome));
    if (certain) {
        *estimate = nr_estimate_exact(NETREL_METHOD_SWEEP, outcome);
        return NETREL_OK;
    }
    NR_SCRATCH_POOL pool = nr_pool_make(budget->context);
    NR_TRY(nr_lookahead_init(budget, &pool, run->model, schedule, &run->lookahead));
    if (nr_model_is_connectivity(run->model))
        run->bounds.low = run->lookahead.cuts.lower_bound;
    netrel_estimate best = {0};
    run->width = first_width(run);
    for (run->wants_wider = true; run->wants_wider; run->width *= WIDTH_FACTOR)
        NR_TRY(sweep_at_width(run, &best));
    if (!best.exact && sweep_underflows(run))
        nr_report_underflow(budget->context, &best);
    else if (!(nr_estimate_rel_error(&best) <= 0.5) && best.samples >= LEAST_REPEATS)
        nr_warn(budget->context,
                "the sampled sweep is too narrow here: trust its interval, not its estimate");
    *estimate = best;
    return NETREL_OK;
}

netrel_status nr_sampled_sweep(const nr_budget *budget, const nr_model *model,
                               const nr_schedule *schedule, netrel_estimate *estimate)
{
    if (!nr_sampled_sweep_serves(model, schedule))
        return nr_fail(
            budget->context, NETREL_ERROR_UNSUPPORTED,
            "the sampled sweep needs two-way connectivity or clusters, and a frontier of "
            "at most %d nodes; use the turnip",
            NR_MAX_WIDTH);
    nr_budget ruled = nr_budget_with_stop_rule(budget, 0);
    resampling_run run = {
        .budget = &ruled, .model = model, .worker_count = nr_workers(budget->context)};
    run.bounds.high = 1;
    run.may_widen = ruled.sweep_width == 0 && ruled.samples == 0;
    if (run.may_widen && ruled.rel_error == 0) /* the error is read only where it has a target */
        ruled.rel_error = DBL_MIN;
    return run_sampled_sweep(&run, schedule, estimate);
}
