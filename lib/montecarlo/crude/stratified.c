/* Each lane of a row belongs to one case. A round gives every case the same lanes as the last did:
 * one, and more by its weight. The best and the worst state of each case are tested first. They
 * bound its loss, and where they agree the case is settled and needs no samples. */
#include "montecarlo/crude/stratified.h"

#include "montecarlo/crude/lane_tester.h"
#include "montecarlo/crude/random_states.h"

#include <float.h>
#include <string.h>

enum { LEAST_ROUNDS = 4, ROUNDS_FOR_A_SPREAD = 16, LEAST_STRATIFIED_STATES = 1024 };

typedef enum state_kind { BEST_STATE, WORST_STATE, RANDOM_STATE } state_kind;

typedef struct stratum {
    const nr_case *of;
    int32_t lanes;     /* in the round in hand */
    bool is_settled;   /* its samples would all be alike */
    nr_interval range; /* of its loss */
    nr_moments losses;
} stratum;

/* Of a slot's effects, each times the weight of its lane. */
typedef struct effect_sums {
    double sum, squares;
    double saved;  /* what making it perfect would save, from the states in which it is down */
    double saving; /* the same, from all states */
} effect_sums;

/* What one round finds. */
typedef struct round_worker {
    _Alignas(NR_ROW_BYTES) double weights[NR_BIT_LANES];
    int32_t strata[NR_BIT_LANES];
    nr_moments *losses;   /* by stratum */
    double *cut_weights;  /* by consumer; NULL if they are not wanted */
    effect_sums *effects; /* by slot */
    nr_condition *all;    /* by slot, in the lane in hand */
} round_worker;

typedef struct consumer_sums {
    nr_interval range;
    double settled;
    nr_moments rounds;
} consumer_sums;

typedef struct stratified_run {
    const nr_model *model;
    const nr_cases *cases;
    uint64_t seed;
    double known;
    int32_t workers, count, consumer_count, effect_count;
    stratum *strata;
    nr_state_rows rows;
    nr_lane_tester *testers;
    round_worker *per_worker;
    consumer_sums *consumers;
    effect_sums *effects, *settled_effects;
    uint64_t lanes;       /* of a round */
    double heaviest_lane; /* its weight */
    double *steepest;     /* by slot: the most that an effect of 1 in one lane adds */
} stratified_run;

static bool is_down_in(state_kind kind, nr_chance chance, nr_random *random)
{
    if (kind == RANDOM_STATE)
        return nr_random_unit(random) < chance.q;
    return kind == BEST_STATE ? chance.p == 0 : chance.q > 0;
}

static void draw_lanes(const stratified_run *run, int32_t worker, state_kind kind, uint64_t index,
                       int32_t count)
{
    nr_row *down = run->testers[worker].down;
    nr_state_stream stream = nr_state_stream_make(run->seed, index);
    nr_random random = nr_random_stream(run->seed, "conditions", index);
    if (kind == RANDOM_STATE)
        nr_draw_state_rows(&run->rows, &stream, down);
    for (int32_t slot = 0; kind != RANDOM_STATE && slot < run->model->slots; slot++)
        memset(&down[slot], is_down_in(kind, nr_model_chance(run->model, slot), NULL) ? 0xFF : 0,
               sizeof *down);
    for (int32_t lane = 0; lane < count; lane++) {
        const nr_case *one = run->strata[run->per_worker[worker].strata[lane]].of;
        for (const nr_condition *at = one->conditions; at < one->conditions + one->count; at++)
            if (is_down_in(kind, at->chance, &random) != nr_lane_is_set(&down[at->slot], lane))
                nr_lane_flip(&down[at->slot], lane);
    }
}

