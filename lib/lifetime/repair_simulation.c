/* Failures and repairs, one event at a time. The wait for the next event is drawn from the sum of
 * all rates, so an outage keeps its digits however long the clock has run. */
#include "core/number.h"
#include "core/random.h"
#include "graph/structure.h"
#include "lifetime/repair.h"

#include <math.h>

enum { LEAST_BATCHES = 32 }; /* for the mean of the batches to be about normal */

static const double work_a_batch = 1e6; /* events times the size of the network */

/* The fractions of a batch's time spent UP and DOWN, and its number of network failures. */
typedef struct repair_batch {
    double up, down, failures;
} repair_batch;

typedef struct repair_worker {
    nr_structure structure;
    nr_local_test test;
    uint8_t *works;
    double *rates; /* a binary tree of sums, with slot s at the leaf slots + s */
    bool is_up;
    repair_batch batch;
} repair_worker;

typedef struct repair_run {
    const nr_repairable *network;
    nr_adjacency adjacency;
    uint64_t seed;
    double span; /* of a batch */
    repair_worker *workers;
    nr_moments up, down, failures;
    double cross; /* the sum of the products of the deviations of the last two */
} repair_run;

/* A repair that takes no time is made at once, and needs no rate. */
static double rate_of_change(const nr_repairable *network, int32_t slot, bool works)
{
    return 1 / (works ? network->mtbf[slot] : fmax(network->mttr[slot], 1e-290));
}

static void start_stationary(const nr_repairable *network, repair_worker *worker, nr_random *random)
{
    size_t slots = (size_t)network->model.slots;
    for (int32_t slot = 0; slot < network->model.slots; slot++) {
        worker->works[slot] = nr_random_unit(random) >= network->model.q[slot];
        worker->rates[slots + (size_t)slot] = rate_of_change(network, slot, worker->works[slot]);
    }
    for (size_t i = slots - 1; i > 0; i--)
        worker->rates[i] = worker->rates[2 * i] + worker->rates[2 * i + 1];
    worker->is_up = nr_structure_is_up(&worker->structure, worker->works);
}

static int32_t pick_by_rate(const double *rates, size_t slots, nr_random *random)
{
    double point = nr_random_unit(random) * rates[1];
    size_t i = 1;
    while (i < slots) {
        i *= 2;
        if (point >= rates[i] && rates[i + 1] > 0)
            point -= rates[i++];
    }
    return (int32_t)(i - slots);
}

/* Only a failure can end UP, and only a repair can end DOWN. */
static void switch_component(const nr_repairable *network, repair_worker *worker, int32_t slot)
{
    bool works = worker->works[slot] ^= 1;
    size_t i = (size_t)network->model.slots + (size_t)slot;
    worker->rates[i] = rate_of_change(network, slot, works);
    for (i /= 2; i > 0; i /= 2)
        worker->rates[i] = worker->rates[2 * i] + worker->rates[2 * i + 1];
    if (works == worker->is_up || nr_is_bypassed(&worker->test, worker->works, slot))
        return;
    worker->is_up = nr_structure_is_up(&worker->structure, worker->works);
    worker->batch.failures += !works && !worker->is_up;
}

static void draw_repair_batch(void *state, int32_t index, uint64_t first, uint64_t count)
{
    (void)count; /* always 1 */
    const repair_run *run = state;
    repair_worker worker = run->workers[index];
    nr_random random = nr_random_stream(run->seed, "repairs", first);
    start_stationary(run->network, &worker, &random);
    worker.batch = (repair_batch){0};
    for (double left = 1;;) {
        double wait = -log(nr_random_unit(&random)) / (worker.rates[1] * run->span);
        *(worker.is_up ? &worker.batch.up : &worker.batch.down) += fmin(wait, left);
        if (wait >= left)
            break;
        left -= wait;
        int32_t slot = pick_by_rate(worker.rates, (size_t)run->network->model.slots, &random);
        switch_component(run->network, &worker, slot);
        if (run->network->mttr[slot] == 0)
            switch_component(run->network, &worker, slot);
    }
    run->workers[index].batch = worker.batch;
}

static void fold_repair_batch(void *state, int32_t index)
{
    repair_run *run = state;
    const repair_batch *batch = &run->workers[index].batch;
    double step = batch->down - nr_moments_mean(run->down);
    nr_moments_add(&run->up, batch->up);
    nr_moments_add(&run->down, batch->down);
    nr_moments_add(&run->failures, batch->failures);
    run->cross += step * (batch->failures - nr_moments_mean(run->failures));
}

static double repair_rel_error(void *state, uint64_t samples)
{
    const repair_run *run = state;
    bool enough = nr_moments_mean(run->failures) * (double)samples >= LEAST_BATCHES;
    return enough && nr_moments_mean(run->down) > 0
               ? nr_moments_error(run->down) / nr_moments_mean(run->down)
               : INFINITY;
}

/* The fraction of all the time that one more UP or DOWN period might take: twice the longest mean
 * of its kind, and at most one batch. */
static double unseen_period(const repair_run *run, const double *means)
{
    double longest = 0;
    for (int32_t slot = 0; slot < run->network->model.slots; slot++)
        longest = fmax(longest, means[slot]);
    return (longest > 0 ? fmin(2 * longest / run->span, 1) : 1) / run->down.count;
}

