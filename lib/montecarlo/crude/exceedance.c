/* A component deviates if it is in its less likely condition. The states with few deviations are
 * enumerated, and the rest are sampled given that there are more: so where failures are rare, no
 * sample is spent on what is known. */
#include "montecarlo/crude/exceedance.h"

#include "montecarlo/crude/random_states.h"
#include "montecarlo/crude/service_states.h"

#include <float.h>
#include <string.h>

enum { MOST_DEVIATIONS = 40, CYCLES_A_FORCED_LANE = 200, LEAST_TAIL_STATES = 1024 };

static const double partial_fraction = 0.1; /* of what is affordable, if not all states are */

typedef struct exceedance_worker {
    _Alignas(NR_ROW_BYTES) nr_service_states states;
    nr_row *last_forced; /* by slot */
    uint64_t *hits;      /* by share */
} exceedance_worker;

typedef struct exceedance_run {
    const nr_model *model;
    uint64_t seed;
    nr_service_graph graph;
    nr_state_rows rows; /* of the deviations */
    int32_t workers;
    exceedance_worker *per_worker;
    int32_t count;
    double *least_losses; /* by share */
    nr_interval range;    /* of the loss */

    int32_t varying, *slots; /* those that can deviate */
    double *deviating;       /* by slot: its chance to */
    double *odds;            /* by varying slot */
    double likeliest;        /* the chance that none does */
    int32_t settled;         /* states with fewer deviations than this were enumerated */
    double *known, *pending; /* by share: the probability from those, and from the next number */

    /* Entry i of row j is for the first i varying slots: the sum over each j of them of the product
     * of their odds; in the last row, the chance that at least `settled` deviate. */
    double *table;
} exceedance_run;

static double *deviation_row(const exceedance_run *run, int32_t row)
{
    return run->table + (size_t)row * (size_t)(run->varying + 1);
}

static double unsettled_chance(const exceedance_run *run)
{
    return deviation_row(run, run->settled)[run->varying];
}

static bool share_is_certain(const exceedance_run *run, int32_t share)
{
    return run->least_losses[share] <= run->range.low || run->least_losses[share] > run->range.high;
}

/* Turns the rows of deviations into those of failures, and finds the losses. */
static void weigh_deviations(const nr_model *model, nr_service_states *states, int32_t lanes)
{
    for (int32_t slot = 0; slot < model->slots; slot++)
        for (int word = 0; model->q[slot] > model->p[slot] && word < NR_ROW_WORDS; word++)
            states->down[slot].words[word] ^= UINT64_MAX;
    nr_service_states_weigh(states, 0, lanes, NULL);
}

/* The next subset of `size` of `count` in lexicographic order; false after the last. */
static bool next_deviations(int32_t *chosen, int32_t size, int32_t count)
{
    int32_t at = 0;
    while (at < size && chosen[at] < count - size + at)
        at++;
    if (at == 0)
        return false;
    for (chosen[at - 1]++; at < size; at++)
        chosen[at] = chosen[at - 1] + 1;
    return true;
}

/* Weighs up to 512 subsets from `chosen` on. Gives whether more are left. */
static bool enumerate_row(exceedance_run *run, int32_t *chosen)
{
    nr_service_states *states = &run->per_worker->states;
    double chances[NR_BIT_LANES];
    int32_t lanes = 0;
    bool more = true;
    memset(states->down, 0, (size_t)run->model->slots * sizeof *states->down);
    for (; more && lanes < NR_BIT_LANES; lanes++) {
        chances[lanes] = run->likeliest;
        for (int32_t i = 0; i < run->settled; i++) {
            chances[lanes] *= run->odds[chosen[i]];
            nr_lane_flip(&states->down[run->slots[chosen[i]]], lanes);
        }
        more = next_deviations(chosen, run->settled, run->varying);
    }
    weigh_deviations(run->model, states, lanes);
    for (int32_t share = 0; share < run->count; share++) {
        double sum = 0;
        for (int32_t lane = 0; lane < lanes; lane++)
            sum += states->losses[lane] >= run->least_losses[share] ? chances[lane] : 0;
        run->pending[share] += sum;
    }
    return more;
}

static netrel_status settle_next_number(const nr_budget *budget, exceedance_run *run)
{
    int32_t chosen[MOST_DEVIATIONS];
    for (int32_t i = 0; i < MOST_DEVIATIONS; i++)
        chosen[i] = i;
    while (enumerate_row(run, chosen))
        NR_TRY(nr_checkpoint(budget, "enumerating states", run->settled / (run->varying + 1.0)));
    for (int32_t share = 0; share < run->count; share++) {
        run->known[share] += run->pending[share];
        run->pending[share] = 0;
    }
    run->settled++;
    return NETREL_OK;
}

