#include "montecarlo/crude/crude.h"

#include "montecarlo/crude/bit_sliced.h"
#include "montecarlo/crude/critical_components.h"
#include "montecarlo/crude/random_states.h"

#include <math.h>

enum { PARTS_A_BATCH = 20000, LEAST_STATES = 1024 };

/* What one thread has and counts. */
typedef struct crude_worker {
    _Alignas(NR_ROW_BYTES) uint64_t failures;
    uint8_t *up;
    nr_critical critical;         /* without a gradient, only its structure is set */
    uint64_t *critical_counts[2]; /* by slot, in the DOWN and the UP states */
} crude_worker;

typedef struct crude_run {
    nr_model model; /* with one level */
    uint64_t seed;
    int32_t workers;
    crude_worker *per_worker;
    nr_sliced *sliced;
    const uint64_t *limits;
    bool gradient;
} crude_run;

static void draw_sliced_states(void *state, int32_t worker, uint64_t first, uint64_t count)
{
    crude_run *run = state;
    run->per_worker[worker].failures += nr_sliced_failures(run->sliced, worker, first, count);
}

/* Where failures are rare the perfect state comes again and again, and is tested only once. */
static void draw_single_states(void *state, int32_t worker, uint64_t first, uint64_t count)
{
    crude_run *run = state;
    crude_worker *own = &run->per_worker[worker];
    bool was_perfect = false, works = false;
    for (uint64_t index = first; index < first + count; index++) {
        bool perfect = nr_draw_state(run->limits, run->model.slots, run->seed, index, own->up);
        if (!perfect || !was_perfect)
            works = run->gradient ? nr_critical_find(&own->critical, own->up)
                                  : nr_structure_is_up(&own->critical.structure, own->up);
        was_perfect = perfect;
        own->failures += !works;
        for (int32_t i = 0; i < own->critical.count; i++)
            own->critical_counts[works][own->critical.slots[i]]++;
    }
}

static uint64_t crude_failures(const crude_run *run)
{
    uint64_t failures = 0;
    for (int32_t worker = 0; worker < run->workers; worker++)
        failures += run->per_worker[worker].failures;
    return failures;
}

/* A measure comes with no interval, so two errors must cover the truth even where the hits are few
 * or none. Three more hits and misses see to that, as in Agresti and Coull's interval. */
static double proportion_error(uint64_t hits, uint64_t samples)
{
    double n = (double)samples + 6;
    return sqrt(((double)hits + 3) * ((double)(samples - hits) + 3) / n / (double)samples / n);
}

static double states_rel_error(void *state, uint64_t samples)
{
    netrel_estimate estimate =
        nr_estimate_binomial(NETREL_METHOD_CRUDE, crude_failures(state), (nr_outcome){samples, 0});
    return nr_estimate_rel_error(&estimate);
}

static netrel_status init_crude_worker(netrel_context *context, nr_pool *pool, const crude_run *run,
                                       crude_worker *own)
{
    size_t slots = (size_t)run->model.slots;
    own->up = nr_alloc_aligned(pool, slots, 1);
    if (!run->gradient)
        return nr_structure_init(context, pool, &run->model, &own->critical.structure);
    own->critical_counts[0] = nr_alloc_aligned(pool, slots, sizeof(uint64_t));
    own->critical_counts[1] = nr_alloc_aligned(pool, slots, sizeof(uint64_t));
    return nr_critical_init(context, pool, &run->model, &own->critical);
}

static netrel_status prepare_crude(const nr_budget *budget, nr_pool *pool, crude_run *run)
{
    run->model.levels = 1;
    run->seed = budget->seed;
    run->workers = nr_model_workers(budget->context, &run->model);
    run->per_worker = nr_alloc_aligned(pool, (size_t)run->workers, sizeof *run->per_worker);
    NR_TRY(nr_pool_check(budget->context, pool));
    if (!run->gradient)
        NR_TRY(nr_sliced_new(budget, pool, &run->model, run->workers, &run->sliced));
    if (run->sliced)
        return NETREL_OK;
    run->limits = nr_state_limits(pool, &run->model);
    for (int32_t worker = 0; worker < run->workers; worker++)
        NR_TRY(init_crude_worker(budget->context, pool, run, &run->per_worker[worker]));
    return NETREL_OK;
}

static uint64_t crude_grain(const crude_run *run)
{
    if (run->sliced)
        return nr_sliced_grain(run->sliced);
    uint64_t parts = (uint64_t)run->model.links + (uint64_t)run->model.nodes;
    bool by_trial =
        run->gradient && run->model.rule != NR_CLUSTERS && run->model.rule != NR_LARGEST;
    return 1 + PARTS_A_BATCH / (by_trial ? 16 * parts : parts);
}

static netrel_estimate run_crude(const nr_budget *budget, crude_run *run)
{
    nr_job job = {.stage = "sampling states",
                  .state = run,
                  .workers = run->workers,
                  .grain = crude_grain(run),
                  .least = LEAST_STATES,
                  .draw = run->sliced ? draw_sliced_states : draw_single_states,
                  .rel_error = states_rel_error};
    nr_outcome outcome = nr_run(budget, &job);
    return nr_estimate_binomial(NETREL_METHOD_CRUDE, crude_failures(run), outcome);
}

netrel_status nr_crude_reliability(const nr_budget *budget, const nr_model *model,
                                   netrel_estimate *estimate)
{
    NR_SCRATCH_POOL pool = nr_pool_make(budget->context);
    crude_run run = {.model = *model};
    NR_TRY(prepare_crude(budget, &pool, &run));
    *estimate = run_crude(budget, &run);
    return NETREL_OK;
}

/* A perfect component would have saved just the DOWN states in which it is critical. */
netrel_status nr_crude_gradient(const nr_budget *budget, const nr_model *model,
                                nr_gradient *gradient)
{
    NR_SCRATCH_POOL pool = nr_pool_make(budget->context);
    crude_run run = {.model = *model, .gradient = true};
    NR_TRY(prepare_crude(budget, &pool, &run));
    gradient->estimate = run_crude(budget, &run);
    uint64_t samples = gradient->estimate.samples, failures = crude_failures(&run);
    for (int32_t slot = 0; slot < run.model.slots; slot++) {
        uint64_t saved = 0, decided = 0;
        for (const crude_worker *own = run.per_worker; own < run.per_worker + run.workers; own++) {
            saved += own->critical_counts[0][slot];
            decided += own->critical_counts[0][slot] + own->critical_counts[1][slot];
        }
        gradient->birnbaum[slot] = (double)decided / (double)samples;
        gradient->std_error[slot] = proportion_error(decided, samples);
        gradient->q_if_up[slot] = (double)(failures - saved) / (double)samples;
    }
    return NETREL_OK;
}
