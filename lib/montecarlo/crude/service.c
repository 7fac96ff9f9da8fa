#include "montecarlo/crude/service.h"

#include "graph/service.h"
#include "montecarlo/crude/random_states.h"
#include "montecarlo/crude/service_effects.h"
#include "montecarlo/crude/service_states.h"

#include <float.h>

enum { LEAST_SERVICE_STATES = 1024, EFFECT_PARTS_A_BATCH = 200000, LEAST_EFFECT_GRAIN = 2 };

/* Plain sums serve where the error has a floor far above their rounding. */
typedef struct power_sums {
    double sum, squares;
} power_sums;

/* Sums over a batch, or over the run. */
typedef struct service_sums {
    nr_moments losses;
    power_sums frequency;
    power_sums *slots, *consumers; /* of the effects */
    double *saved;                 /* by slot: its effects in the states in which it is down */
} service_sums;

typedef struct service_worker {
    _Alignas(NR_ROW_BYTES) service_sums batch;
    uint64_t *cut_counts; /* by consumer, over the run */
    nr_service_states states;
    nr_service_effects effects;
} service_worker;

typedef struct service_run {
    const nr_model *model;
    const double *rates;
    uint64_t seed;
    nr_service_graph graph;
    nr_state_rows rows;
    int32_t workers;
    service_worker *per_worker;
    bool has_effects, loss_is_certain;
    int32_t summed_slots, summed_consumers;
    service_sums sums;
    double weight;          /* of all the consumers */
    nr_interval range;      /* of the loss */
    uint64_t *extreme_cuts; /* by consumer, as nr_service_loss_range counts */
    double *path_rates;     /* by consumer */
    double detour_rate;
} service_run;

static void add_powers(power_sums *sums, double value)
{
    sums->sum += value;
    sums->squares += value * value;
}

static void move_powers(power_sums *to, power_sums *from)
{
    *to = (power_sums){to->sum + from->sum, to->squares + from->squares};
    *from = (power_sums){0};
}

/* By the rule of three, values that no sample met may come three times in so many samples. The
 * error lets two of itself cover that, if they lie `unseen` from the mean. */
static double error_of_powers(power_sums sums, double samples, double unseen)
{
    double spread = sqrt(fmax(sums.squares - sums.sum * sums.sum / samples, 0));
    return fmax(hypot(spread, 3 / NR_NORMAL_975 * unseen) / samples, DBL_TRUE_MIN);
}

static void add_effects(const service_run *run, service_worker *own, int32_t lane)
{
    const nr_model *model = run->model;
    nr_service_effects *effects = &own->effects;
    for (int32_t slot = 0; slot < model->slots; slot++)
        effects->up[slot] = !nr_lane_is_set(&own->states.down[slot], lane);
    nr_service_effects_find(effects);
    for (int32_t slot = 0; slot < run->summed_slots; slot++) {
        add_powers(&own->batch.slots[slot], effects->of_slot[slot]);
        own->batch.saved[slot] += effects->up[slot] ? 0 : effects->of_slot[slot];
    }
    double frequency = 0;
    for (int32_t i = 0; i < run->summed_consumers; i++) {
        add_powers(&own->batch.consumers[i], effects->of_consumer[i]);
        frequency += model->consumers[i].weight * effects->of_consumer[i];
    }
    add_powers(&own->batch.frequency, frequency);
}

/* Sample i is lane i % 512 of draw i / 512, whatever the grain. */
static void draw_service_states(void *state, int32_t worker, uint64_t first, uint64_t count)
{
    const service_run *run = state;
    service_worker *own = &run->per_worker[worker];
    for (uint64_t at = first, end = first + count; at < end;) {
        int32_t start = (int32_t)(at % NR_BIT_LANES), lossless = 0;
        int32_t lanes = (int32_t)NR_MIN(end - at, (uint64_t)(NR_BIT_LANES - start));
        nr_state_stream stream = nr_state_stream_make(run->seed, at / NR_BIT_LANES);
        nr_draw_state_rows(&run->rows, &stream, own->states.down);
        nr_service_states_weigh(&own->states, start, lanes, own->cut_counts);
        for (int32_t lane = start; lane < start + lanes; lane++) {
            if (own->states.losses[lane] > 0)
                nr_moments_add(&own->batch.losses, own->states.losses[lane]);
            else
                lossless++;
            if (run->has_effects)
                add_effects(run, own, lane);
        }
        nr_moments_add_many(&own->batch.losses, 0, lossless);
        at += (uint64_t)lanes;
    }
}