/* The number of deviations below which the states are worth enumerating. */
static int32_t numbers_to_settle(const exceedance_run *run, double states)
{
    if (run->varying <= MOST_DEVIATIONS && ldexp(1, run->varying) <= states)
        return run->varying + 1;
    int32_t number = 1;
    double subsets = run->varying, left = partial_fraction * states;
    /* Where the likeliest state is itself rare, so are those near it. */
    while (number < MOST_DEVIATIONS && subsets <= left && run->likeliest > 1e-3) {
        left -= subsets;
        subsets *= (run->varying - number) / (number + 1.0);
        number++;
    }
    return number;
}

static void fill_deviation_table(exceedance_run *run)
{
    double *tail = deviation_row(run, run->settled), none = 1;
    for (int32_t i = 0; i <= run->varying; i++)
        run->table[i] = 1;
    for (int32_t j = 1; j < run->settled; j++)
        for (int32_t i = 0; i < run->varying; i++)
            deviation_row(run, j)[i + 1] =
                deviation_row(run, j)[i] + run->odds[i] * deviation_row(run, j - 1)[i];
    for (int32_t i = 0; i < run->varying; i++) {
        double chance = run->deviating[run->slots[i]];
        tail[i + 1] = tail[i] + none * deviation_row(run, run->settled - 1)[i] * chance;
        none *= 1 - chance;
    }
}

/* Of the first `settled` deviations in the order of the slots, the last is drawn first. The slots
 * after it keep their independent draws, and those before it deviate only where drawn here. */
static void force_deviations(const exceedance_run *run, exceedance_worker *own, nr_random *random)
{
    int32_t places[NR_BIT_LANES];
    nr_row *rows = own->states.down, free_lanes = {{0}};
    for (int32_t lane = 0; lane < NR_BIT_LANES; lane++) {
        places[lane] =
            nr_random_by_sums(random, deviation_row(run, run->settled) + 1, run->varying);
        nr_lane_flip(&own->last_forced[run->slots[places[lane]]], lane);
    }
    for (int32_t slot = 0; slot < run->model->slots; slot++) {
        for (int word = 0; word < NR_ROW_WORDS; word++) {
            uint64_t last = own->last_forced[slot].words[word];
            rows[slot].words[word] = (rows[slot].words[word] & free_lanes.words[word]) | last;
            free_lanes.words[word] |= last;
        }
        own->last_forced[slot] = (nr_row){{0}};
    }
    for (int32_t j = run->settled - 1; j > 0; j--) {
        for (int32_t lane = 0; lane < NR_BIT_LANES; lane++) {
            places[lane] = nr_random_by_sums(random, deviation_row(run, j) + 1, places[lane]);
            nr_lane_flip(&rows[run->slots[places[lane]]], lane);
        }
    }
}

static void draw_unsettled_states(void *state, int32_t worker, uint64_t first, uint64_t count)
{
    const exceedance_run *run = state;
    exceedance_worker *own = &run->per_worker[worker];
    nr_state_stream stream = nr_state_stream_make(run->seed, first);
    nr_random random = nr_random_stream(run->seed, "deviations", first);
    for (uint64_t done = 0; done < count; done += NR_BIT_LANES) {
        int32_t lanes = (int32_t)NR_MIN(count - done, NR_BIT_LANES);
        nr_draw_state_rows(&run->rows, &stream, own->states.down);
        force_deviations(run, own, &random);
        weigh_deviations(run->model, &own->states, lanes);
        for (int32_t share = 0; share < run->count; share++)
            for (int32_t lane = 0; lane < lanes; lane++)
                own->hits[share] += own->states.losses[lane] >= run->least_losses[share];
    }
}

static netrel_quantity exceedance_of(const exceedance_run *run, int32_t share, nr_outcome outcome)
{
    if (share_is_certain(run, share) || outcome.samples == 0) {
        netrel_estimate exact = nr_estimate_exact(NETREL_METHOD_EXACT, (nr_chance){0, 0});
        return nr_quantity_like(
            &exact, run->least_losses[share] <= run->range.low ? 1 : fmin(run->known[share], 1));
    }
    uint64_t hits = 0;
    for (int32_t worker = 0; worker < run->workers; worker++)
        hits += run->per_worker[worker].hits[share];
    netrel_estimate given = nr_estimate_binomial(NETREL_METHOD_CRUDE, hits, outcome);
    netrel_quantity quantity = nr_quantity_of(&given, false);
    double known = run->known[share], rest = unsettled_chance(run);
    quantity.value = fmin(known + rest * quantity.value, 1);
    /* The enumerated part is known only to its rounding. */
    double rounding = 1e-13 * known;
    quantity.std_error = fmax(rest * quantity.std_error + rounding, DBL_TRUE_MIN);
    quantity.low = fmin(known + rest * quantity.low, 1) - rounding;
    quantity.high = fmin(known + rest * quantity.high + rounding, 1);
    return quantity;
}

static double exceedance_rel_error(void *state, uint64_t samples)
{
    const exceedance_run *run = state;
    double worst = 0;
    for (int32_t share = 0; share < run->count; share++) {
        netrel_quantity so_far = exceedance_of(run, share, (nr_outcome){.samples = samples});
        worst = so_far.exact ? worst : fmax(worst, so_far.std_error / so_far.value);
    }
    return worst;
}

