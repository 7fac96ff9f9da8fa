#include "spectrum/sample.h"

#include "montecarlo/sampler.h"
#include "spectrum/evaluate.h"

#include <math.h>

/* Without a probability, an error target covers the cumulative terms from this size up. */
static const double least_targeted_term = 0.01;

typedef struct spectrum_worker {
    uint64_t *counts; /* not yet in the spectrum; the first worker writes there directly */
    int32_t *anchors; /* for the joint law: the batch in hand */
    uint64_t in_batch;
} spectrum_worker;

typedef struct spectrum_run {
    netrel_context *context;
    netrel_spectrum *spectrum;
    nr_sampler *sampler;
    spectrum_worker *workers;
    int32_t worker_count;
    size_t cells; /* of each table of counts */
    uint64_t earlier_samples;
    double *weights;
    netrel_status room; /* how the last search for room in the joint law ended */
} spectrum_run;

static void draw_marginals(void *state, int32_t worker, uint64_t first, uint64_t count)
{
    spectrum_run *run = state;
    nr_sampler_count(run->sampler, worker, first, count, run->workers[worker].counts);
}

static void draw_joint(void *state, int32_t worker, uint64_t first, uint64_t count)
{
    spectrum_run *run = state;
    spectrum_worker *own = &run->workers[worker];
    nr_sampler_anchors(run->sampler, worker, first, count, own->anchors);
    own->in_batch = count;
}

static void fold_joint(void *state, int32_t worker)
{
    spectrum_run *run = state;
    netrel_spectrum *spectrum = run->spectrum;
    const int32_t *anchors = run->workers[worker].anchors;
    for (uint64_t i = 0; i < run->workers[worker].in_batch; i++, anchors += spectrum->levels) {
        nr_joint_add(&spectrum->joint, anchors, 1);
        for (int32_t level = 0; level < spectrum->levels; level++)
            spectrum->marginals[level].counts[anchors[level]]++;
    }
}

/* The anchors of nested levels never descend, which bounds how many outcomes there can be. */
static bool reserve_joint(void *state, uint64_t count)
{
    spectrum_run *run = state;
    netrel_spectrum *spectrum = run->spectrum;
    double possible = 1;
    for (int32_t level = 1; level <= spectrum->levels; level++)
        possible *= (spectrum->n + 1.0 + level) / level;
    run->room = nr_joint_reserve(run->context, &spectrum->pool, &spectrum->joint,
                                 fmin((double)count, possible + 1 - spectrum->joint.count));
    return run->room == NETREL_OK;
}

static void gather_counts(spectrum_run *run, uint64_t samples)
{
    for (int32_t worker = 1; worker < run->worker_count && !run->spectrum->has_joint; worker++)
        for (size_t cell = 0; cell < run->cells; cell++) {
            run->workers[0].counts[cell] += run->workers[worker].counts[cell];
            run->workers[worker].counts[cell] = 0;
        }
    run->spectrum->samples = run->earlier_samples + samples;
    nr_spectrum_tally(run->spectrum);
}

static double level_rel_error(const netrel_spectrum *spectrum, int32_t level, const double *weights)
{
    if (weights) {
        netrel_estimate estimate = nr_spectrum_estimate(spectrum, level, weights);
        return estimate.exact ? 0 : estimate.std_error / estimate.unreliability;
    }
    const nr_chance *curve = spectrum->marginals[level].curve;
    for (int32_t x = 0; x <= spectrum->n; x++)
        if (curve[x].q >= least_targeted_term) /* later terms have less */
            return sqrt(curve[x].p / curve[x].q / (double)spectrum->samples);
    return 0;
}

double nr_spectrum_rel_error(const netrel_spectrum *spectrum, const double *weights)
{
    double worst = 0;
    for (int32_t level = 0; level < spectrum->levels; level++)
        worst = fmax(worst, level_rel_error(spectrum, level, weights));
    return worst;
}

static double spectrum_run_error(void *state, uint64_t samples)
{
    spectrum_run *run = state;
    gather_counts(run, samples);
    return nr_spectrum_rel_error(run->spectrum, run->weights);
}

netrel_status nr_target_weights(netrel_context *context, nr_pool *pool, const nr_model *model,
                                double **weights)
{
    nr_chance chance;
    *weights = NULL;
    if (context->run.rel_error == 0 || !nr_shared_chance(model, &chance))
        return NETREL_OK;
    return nr_weights_at(context, pool, model->slots, chance, weights);
}

