/* One value of a ternary system, in linear memory.
 *
 * The system has two binary sides: the weak one, whose components fail when down, and the strong
 * one, whose components fail unless up. Call the side that fails more often major. Then
 * Q = Q(major) + Q(minor) P(the major side holds | the minor side fails). The ordinary engines give
 * the two unreliabilities, however small, and sampled states give the last factor. */
#include "evaluate/ternary_value.h"

#include "core/random.h"
#include "evaluate/evaluate.h"

#include <math.h>

/* From this unreliability of a side on, a plain count of the DOWN states is as good. */
static const double common_side_failure = 0.1;

/* The share of an error target for each side, which leaves room for the factor's error. */
static const double side_error_share = 0.7;

enum { WEAK_SIDE, STRONG_SIDE };

typedef struct state_counts {
    uint64_t trials, hits;
} state_counts;

typedef struct state_worker {
    nr_ternary_structure structure;
    state_counts counts;
} state_worker;

typedef struct state_run {
    const nr_ternary_system *system;
    const double *chances;
    uint64_t seed;
    netrel_estimate sides[2];
    int minor; /* -1 for a plain count */
    state_worker *workers;
    state_counts
        counts; /* all states and those DOWN; or the minor side's failures and its sole ones */
} state_run;

static bool side_holds(nr_ternary_structure *structure, int side)
{
    return side == STRONG_SIDE ? nr_ternary_strong_holds(structure)
                               : nr_ternary_weak_holds(structure);
}

static void draw_ternary_states(void *state, int32_t index, uint64_t first, uint64_t count)
{
    const state_run *run = state;
    nr_ternary_structure *structure = &run->workers[index].structure;
    nr_random random = nr_random_stream(run->seed, "ternary states", first);
    double down = run->chances[NR_DOWN], not_up = down + run->chances[NR_MID];
    state_counts counts = {0};
    for (uint64_t sample = 0; sample < count; sample++) {
        for (int32_t slot = 0; slot < run->system->weak.slots; slot++) {
            double unit = nr_random_unit(&random);
            *nr_ternary_state(structure, slot) = (uint8_t)((unit >= down) + (unit >= not_up));
        }
        if (run->minor >= 0 && side_holds(structure, run->minor))
            continue;
        counts.trials++;
        counts.hits +=
            run->minor < 0 ? !nr_ternary_is_up(structure) : side_holds(structure, 1 - run->minor);
    }
    run->workers[index].counts = counts;
}

static void fold_ternary_states(void *state, int32_t index)
{
    state_run *run = state;
    run->counts.trials += run->workers[index].counts.trials;
    run->counts.hits += run->workers[index].counts.hits;
}

/* The factor is at most the major side's reliability, by Harris's inequality. Without a trial, the
 * middle of that range stands for it. The interval takes all three parts at their ends at once. */
static netrel_estimate estimate_of_states(const state_run *run, nr_outcome outcome)
{
    state_counts counts = run->counts;
    if (run->minor < 0)
        return nr_estimate_binomial(NETREL_METHOD_CRUDE, counts.hits, outcome);
    const netrel_estimate *minor = &run->sides[run->minor], *major = &run->sides[1 - run->minor];
    nr_interval range = counts.trials ? nr_binomial_interval(counts.hits, counts.trials)
                                      : (nr_interval){0, major->reliability};
    double factor = counts.trials ? (double)counts.hits / (double)counts.trials : range.high / 2;
    double factor_error = fmax(factor - range.low, range.high - factor) / 2;
    nr_error_bar bar = {.mean = major->unreliability + minor->unreliability * factor};
    bar.error = hypot(hypot(major->std_error, minor->std_error * factor),
                      minor->unreliability * factor_error);
    bar.below = bar.mean - (major->low + minor->low * range.low);
    bar.above = major->high + minor->high * range.high - bar.mean;
    nr_interval bounds = {fmax(major->lower_bound, minor->lower_bound),
                          fmin(major->upper_bound + minor->upper_bound, 1)};
    return nr_estimate_from_bar(major->exact ? NETREL_METHOD_CRUDE : major->method, bar, true,
                                bounds, outcome);
}