static void add_lane_effects(const stratified_run *run, int32_t worker, int32_t lane)
{
    round_worker *own = &run->per_worker[worker];
    nr_lane_tester *tester = &run->testers[worker];
    nr_find_lane_effects(tester, lane);
    nr_case_spread(run->model, run->cases, run->strata[own->strata[lane]].of, own->all);
    for (int32_t slot = 0; slot < run->effect_count; slot++) {
        if (tester->effects[slot] == 0 || own->all[slot].slope == 0)
            continue;
        double effect = own->weights[lane] * tester->effects[slot];
        double sloped = effect * own->all[slot].slope;
        own->effects[slot].sum += sloped;
        own->effects[slot].squares += sloped * sloped;
        own->effects[slot].saved += tester->up[slot] ? 0 : effect;
        own->effects[slot].saving += own->all[slot].chance.q * effect;
    }
}

static void run_round(const stratified_run *run, int32_t worker, state_kind kind, uint64_t round,
                      bool with_effects)
{
    round_worker *own = &run->per_worker[worker];
    nr_lane_tester *tester = &run->testers[worker];
    memset(own->losses, 0, (size_t)run->count * sizeof *own->losses);
    memset(own->effects, 0, (size_t)run->effect_count * sizeof *own->effects);
    if (own->cut_weights)
        memset(own->cut_weights, 0, (size_t)run->consumer_count * sizeof *own->cut_weights);
    uint64_t index = round << 24; /* a round has fewer rows than that */
    for (int32_t next = 0, taken = 0; next < run->count;) {
        int32_t count = 0;
        while (next < run->count && count < NR_BIT_LANES) {
            const stratum *at = &run->strata[next];
            if (taken++ < at->lanes) {
                own->weights[count] = at->of->weight / at->lanes;
                own->strata[count++] = next;
            } else {
                next++;
                taken = 0;
            }
        }
        if (count == 0)
            return;
        draw_lanes(run, worker, kind, index++, count);
        nr_test_lanes(tester, count, own->weights, own->cut_weights);
        for (int32_t lane = 0; lane < count; lane++) {
            nr_moments_add(&own->losses[own->strata[lane]], tester->losses[lane]);
            if (with_effects)
                add_lane_effects(run, worker, lane);
        }
    }
}

static void draw_stratified_round(void *state, int32_t worker, uint64_t first, uint64_t count)
{
    const stratified_run *run = state;
    (void)count;
    run_round(run, worker, RANDOM_STATE, first / run->lanes, run->effect_count > 0);
}

static void fold_stratified_round(void *state, int32_t worker)
{
    stratified_run *run = state;
    const round_worker *own = &run->per_worker[worker];
    for (int32_t i = 0; i < run->count; i++)
        if (!run->strata[i].is_settled)
            nr_moments_merge(&run->strata[i].losses, own->losses[i]);
    for (int32_t i = 0; i < run->consumer_count; i++)
        nr_moments_add(&run->consumers[i].rounds, own->cut_weights[i]);
    for (int32_t slot = 0; slot < run->effect_count; slot++) {
        run->effects[slot].sum += own->effects[slot].sum;
        run->effects[slot].squares += own->effects[slot].squares;
        run->effects[slot].saved += own->effects[slot].saved;
        run->effects[slot].saving += own->effects[slot].saving;
    }
}

static bool is_random_chance(nr_chance chance)
{
    return chance.p > 0 && chance.q > 0;
}

/* Effects vary with every random slot, even where the loss does not. */
static void mark_settled(stratified_run *run)
{
    int32_t usual = 0;
    for (int32_t slot = 0; slot < run->model->slots; slot++)
        usual += is_random_chance(nr_model_chance(run->model, slot));
    for (stratum *at = run->strata; at < run->strata + run->count; at++) {
        int32_t random = usual;
        for (int32_t i = 0; i < at->of->count; i++)
            random += is_random_chance(at->of->conditions[i].chance) -
                      is_random_chance(nr_model_chance(run->model, at->of->conditions[i].slot));
        at->is_settled = run->effect_count > 0 ? random == 0 : at->range.low == at->range.high;
        at->lanes = at->is_settled;
    }
}