static void fold_service_batch(void *state, int32_t worker)
{
    service_run *run = state;
    service_sums *batch = &run->per_worker[worker].batch;
    nr_moments_merge(&run->sums.losses, batch->losses);
    batch->losses = (nr_moments){0};
    move_powers(&run->sums.frequency, &batch->frequency);
    for (int32_t slot = 0; slot < run->summed_slots; slot++) {
        move_powers(&run->sums.slots[slot], &batch->slots[slot]);
        run->sums.saved[slot] += batch->saved[slot];
        batch->saved[slot] = 0;
    }
    for (int32_t i = 0; i < run->summed_consumers; i++)
        move_powers(&run->sums.consumers[i], &batch->consumers[i]);
}

static double loss_rel_error(void *state, uint64_t samples)
{
    const service_run *run = state;
    double mean = nr_moments_mean(run->sums.losses), error;
    if (run->loss_is_certain) /* the target then applies to effects of the usual spread */
        return 1 / sqrt((double)samples);
    nr_bounded_interval(mean, run->sums.losses, run->range, &error);
    return mean > 0 ? error / mean : INFINITY;
}

static void make_service_sums(nr_pool *pool, const service_run *run, service_sums *sums)
{
    sums->slots = NR_NEW(pool, power_sums, run->summed_slots);
    sums->saved = NR_NEW(pool, double, run->summed_slots);
    sums->consumers = NR_NEW(pool, power_sums, run->summed_consumers);
}

static void measure_paths(service_run *run)
{
    double sum = 0, largest = 0;
    for (int32_t slot = 0; slot < run->model->slots; slot++) {
        sum += run->rates[slot];
        largest = fmax(largest, run->rates[slot]);
    }
    run->detour_rate = sqrt(sum) * sqrt(largest);
    nr_service_path_rates(&run->per_worker->effects, run->path_rates);
}

static netrel_status prepare_service_run(netrel_context *context, nr_pool *pool, service_run *run)
{
    const nr_model *model = run->model;
    run->workers = nr_workers(context);
    run->per_worker = nr_alloc_aligned(pool, (size_t)run->workers, sizeof *run->per_worker);
    run->extreme_cuts = NR_NEW(pool, uint64_t, model->consumer_count);
    run->path_rates = NR_RAW(pool, double, run->summed_consumers);
    make_service_sums(pool, run, &run->sums);
    NR_TRY(nr_state_rows_init(context, pool, model, NULL, &run->rows));
    NR_TRY(nr_service_graph_init(context, pool, model, &run->graph));
    for (service_worker *own = run->per_worker; own < run->per_worker + run->workers; own++) {
        make_service_sums(pool, run, &own->batch);
        own->cut_counts = nr_alloc_aligned(pool, (size_t)model->consumer_count, sizeof(uint64_t));
        NR_TRY(nr_service_states_init(context, pool, &run->graph, &own->states));
        if (run->has_effects)
            NR_TRY(nr_service_effects_init(context, pool, model, run->rates, &own->effects));
    }
    run->range = nr_service_loss_range(&run->per_worker->states, run->extreme_cuts);
    for (int32_t i = 0; i < model->consumer_count; i++)
        run->weight += model->consumers[i].weight;
    if (run->rates)
        measure_paths(run);
    return NETREL_OK;
}

static nr_outcome run_service(const nr_budget *budget, service_run *run)
{
    const nr_model *model = run->model;
    int64_t parts = ((int64_t)model->links + model->nodes) * nr_count_origins(model);
    nr_job job = {.stage = "sampling states",
                  .state = run,
                  .workers = run->workers,
                  .grain = run->has_effects
                               ? (uint64_t)(LEAST_EFFECT_GRAIN + EFFECT_PARTS_A_BATCH / parts)
                               : nr_service_grain(run->graph.cycles),
                  .least = LEAST_SERVICE_STATES,
                  .draw = draw_service_states,
                  .fold = fold_service_batch,
                  .rel_error = loss_rel_error};
    return nr_run(budget, &job);
}

/* Gaffke's interval is Clopper and Pearson's here, in a closed form that suits a million pairs. */
static nr_consumer_value consumer_from_count(uint64_t cut, uint64_t samples)
{
    double down = (double)cut, up = (double)(samples - cut), n = (double)samples;
    nr_consumer_value value = {.chance = {up / n, down / n}};
    nr_moments sample = {0};
    nr_moments_add_many(&sample, 1, down);
    nr_moments_add_many(&sample, 0, up);
    nr_interval interval =
        nr_bounded_interval(down / n, sample, (nr_interval){0, 1}, &value.std_error);
    value.low = interval.low;
    value.high = interval.high;
    return value;
}

static nr_consumer_value consumer_value_of(const service_run *run, int32_t index, uint64_t samples)
{
    if (run->extreme_cuts[index] != 1) {
        double q = run->extreme_cuts[index] ? 1 : 0;
        return (nr_consumer_value){{1 - q, q}, .low = q, .high = q};
    }
    uint64_t cut = 0;
    for (int32_t worker = 0; worker < run->workers; worker++)
        cut += run->per_worker[worker].cut_counts[index];
    return consumer_from_count(cut, samples);
}