static double ternary_value_error(void *state, uint64_t samples)
{
    netrel_estimate estimate = estimate_of_states(state, (nr_outcome){samples, 0});
    double smaller = fmin(estimate.reliability, estimate.unreliability);
    return smaller > 0 ? estimate.std_error / smaller : INFINITY;
}

static netrel_status sample_ternary_states(const nr_budget *budget, state_run *run,
                                           netrel_estimate *estimate)
{
    const nr_model *weak = &run->system->weak;
    NR_SCRATCH_POOL pool = nr_pool_make(budget->context);
    nr_job job = {.stage = "sampling ternary states",
                  .state = run,
                  .workers = nr_model_workers(budget->context, weak),
                  .grain = (uint64_t)(1 + 3e4 / ((double)weak->links + weak->nodes)),
                  .least = 100,
                  .draw = draw_ternary_states,
                  .fold = fold_ternary_states,
                  .rel_error = ternary_value_error};
    run->workers = NR_NEW(&pool, state_worker, job.workers);
    NR_TRY(nr_pool_check(budget->context, &pool));
    for (int32_t i = 0; i < job.workers; i++)
        NR_TRY(nr_ternary_structure_init(budget->context, &pool, run->system,
                                         &run->workers[i].structure));
    nr_outcome outcome = nr_run(budget, &job);
    *estimate = estimate_of_states(run, outcome);
    return NETREL_OK;
}

static netrel_status evaluate_side(const nr_budget *budget, nr_model model, nr_chance chance,
                                   netrel_estimate *estimate)
{
    NR_SCRATCH_POOL pool = nr_pool_make(budget->context);
    double *p = NR_RAW(&pool, double, model.slots), *q = NR_RAW(&pool, double, model.slots);
    NR_TRY(nr_pool_check(budget->context, &pool));
    for (int32_t slot = 0; slot < model.slots; slot++) {
        p[slot] = fmin(chance.p, 1);
        q[slot] = fmin(chance.q, 1);
    }
    model.p = p;
    model.q = q;
    return nr_evaluate_once(budget, &model, estimate);
}

static netrel_status evaluate_both_sides(const nr_budget *budget, const nr_chance chances[2],
                                         state_run *run)
{
    for (int side = WEAK_SIDE; side <= STRONG_SIDE; side++) {
        nr_budget part = nr_budget_split(budget, side, 3);
        part.rel_error *= side_error_share;
        NR_TRY(evaluate_side(&part, side == WEAK_SIDE ? run->system->weak : run->system->strong,
                             chances[side], &run->sides[side]));
    }
    int minor = run->sides[STRONG_SIDE].unreliability < run->sides[WEAK_SIDE].unreliability;
    run->minor = run->sides[1 - minor].unreliability < common_side_failure ? minor : -1;
    return NETREL_OK;
}

netrel_status nr_evaluate_ternary_value(const nr_budget *budget, const nr_ternary_system *system,
                                        const double chances[3], netrel_estimate *estimate)
{
    const nr_model *weak = &system->weak;
    const nr_chance binary[2] = {{chances[NR_UP] + chances[NR_MID], chances[NR_DOWN]},
                                 {chances[NR_UP], chances[NR_MID] + chances[NR_DOWN]}};
    bool has_sides = weak->rule != NR_FUNCTION;
    if (has_sides && !system->has_strong)
        return evaluate_side(budget, *weak, binary[WEAK_SIDE], estimate);
    if ((weak->rule == NR_CLUSTERS || weak->rule == NR_REACH) && weak->terminal_count == 1 &&
        weak->node_slot[weak->terminals[0]] < 0)
        return evaluate_side(budget, system->strong, binary[STRONG_SIDE], estimate);
    if (budget->method == NETREL_METHOD_EXACT || budget->method == NETREL_METHOD_OVERLAP)
        return nr_fail(
            budget->context, NETREL_ERROR_UNSUPPORTED,
            "with both strong and weak nodes, or a function, only a ternary spectrum is exact");
    nr_budget ruled = nr_budget_with_stop_rule(budget, 0);
    state_run run = {system, chances, budget->seed, .minor = -1};
    if (has_sides)
        NR_TRY(evaluate_both_sides(&ruled, binary, &run));
    return sample_ternary_states(&ruled, &run, estimate);
}