static void settle_strata(stratified_run *run)
{
    const round_worker *own = run->per_worker;
    for (int worst = 0; worst < 2; worst++) {
        run_round(run, 0, worst ? WORST_STATE : BEST_STATE, 0, false);
        for (int32_t i = 0; i < run->count; i++)
            *(worst ? &run->strata[i].range.high : &run->strata[i].range.low) =
                nr_moments_mean(own->losses[i]);
        for (int32_t i = 0; i < run->consumer_count; i++)
            *(worst ? &run->consumers[i].range.high : &run->consumers[i].range.low) =
                own->cut_weights[i];
    }
    mark_settled(run);
    run_round(run, 0, BEST_STATE, 0, run->effect_count > 0);
    for (int32_t i = 0; i < run->consumer_count; i++)
        run->consumers[i].settled = own->cut_weights[i];
    memcpy(run->settled_effects, own->effects, (size_t)run->effect_count * sizeof *own->effects);
}

static void allot_lanes(stratified_run *run)
{
    double weight = 0, open = 0;
    for (const stratum *at = run->strata; at < run->strata + run->count; at++) {
        weight += at->is_settled ? 0 : at->of->weight;
        open += !at->is_settled;
    }
    double by_weight = fmax(open, NR_BIT_LANES - open); /* so a few cases fill one row */
    for (stratum *at = run->strata; at < run->strata + run->count; at++) {
        double share = weight > 0 ? at->of->weight / weight : 0;
        at->lanes = at->is_settled ? 0 : 1 + (int32_t)(share * by_weight);
        run->lanes += (uint64_t)at->lanes;
        double lane = at->is_settled ? 0 : at->of->weight / at->lanes;
        run->heaviest_lane = fmax(run->heaviest_lane, lane);
        for (int32_t i = 0; run->effect_count > 0 && i < at->of->count; i++) {
            const nr_condition *condition = &at->of->conditions[i];
            run->steepest[condition->slot] =
                fmax(run->steepest[condition->slot], lane * condition->slope);
        }
    }
    for (int32_t slot = 0; slot < run->effect_count; slot++)
        run->steepest[slot] =
            fmax(run->steepest[slot],
                 run->heaviest_lane * (run->cases->slopes ? run->cases->slopes[slot] : 1));
}

/* A sum of `weight` in all, within a certain range. Each end of its interval allows for one more
 * sample, which would move it by `unseen`, and so covers even if no sample met a loss. */
static nr_consumer_value value_in_range(double mean, double error, double unseen, nr_interval range,
                                        double weight)
{
    mean = fmin(fmax(mean, range.low), range.high);
    nr_consumer_value value = {{fmax(weight - mean, 0), mean}, .low = mean, .high = mean};
    if (range.low == range.high)
        return value;
    unseen = fmin(unseen, range.high - range.low);
    double over = mean - range.low, under = range.high - mean;
    value.std_error = fmax(hypot(error, unseen), DBL_TRUE_MIN);
    value.high =
        fmin(range.low + nr_gamma_interval(over, error, unseen, INFINITY).high, range.high);
    value.low =
        fmax(mean - (nr_gamma_interval(under, error, unseen, INFINITY).high - under), range.low);
    return value;
}

static double stratum_mean(const stratum *at)
{
    return at->range.low == at->range.high ? at->range.low : nr_moments_mean(at->losses);
}

static nr_consumer_value stratified_total(const stratified_run *run, nr_interval *range)
{
    double mean = 0, up = 0, error = 0, unseen = 0;
    *range = (nr_interval){0, 0};
    for (const stratum *at = run->strata; at < run->strata + run->count; at++) {
        double weight = at->of->weight, own = stratum_mean(at), count = at->losses.count;
        mean += weight * own;
        up += weight * fmax(1 - own, 0);
        range->low += weight * at->range.low;
        range->high += weight * at->range.high;
        if (at->is_settled)
            continue;
        /* One sample shows no spread, but its distance from the least bounds that on average. */
        error =
            hypot(error, weight * (count > 1 ? nr_moments_error(at->losses) : own - at->range.low));
        unseen = fmax(unseen, weight * (at->range.high - at->range.low) / count);
    }
    nr_consumer_value total = value_in_range(mean, error, unseen, *range, 0);
    total.chance.p = up;
    return total;
}