static netrel_status equip_spectrum_workers(netrel_context *context, nr_pool *pool,
                                            spectrum_run *run)
{
    netrel_spectrum *spectrum = run->spectrum;
    run->workers = NR_NEW(pool, spectrum_worker, run->worker_count);
    NR_TRY(nr_pool_check(context, pool));
    size_t batch = (size_t)nr_sampler_grain(run->sampler) * (size_t)spectrum->levels;
    for (int32_t worker = 0; worker < run->worker_count; worker++) {
        spectrum_worker *own = &run->workers[worker];
        if (spectrum->has_joint)
            own->anchors = nr_alloc_aligned(pool, batch, sizeof *own->anchors);
        else
            own->counts = worker ? nr_alloc_aligned(pool, run->cells, sizeof *own->counts)
                                 : spectrum->marginals[0].counts;
    }
    return nr_pool_check(context, pool);
}

void nr_spectrum_add_range(netrel_spectrum *spectrum, nr_range range)
{
    if (spectrum->range_count > 0 && spectrum->ranges[spectrum->range_count - 1].end == range.first)
        spectrum->ranges[spectrum->range_count - 1].end = range.end;
    else
        spectrum->ranges[spectrum->range_count++] = range;
}

static netrel_status finish_spectrum_run(spectrum_run *run, uint64_t first, nr_outcome outcome)
{
    netrel_spectrum *spectrum = run->spectrum;
    if (run->room == NETREL_ERROR_MEMORY || outcome.samples == 0)
        return run->room;
    gather_counts(run, outcome.samples);
    spectrum->stopped = outcome.stopped;
    size_t capacity = (size_t)spectrum->range_count;
    spectrum->ranges =
        nr_grow(&spectrum->pool, spectrum->ranges, &capacity, capacity + 1, sizeof(nr_range));
    NR_TRY(nr_pool_check(run->context, &spectrum->pool));
    nr_spectrum_add_range(spectrum, (nr_range){first, first + outcome.samples});
    if (!spectrum->has_joint)
        return NETREL_OK;
    return nr_joint_sort(run->context, &spectrum->pool, &spectrum->joint);
}

nr_outcome nr_run_spectrum_job(netrel_context *context, const nr_job *job)
{
    nr_settings saved = context->run;
    nr_default_stop_rule(context, NR_DEFAULT_SPECTRUM_SAMPLES);
    nr_outcome outcome = nr_run(context, job);
    context->run = saved;
    return outcome;
}

static netrel_status draw_into_spectrum(netrel_context *context, nr_pool *pool,
                                        const nr_model *model, uint64_t first,
                                        netrel_spectrum *spectrum)
{
    spectrum_run run = {.context = context,
                        .spectrum = spectrum,
                        .cells = (size_t)spectrum->levels * ((size_t)spectrum->n + 2),
                        .earlier_samples = spectrum->samples};
    /* Where the tables of all threads would not fit, fewer threads do the work. */
    double fitting = (double)context->run.memory_limit / (8. * (double)run.cells) - 2;
    run.worker_count = (int32_t)fmax(fmin(nr_model_workers(context, model), fitting), 1);
    NR_TRY(nr_sampler_new(context, pool, model, run.worker_count, &run.sampler));
    NR_TRY(equip_spectrum_workers(context, pool, &run));
    NR_TRY(nr_target_weights(context, pool, model, &run.weights));
    nr_job job = {.stage = "sampling the spectrum",
                  .state = &run,
                  .workers = run.worker_count,
                  .first = first,
                  .grain = nr_sampler_grain(run.sampler),
                  .least = NR_LEAST_SPECTRUM_SAMPLES,
                  .draw = spectrum->has_joint ? draw_joint : draw_marginals,
                  .fold = spectrum->has_joint ? fold_joint : NULL,
                  .reserve = spectrum->has_joint ? reserve_joint : NULL,
                  .rel_error = spectrum_run_error};
    return finish_spectrum_run(&run, first, nr_run_spectrum_job(context, &job));
}

netrel_status nr_spectrum_sample(netrel_context *context, const nr_model *model, uint64_t first,
                                 netrel_spectrum *spectrum)
{
    nr_pool pool = nr_pool_make(context);
    netrel_status status = draw_into_spectrum(context, &pool, model, first, spectrum);
    nr_pool_release(&pool);
    return status;
}

netrel_status nr_spectrum_start(netrel_context *context, const nr_model *model, int32_t flags,
                                netrel_spectrum **spectrum)
{
    netrel_spectrum *made;
    NR_TRY(nr_spectrum_for_model(context, NR_BASIS_SAMPLES, model, &made));
    made->has_joint = flags & NETREL_SPECTRUM_JOINT;
    made->seed = context->run.seed;
    made->sampler = NR_SAMPLER_VERSION;
    return nr_spectrum_deliver(nr_spectrum_limit_anchors(context, model, made), made, spectrum);
}
