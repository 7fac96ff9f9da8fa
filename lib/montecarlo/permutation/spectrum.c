#include "montecarlo/permutation/spectrum.h"

#include "montecarlo/permutation/signature.h"

#include <math.h>
#include <string.h>

/* Without a probability, an error target covers the cumulative terms from this size up. */
static const double least_targeted_term = 0.01;

/* For the joint law, a round of samples waits here. The calling thread then enters it, as only that
 * thread may grow the table. */
typedef struct joint_round {
    int32_t *anchors;
    size_t capacity;
    uint64_t first, count;
    netrel_status room; /* why the table could take no more */
} joint_round;

typedef struct spectrum_run {
    netrel_context *context;
    nr_pool *pool;
    netrel_spectrum *spectrum;
    nr_sampler *sampler;
    uint64_t **counts; /* by worker; the first writes straight into the spectrum */
    int32_t workers;
    nr_signature_sampler *signature; /* NULL with fewer than two types */
    uint64_t **row_counts;           /* like `counts`, for its rows */
    uint64_t earlier_samples;
    double *weights;
    joint_round round;
} spectrum_run;

static void draw_marginals(void *state, int32_t worker, uint64_t first, uint64_t count)
{
    spectrum_run *run = state;
    nr_sampler_count(run->sampler, worker, first, count, run->counts[worker]);
    if (run->signature)
        nr_signature_draw(run->signature, worker, first, count, run->row_counts[worker]);
}

static void draw_joint(void *state, int32_t worker, uint64_t first, uint64_t count)
{
    spectrum_run *run = state;
    size_t before = (size_t)(first - run->round.first) * (size_t)run->spectrum->levels;
    nr_sampler_anchors(run->sampler, worker, first, count, run->round.anchors + before);
}

static void enter_joint_round(spectrum_run *run)
{
    netrel_spectrum *spectrum = run->spectrum;
    joint_round *round = &run->round;
    for (const int32_t *anchors = round->anchors; round->count > 0; anchors += spectrum->levels) {
        round->room = nr_joint_reserve(run->context, &spectrum->pool, &spectrum->joint, 1);
        if (round->room != NETREL_OK)
            break;
        nr_joint_add(&spectrum->joint, anchors, 1);
        for (int32_t level = 0; level < spectrum->levels; level++)
            spectrum->marginals[level].counts[anchors[level]]++;
        spectrum->samples++;
        round->first++;
        round->count--;
    }
    round->count = 0;
}

static bool start_joint_round(void *state, uint64_t count)
{
    spectrum_run *run = state;
    joint_round *round = &run->round;
    enter_joint_round(run);
    if (round->room != NETREL_OK)
        return false;
    round->anchors = nr_grow(run->pool, round->anchors, &round->capacity,
                             (size_t)count * (size_t)run->spectrum->levels, sizeof(int32_t));
    round->room = nr_pool_check(run->context, run->pool);
    round->count = round->room == NETREL_OK ? count : 0;
    return round->room == NETREL_OK;
}

static size_t anchor_cells(const netrel_spectrum *spectrum)
{
    return spectrum ? (size_t)spectrum->levels * ((size_t)spectrum->n + 2) : 0;
}

/* A table of counts for each worker. A failure shows in the pool. */
static uint64_t **counts_by_worker(nr_pool *pool, const netrel_spectrum *spectrum, int32_t workers)
{
    uint64_t **counts = NR_NEW(pool, uint64_t *, workers);
    for (int32_t worker = 0; counts && worker < workers; worker++)
        counts[worker] = worker == 0
                             ? spectrum->marginals[0].counts
                             : nr_alloc_aligned(pool, anchor_cells(spectrum), sizeof **counts);
    return counts;
}

static void move_to_first_worker(uint64_t **counts, int32_t workers, size_t cells)
{
    for (int32_t worker = 1; counts && worker < workers; worker++)
        for (size_t cell = 0; cell < cells; cell++) {
            counts[0][cell] += counts[worker][cell];
            counts[worker][cell] = 0;
        }
}

static void gather_counts(spectrum_run *run, uint64_t samples)
{
    const netrel_spectrum *rows = run->spectrum->rows;
    move_to_first_worker(run->counts, run->workers, anchor_cells(run->spectrum));
    move_to_first_worker(run->row_counts, run->workers, anchor_cells(rows));
    if (rows && !run->signature) /* with one type, the rows are the levels */
        memcpy(rows->marginals->counts, run->spectrum->marginals->counts,
               anchor_cells(rows) * sizeof(uint64_t));
    if (run->spectrum->has_joint)
        enter_joint_round(run);
    else
        run->spectrum->samples = run->earlier_samples + samples;
    if (run->spectrum->samples > 0)
        nr_spectrum_curves_from_counts(run->spectrum);
}