static void list_varying_slots(exceedance_run *run)
{
    const nr_model *model = run->model;
    run->likeliest = 1;
    for (int32_t slot = 0; slot < model->slots; slot++) {
        double likelier = fmax(model->p[slot], model->q[slot]);
        run->deviating[slot] = fmin(model->p[slot], model->q[slot]);
        if (run->deviating[slot] == 0)
            continue;
        run->likeliest *= likelier;
        run->odds[run->varying] = run->deviating[slot] / likelier;
        run->slots[run->varying++] = slot;
    }
}

static netrel_status prepare_exceedance(netrel_context *context, nr_pool *pool,
                                        const double *shares, exceedance_run *run)
{
    nr_model model = *run->model;
    run->workers = nr_workers(context);
    run->per_worker = nr_alloc_aligned(pool, (size_t)run->workers, sizeof *run->per_worker);
    run->least_losses = NR_RAW(pool, double, run->count);
    run->known = NR_NEW(pool, double, run->count);
    run->pending = NR_NEW(pool, double, run->count);
    run->slots = NR_RAW(pool, int32_t, model.slots);
    run->odds = NR_RAW(pool, double, model.slots);
    model.q = run->deviating = NR_RAW(pool, double, model.slots);
    NR_TRY(nr_service_graph_init(context, pool, run->model, &run->graph));
    for (exceedance_worker *own = run->per_worker; own < run->per_worker + run->workers; own++) {
        own->last_forced = nr_alloc_aligned(pool, (size_t)model.slots, sizeof(nr_row));
        own->hits = nr_alloc_aligned(pool, (size_t)run->count, sizeof(uint64_t));
        NR_TRY(nr_service_states_init(context, pool, &run->graph, &own->states));
    }
    /* A loss that falls short of a share by the rounding of its sum still counts. */
    for (int32_t share = 0; share < run->count; share++)
        run->least_losses[share] =
            shares[share] * (1 - 2 * (model.consumer_count + 4.0) * DBL_EPSILON);
    run->range = nr_service_loss_range(&run->per_worker->states, NULL);
    list_varying_slots(run);
    return nr_state_rows_init(context, pool, &model, NULL, &run->rows);
}

static netrel_status sample_unsettled(const nr_budget *budget, nr_pool *pool, exceedance_run *run,
                                      nr_outcome *outcome)
{
    run->table = NR_NEW(pool, double, (size_t)(run->settled + 1) * (size_t)(run->varying + 1));
    NR_TRY(nr_pool_check(budget->context, pool));
    fill_deviation_table(run);
    if (unsettled_chance(run) < DBL_MIN)
        return NETREL_OK;
    int64_t forcing = (int64_t)run->settled * NR_BIT_LANES * CYCLES_A_FORCED_LANE;
    nr_job job = {.stage = "sampling states",
                  .state = run,
                  .workers = run->workers,
                  .grain = nr_service_grain(run->graph.cycles + forcing),
                  .least = LEAST_TAIL_STATES,
                  .draw = draw_unsettled_states,
                  .rel_error = exceedance_rel_error};
    *outcome = nr_run(budget, &job);
    return NETREL_OK;
}

static netrel_status settle_states(const nr_enumeration *allowed, exceedance_run *run)
{
    double cycles = (double)run->graph.cycles / NR_BIT_LANES +
                    2.0 * NR_MIN(run->varying, MOST_DEVIATIONS) + run->count;
    int32_t numbers = numbers_to_settle(run, allowed->cycles / cycles);
    if (allowed->whole && numbers <= run->varying)
        return nr_fail(allowed->budget->context, NETREL_ERROR_LIMIT,
                       "an exact exceedance takes every state, and %d components have too many",
                       (int)run->varying);
    netrel_status status = NETREL_OK;
    while (run->settled < numbers && status == NETREL_OK)
        status = settle_next_number(allowed->budget, run);
    return allowed->whole ? status : NETREL_OK;
}

netrel_status nr_crude_exceedance(const nr_budget *budget, const nr_enumeration *allowed,
                                  const nr_model *model, const double *shares, int32_t count,
                                  netrel_quantity *probabilities)
{
    NR_SCRATCH_POOL pool = nr_pool_make(budget->context);
    exceedance_run run = {model, budget->seed, .count = count};
    NR_TRY(prepare_exceedance(budget->context, &pool, shares, &run));
    bool certain = true;
    for (int32_t share = 0; share < count; share++)
        certain &= share_is_certain(&run, share);
    nr_outcome outcome = {0};
    if (!certain)
        NR_TRY(settle_states(allowed, &run));
    if (!certain && run.settled <= run.varying)
        NR_TRY(sample_unsettled(budget, &pool, &run, &outcome));
    for (int32_t share = 0; share < count; share++)
        probabilities[share] = exceedance_of(&run, share, outcome);
    return NETREL_OK;
}