static double stratified_rel_error(void *state, uint64_t samples)
{
    const stratified_run *run = state;
    nr_interval range;
    nr_consumer_value total = stratified_total(run, &range);
    double whole = total.chance.q + run->known;
    double error = total.std_error == 0 ? 0 : whole > 0 ? total.std_error / whole : INFINITY;
    /* The target also applies to effects of the usual spread. */
    return run->effect_count > 0 ? fmax(error, 1 / sqrt((double)samples)) : error;
}

static nr_outcome sample_strata(const nr_budget *budget, stratified_run *run)
{
    if (run->lanes == 0)
        return (nr_outcome){0, NETREL_STOP_COMPLETE};
    uint64_t rounds = run->consumer_count > 0 ? ROUNDS_FOR_A_SPREAD : LEAST_ROUNDS;
    nr_budget whole_rounds = *budget;
    whole_rounds.samples = (budget->samples + run->lanes - 1) / run->lanes * run->lanes;
    nr_job job = {.stage = "sampling scenarios",
                  .state = run,
                  .workers = run->workers,
                  .grain = run->lanes,
                  .least = NR_MAX(rounds * run->lanes, LEAST_STRATIFIED_STATES),
                  .draw = draw_stratified_round,
                  .fold = fold_stratified_round,
                  .rel_error = stratified_rel_error};
    return nr_run(&whole_rounds, &job);
}

static netrel_estimate estimate_of_value(nr_consumer_value value, nr_interval range,
                                         nr_outcome outcome)
{
    netrel_estimate estimate = nr_estimate_exact(NETREL_METHOD_EXACT, value.chance);
    if (value.std_error == 0)
        return estimate;
    nr_error_bar bar = {value.chance.q, value.std_error, value.chance.q - value.low,
                        value.high - value.chance.q};
    range = (nr_interval){fmin(range.low, 1), fmin(range.high, 1)};
    estimate = nr_estimate_from_bar(NETREL_METHOD_CRUDE, bar, true, range, outcome);
    estimate.reliability = fmin(value.chance.p, 1);
    return estimate;
}

static void report_strata(const stratified_run *run, int32_t stopped)
{
    for (const stratum *at = run->strata; at < run->strata + run->count; at++) {
        double mean = stratum_mean(at);
        nr_consumer_value value = {{fmax(1 - mean, 0), mean}, .low = mean, .high = mean};
        if (at->range.low < at->range.high) {
            nr_interval interval =
                nr_bounded_interval(mean, at->losses, at->range, &value.std_error);
            value.low = interval.low;
            value.high = interval.high;
        }
        run->cases->estimates[at->of - run->cases->items] =
            estimate_of_value(value, at->range, (nr_outcome){(uint64_t)at->losses.count, stopped});
    }
}