static double level_rel_error(const netrel_spectrum *spectrum, int32_t level, const double *weights)
{
    if (weights) {
        netrel_estimate estimate = spectrum->rows ? nr_signature_estimate(spectrum, level, weights)
                                                  : nr_spectrum_estimate(spectrum, level, weights);
        return nr_estimate_rel_error(&estimate);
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
    spectrum = spectrum->rows && !weights ? spectrum->rows : spectrum;
    for (int32_t level = 0; level < spectrum->levels && !isnan(worst); level++) {
        double error = level_rel_error(spectrum, level, weights);
        worst = error <= worst ? worst : error; /* keeps NR_OUT_OF_REACH */
    }
    return worst;
}

static double spectrum_run_error(void *state, uint64_t samples)
{
    spectrum_run *run = state;
    gather_counts(run, samples);
    bool whole = run->round.room == NETREL_OK;
    return whole ? nr_spectrum_rel_error(run->spectrum, run->weights) : INFINITY;
}

netrel_status nr_target_weights(const nr_budget *budget, nr_pool *pool, const nr_model *model,
                                double **weights)
{
    nr_chance chance;
    *weights = NULL;
    if (budget->rel_error == 0 || !nr_shared_chance(model, &chance))
        return NETREL_OK;
    return nr_weights_at(budget->context, pool, model->slots, chance, weights);
}

static netrel_status start_signature_run(const nr_budget *budget, const nr_model *model,
                                         spectrum_run *run)
{
    const nr_types *types = &run->spectrum->types;
    nr_chance *chances = NR_RAW(run->pool, nr_chance, types->count);
    run->row_counts = counts_by_worker(run->pool, run->spectrum->rows, run->workers);
    NR_TRY(nr_pool_check(run->context, run->pool));
    if (budget->rel_error > 0 && nr_shared_type_chances(model, types, chances))
        NR_TRY(nr_signature_weights_at(run->context, run->pool, types, chances, &run->weights));
    return nr_signature_sampler_new(budget, run->pool, model, nr_sampler_choice(run->sampler),
                                    run->workers, types, &run->signature);
}

static netrel_status finish_spectrum_run(spectrum_run *run, uint64_t first, nr_outcome outcome)
{
    netrel_spectrum *spectrum = run->spectrum;
    gather_counts(run, outcome.samples);
    uint64_t added = spectrum->samples - run->earlier_samples;
    if (run->round.room == NETREL_ERROR_MEMORY || added == 0)
        return run->round.room;
    spectrum->stopped = run->round.room == NETREL_OK ? outcome.stopped : NETREL_STOP_MEMORY;
    size_t capacity = (size_t)spectrum->range_count;
    spectrum->ranges =
        nr_grow(&spectrum->pool, spectrum->ranges, &capacity, capacity + 1, sizeof(nr_range));
    NR_TRY(nr_pool_check(run->context, &spectrum->pool));
    nr_spectrum_add_range(spectrum, (nr_range){first, first + added});
    if (!spectrum->has_joint)
        return NETREL_OK;
    return nr_joint_sort(run->context, &spectrum->pool, &spectrum->joint);
}

nr_outcome nr_run_spectrum_job(const nr_budget *budget, const nr_job *job)
{
    nr_budget ruled = nr_budget_with_stop_rule(budget, NR_DEFAULT_SPECTRUM_SAMPLES);
    return nr_run(&ruled, job);
}

netrel_status nr_spectrum_sample(const nr_budget *budget, const nr_model *model, uint64_t first,
                                 netrel_spectrum *spectrum)
{
    NR_SCRATCH_POOL pool = nr_pool_make(budget->context);
    spectrum_run run = {.context = budget->context,
                        .pool = &pool,
                        .spectrum = spectrum,
                        .round.first = first,
                        .earlier_samples = spectrum->samples};
    /* Where the tables of all threads would not fit, fewer threads do the work. */
    double cells = (double)(anchor_cells(spectrum) + anchor_cells(spectrum->rows));
    double fitting = (double)budget->context->settings.memory_limit / (8 * cells) - 2;
    run.workers = (int32_t)fmax(fmin(nr_model_workers(budget->context, model), fitting), 1);
    NR_TRY(
        nr_sampler_new(budget, &pool, model, run.workers, (nr_sampler_options){0}, &run.sampler));
    run.counts = spectrum->has_joint ? NULL : counts_by_worker(&pool, spectrum, run.workers);
    NR_TRY(nr_pool_check(run.context, &pool));
    NR_TRY(spectrum->types.count > 1 ? start_signature_run(budget, model, &run)
                                     : nr_target_weights(budget, &pool, model, &run.weights));
    nr_job job = {.stage = "sampling the spectrum",
                  .state = &run,
                  .workers = run.workers,
                  .first = first,
                  .grain = run.signature ? nr_signature_grain(run.signature)
                                         : nr_sampler_grain(run.sampler),
                  .least = NR_LEAST_SPECTRUM_SAMPLES,
                  .draw = spectrum->has_joint ? draw_joint : draw_marginals,
                  .reserve = spectrum->has_joint ? start_joint_round : NULL,
                  .rel_error = spectrum_run_error};
    return finish_spectrum_run(&run, first, nr_run_spectrum_job(budget, &job));
}

netrel_status nr_spectrum_start(const nr_budget *budget, const nr_model *model,
                                nr_spectrum_extras extras, netrel_spectrum **spectrum)
{
    netrel_spectrum *made;
    NR_TRY(nr_spectrum_for_model(budget->context, NR_BASIS_SAMPLES, model, &made));
    made->has_joint = extras.flags & NETREL_SPECTRUM_JOINT;
    made->seed = budget->seed;
    made->sampler = NR_SAMPLER_VERSION;
    netrel_status status =
        extras.types ? nr_signature_start(budget->context, extras.types, made) : NETREL_OK;
    if (status == NETREL_OK)
        status = nr_spectrum_limit_anchors(budget, model, made);
    return nr_spectrum_deliver(status, made, spectrum);
}