/* The size of what no sample met. What is critical for a consumer lies on its shortest path, or
 * else on a detour, which is taken to be as long as the side of a square network. */
static double unseen_rate(const service_run *run, int32_t index)
{
    bool certain = run->extreme_cuts[index] != 1 && run->sums.consumers[index].sum == 0;
    return certain ? 0 : run->path_rates[index] + run->detour_rate;
}

static void report_consumers(const service_run *run, nr_outcome outcome, nr_service_values *values)
{
    double n = (double)outcome.samples;
    nr_chance total = {0, 0};
    for (int32_t i = 0; i < run->model->consumer_count; i++) {
        nr_consumer_value value = consumer_value_of(run, i, outcome.samples);
        total.p += run->model->consumers[i].weight * value.chance.p;
        total.q += run->model->consumers[i].weight * value.chance.q;
        if (run->rates && unseen_rate(run, i) > 0) {
            value.frequency = run->sums.consumers[i].sum / n;
            value.frequency_error = error_of_powers(run->sums.consumers[i], n, unseen_rate(run, i));
        }
        if (values->consumers)
            values->consumers[i] = value;
    }
    netrel_estimate *estimate = &values->total.estimate;
    *estimate = nr_estimate_exact(NETREL_METHOD_CRUDE, total);
    if (outcome.samples == 0)
        return;
    nr_interval interval =
        nr_bounded_interval(total.q, run->sums.losses, run->range, &estimate->std_error);
    estimate->std_error = fmax(estimate->std_error, DBL_TRUE_MIN);
    estimate->low = fmin(interval.low, 1);
    estimate->high = fmin(interval.high, 1);
    estimate->lower_bound = fmin(run->range.low, estimate->low);
    estimate->upper_bound = fmin(fmax(run->range.high, estimate->high), 1);
    estimate->samples = outcome.samples;
    estimate->stopped = outcome.stopped;
    estimate->exact = 0;
}

static netrel_quantity total_frequency(const service_run *run, const netrel_estimate *estimate)
{
    double n = (double)estimate->samples, unseen = 0;
    for (int32_t i = 0; i < run->summed_consumers; i++)
        unseen += run->model->consumers[i].weight * unseen_rate(run, i);
    netrel_quantity frequency =
        nr_quantity_like(estimate, unseen > 0 ? run->sums.frequency.sum / n : 0);
    if (unseen > 0)
        nr_quantity_set_error(&frequency, error_of_powers(run->sums.frequency, n, unseen),
                              unseen / n, INFINITY);
    return frequency;
}

/* The Birnbaum measure tells what a perfect component saves even if no sample saw it fail. Where
 * that is most of the loss, the states in which it did fail leave the smaller error. */
static void report_effects(const service_run *run, nr_gradient *gradient)
{
    double n = (double)gradient->estimate.samples, loss = gradient->estimate.unreliability;
    for (int32_t slot = 0; slot < run->summed_slots; slot++) {
        double mean = run->sums.slots[slot].sum / n, saved = run->model->q[slot] * mean;
        gradient->birnbaum[slot] = mean;
        gradient->std_error[slot] =
            error_of_powers(run->sums.slots[slot], n, fmax(mean, run->weight - mean));
        gradient->q_if_up[slot] =
            fmax(loss - (saved < loss / 2 ? saved : run->sums.saved[slot] / n), 0);
    }
}

netrel_status nr_crude_service(const nr_budget *budget, const nr_model *model,
                               nr_service_values *values)
{
    NR_SCRATCH_POOL pool = nr_pool_make(budget->context);
    service_run run = {model,
                       values->rates,
                       budget->seed,
                       .has_effects = values->rates || values->total.birnbaum,
                       .summed_slots = values->total.birnbaum ? model->slots : 0,
                       .summed_consumers = values->rates ? model->consumer_count : 0};
    NR_TRY(prepare_service_run(budget->context, &pool, &run));
    run.loss_is_certain = true;
    for (int32_t i = 0; i < model->consumer_count; i++)
        run.loss_is_certain &= run.extreme_cuts[i] != 1;
    bool by_chance = run.has_effects || !run.loss_is_certain;
    /* Where the loss is certain, the effects still vary. */
    if (run.loss_is_certain)
        run.range = (nr_interval){0, run.weight};
    report_consumers(&run, by_chance ? run_service(budget, &run) : (nr_outcome){0}, values);
    values->frequency = total_frequency(&run, &values->total.estimate);
    report_effects(&run, &values->total);
    return NETREL_OK;
}