static netrel_estimate simulated_availability(const repair_run *run, nr_outcome outcome)
{
    bool rare_down = nr_moments_mean(run->down) < nr_moments_mean(run->up);
    const nr_moments *rarer = rare_down ? &run->down : &run->up;
    netrel_estimate estimate = nr_estimate_exact(
        NETREL_METHOD_CRUDE, (nr_chance){nr_moments_mean(run->up), nr_moments_mean(run->down)});
    estimate.samples = outcome.samples;
    estimate.stopped = outcome.stopped;
    netrel_quantity fraction = nr_quantity_like(&estimate, nr_moments_mean(*rarer));
    nr_quantity_set_error(&fraction, nr_moments_error(*rarer),
                          unseen_period(run, rare_down ? run->network->mttr : run->network->mtbf),
                          rarer->count - 1);
    estimate.std_error = fraction.std_error;
    estimate.low =
        fmin(rare_down ? fraction.low : fmax(1 - fraction.high, 0), estimate.unreliability);
    estimate.high = rare_down ? fmin(fraction.high, 1) : 1 - fraction.low;
    estimate.lower_bound = estimate.exact = 0;
    estimate.upper_bound = 1;
    return estimate;
}

/* The mean outage is a ratio of down time and failures, which are correlated, so the delta method
 * gives it a smaller error than independence would. */
static void use_ratio_estimator(const repair_run *run, netrel_quantity *outage)
{
    double n = run->down.count, failures = n * nr_moments_mean(run->failures);
    if (failures < LEAST_BATCHES || n < 2 || outage->value == 0)
        return;
    double ratio = nr_moments_mean(run->down) / nr_moments_mean(run->failures);
    double squares = nr_moments_squares(run->down) - 2 * ratio * run->cross +
                     ratio * ratio * nr_moments_squares(run->failures);
    double error =
        run->span * sqrt(fmax(squares, 0) / (n - 1) / n) / nr_moments_mean(run->failures);
    nr_quantity_set_error(outage, error, 2 * outage->value / failures, n - 1);
}

static void report_repairs(const repair_run *run, nr_outcome outcome, nr_repair_measures *measures)
{
    measures->availability = simulated_availability(run, outcome);
    measures->frequency =
        nr_quantity_like(&measures->availability, nr_moments_mean(run->failures) / run->span);
    nr_quantity_set_error(&measures->frequency, nr_moments_error(run->failures) / run->span,
                          1 / (run->failures.count * run->span), run->failures.count - 1);
    measures->outage = nr_mean_outage(run->network, measures);
    use_ratio_estimator(run, &measures->outage);
}

static netrel_status count_repair_batches(netrel_context *context, const nr_repairable *network,
                                          double duration, uint64_t *batches)
{
    const nr_model *model = &network->model;
    double events = 0;
    for (int32_t slot = 0; slot < model->slots; slot++)
        events += 2 * network->cycles[slot] * duration;
    if (!(events <= 1e18))
        return nr_fail(context, NETREL_ERROR_LIMIT,
                       "a duration of %s holds more than 10^18 failures and repairs",
                       NR_REAL(duration));
    double each = fmax(work_a_batch / (16.0 + model->links + model->nodes), 4);
    *batches = (uint64_t)fmax(events / each, LEAST_BATCHES);
    return NETREL_OK;
}

static netrel_status make_repair_workers(netrel_context *context, nr_pool *pool, int32_t count,
                                         repair_run *run)
{
    const nr_model *model = &run->network->model;
    run->workers = NR_NEW(pool, repair_worker, count);
    NR_TRY(nr_pool_check(context, pool));
    NR_TRY(nr_adjacency_build(context, pool, model, &run->adjacency));
    for (repair_worker *worker = run->workers; worker < run->workers + count; worker++) {
        worker->works = nr_alloc_aligned(pool, (size_t)model->slots, 1);
        worker->rates = nr_alloc_aligned(pool, 2 * (size_t)model->slots, sizeof *worker->rates);
        worker->test = nr_local_test_make(pool, model, &run->adjacency);
        NR_TRY(nr_structure_init(context, pool, model, &worker->structure));
    }
    return NETREL_OK;
}

netrel_status nr_simulate_repairs(const nr_budget *budget, nr_pool *pool,
                                  const nr_repairable *network, double duration,
                                  nr_repair_measures *measures)
{
    const nr_model *model = &network->model;
    nr_budget batched = *budget;
    NR_TRY(count_repair_batches(budget->context, network, duration, &batched.samples));
    repair_run run = {network, .seed = budget->seed, .span = duration / (double)batched.samples};
    nr_job job = {.stage = "simulating failures and repairs",
                  .state = &run,
                  .workers = nr_model_workers(budget->context, model),
                  .grain = 1,
                  .least = LEAST_BATCHES,
                  .draw = draw_repair_batch,
                  .fold = fold_repair_batch,
                  .rel_error = repair_rel_error};
    NR_TRY(make_repair_workers(budget->context, pool, job.workers, &run));
    report_repairs(&run, nr_run(&batched, &job), measures);
    return NETREL_OK;
}