static void report_stratified(const stratified_run *run, nr_outcome outcome,
                              nr_service_values *values)
{
    double rounds = run->lanes > 0 ? (double)outcome.samples / (double)run->lanes : 1, weight = 0;
    nr_interval range;
    nr_consumer_value total = stratified_total(run, &range);
    if (outcome.samples > 0) /* the effects are estimates, even if the loss is certain */
        total.std_error = fmax(total.std_error, DBL_TRUE_MIN);
    values->total.estimate = estimate_of_value(total, range, outcome);
    for (const stratum *at = run->strata; at < run->strata + run->count; at++)
        weight += at->of->weight;
    for (int32_t i = 0; values->consumers && i < run->consumer_count; i++) {
        const consumer_sums *sums = &run->consumers[i];
        double mean = sums->settled + nr_moments_mean(sums->rounds);
        double unseen = run->heaviest_lane / rounds;
        /* A few rounds show their spread poorly; it is at most that of a Poisson count. */
        double error =
            rounds >= ROUNDS_FOR_A_SPREAD
                ? nr_moments_error(sums->rounds) * nr_student_975(rounds - 1) / NR_NORMAL_975
                : sqrt(unseen) * sqrt(fmax(mean - sums->range.low, 0));
        values->consumers[i] = value_in_range(mean, error, unseen, sums->range, weight);
    }
    for (int32_t slot = 0; values->total.birnbaum && slot < run->effect_count; slot++) {
        const effect_sums *sums = &run->effects[slot], *settled = &run->settled_effects[slot];
        double unseen = 3 / NR_NORMAL_975 * run->steepest[slot]; /* the rule of three */
        values->total.birnbaum[slot] = settled->sum + sums->sum / rounds;
        values->total.std_error[slot] = hypot(sqrt(sums->squares), unseen) / rounds;
        values->total.q_if_up[slot] =
            fmax(total.chance.q - settled->saved - sums->saved / rounds, 0);
        if (run->cases->savings)
            run->cases->savings[slot] += settled->saving + sums->saving / rounds;
    }
    if (run->cases->estimates)
        report_strata(run, outcome.stopped);
}

static netrel_status prepare_strata(const nr_budget *budget, nr_pool *pool, const bool *chosen,
                                    stratified_run *run)
{
    run->strata = NR_RAW(pool, stratum, run->cases->count);
    run->consumers = NR_NEW(pool, consumer_sums, run->consumer_count);
    run->effects = NR_NEW(pool, effect_sums, run->effect_count);
    run->settled_effects = NR_NEW(pool, effect_sums, run->effect_count);
    run->steepest = NR_NEW(pool, double, run->effect_count);
    run->per_worker = nr_alloc_aligned(pool, (size_t)run->workers, sizeof *run->per_worker);
    NR_TRY(nr_pool_check(budget->context, pool));
    for (int32_t i = 0; i < run->cases->count; i++)
        if (chosen[i])
            run->strata[run->count++] = (stratum){&run->cases->items[i], .lanes = 1};
    for (round_worker *own = run->per_worker; own < run->per_worker + run->workers; own++) {
        own->losses = NR_RAW(pool, nr_moments, run->count);
        own->cut_weights = run->consumer_count ? NR_RAW(pool, double, run->consumer_count) : NULL;
        own->effects = NR_RAW(pool, effect_sums, run->effect_count);
        own->all = NR_RAW(pool, nr_condition, run->effect_count);
    }
    NR_TRY(nr_state_rows_init(budget->context, pool, run->model, NULL, &run->rows));
    nr_budget setup = *budget; /* the sum needs this part, even if its time is up */
    setup.deadline = INFINITY;
    setup.finishing = true;
    return nr_lane_testers_new(&setup, pool, run->model, run->workers, run->effect_count > 0,
                               &run->testers);
}

netrel_status nr_crude_stratified(const nr_budget *budget, const nr_model *model,
                                  const nr_cases *cases, const bool *chosen, double known,
                                  nr_service_values *values)
{
    NR_SCRATCH_POOL pool = nr_pool_make(budget->context);
    stratified_run run = {model,
                          cases,
                          budget->seed,
                          known,
                          nr_model_workers(budget->context, model),
                          .consumer_count = values->consumers ? model->consumer_count : 0,
                          .effect_count = values->total.birnbaum ? model->slots : 0};
    NR_TRY(prepare_strata(budget, &pool, chosen, &run));
    settle_strata(&run);
    allot_lanes(&run);
    report_stratified(&run, sample_strata(budget, &run), values);
    return NETREL_OK;
}
