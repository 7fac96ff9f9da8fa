/* The gradient of a network that is too large for a diagram. What the reductions take out and the
 * small blocks, which in real networks hold the components that matter most, are exact. Only the
 * large blocks are sampled, and links in series share one estimate. */
#include "evaluate/sampler_choice.h"

#include "bdd/diagram.h"
#include "evaluate/connectivity_cuts.h"
#include "evaluate/exact_attempt.h"
#include "graph/reduction/reduce.h"

#include <string.h>

enum { LARGEST_EXACT_BLOCK = 24 }; /* links */

/* Some blocks of a reduction, in one model. */
typedef struct joined_blocks {
    nr_model model;
    nr_gradient gradient;
} joined_blocks;

static netrel_status join_blocks(netrel_context *context, nr_pool *pool, const nr_model *blocks,
                                 int32_t count, joined_blocks *joined)
{
    NR_TRY(nr_blocks_join(context, pool, blocks, count, &joined->model));
    NR_TRY(nr_gradient_init(context, pool, joined->model.slots, &joined->gradient));
    joined->gradient.estimate = nr_estimate_exact(NETREL_METHOD_EXACT, (nr_chance){1, 0});
    return NETREL_OK;
}

/* Moves them to the front, and gives their number. */
static int32_t gather_small_blocks(nr_reduction *reduction)
{
    int32_t count = 0;
    for (nr_model *block = reduction->blocks; block < reduction->blocks + reduction->count; block++)
        if (block->links <= LARGEST_EXACT_BLOCK && !block->one_way) {
            nr_model small = *block;
            *block = reduction->blocks[count];
            reduction->blocks[count++] = small;
        }
    return count;
}

static netrel_status solve_small_blocks(const nr_budget *budget, nr_pool *pool,
                                        joined_blocks *small)
{
    nr_diagram *diagram = NULL;
    NR_TRY(nr_diagram_compile(budget, pool, &small->model, nr_attempt_exact(budget).affordable,
                              &diagram));
    double *scratch = NR_RAW(pool, double, nr_diagram_scratch(diagram));
    NR_TRY(nr_pool_check(budget->context, pool));
    nr_diagram_gradient(diagram, small->model.p, small->model.q, scratch, &small->gradient);
    return NETREL_OK;
}

/* Solves the small ones, and joins the others. */
static netrel_status solve_reduced_blocks(const nr_budget *budget, nr_pool *pool,
                                          nr_reduction *reduction, joined_blocks *small,
                                          joined_blocks *large)
{
    int32_t solved = budget->method == NETREL_METHOD_AUTO ? gather_small_blocks(reduction) : 0;
    NR_TRY(join_blocks(budget->context, pool, reduction->blocks, solved, small));
    netrel_status status = solved > 0 ? solve_small_blocks(budget, pool, small) : NETREL_OK;
    if (nr_should_sample(budget, status))
        status = join_blocks(budget->context, pool, reduction->blocks, solved = 0, small);
    NR_TRY(status);
    return join_blocks(budget->context, pool, reduction->blocks + solved, reduction->count - solved,
                       large);
}

/* The product rule, for some parts that are in series with `others`. */
static void place_in_series(const nr_gradient *own, const int32_t *numbers, int32_t count,
                            netrel_estimate others, nr_gradient *parts)
{
    for (int32_t i = 0; numbers && i < count; i++) {
        if (numbers[i] < 0)
            continue;
        parts->birnbaum[numbers[i]] = others.reliability * own->birnbaum[i];
        parts->std_error[numbers[i]] =
            others.reliability * own->std_error[i] + others.std_error * own->birnbaum[i];
        parts->q_if_up[numbers[i]] = others.unreliability + others.reliability * own->q_if_up[i];
    }
}

static void fill_parts(const nr_reduction *reduction, const joined_blocks *small,
                       const joined_blocks *large, int32_t count, nr_gradient *parts)
{
    const netrel_estimate sampled = large->gradient.estimate;
    nr_chance solved = nr_chance_of(&small->gradient.estimate),
              exact = nr_series(reduction->factor, solved);
    parts->estimate = nr_estimate_in_series(exact, sampled);
    for (int32_t part = 0; part < count; part++)
        parts->q_if_up[part] = parts->estimate.unreliability;
    const nr_gradient alone = {
        .birnbaum = &(double){1}, .std_error = &(double){0}, .q_if_up = &(double){0}};
    place_in_series(&alone, &reduction->factor_part, 1, nr_estimate_in_series(solved, sampled),
                    parts);
    place_in_series(&small->gradient, small->model.component, small->model.slots,
                    nr_estimate_in_series(reduction->factor, sampled), parts);
    place_in_series(&large->gradient, large->model.component, large->model.slots,
                    nr_estimate_exact(NETREL_METHOD_EXACT, exact), parts);
}

static bool reduces_first(const nr_budget *budget, const nr_model *model)
{
    return (budget->method == NETREL_METHOD_AUTO || budget->method == NETREL_METHOD_CUTS) &&
           nr_is_reducible(model);
}

netrel_status nr_gradient_after_reducing(const nr_budget *budget, const nr_model *model,
                                         nr_gradient *gradient)
{
    if (!reduces_first(budget, model))
        return nr_estimate_gradient(budget, model, gradient);
    NR_SCRATCH_POOL pool = nr_pool_make(budget->context);
    nr_reduction_history history = {.pool = &pool, .slots = model->slots};
    nr_reduction reduction;
    NR_TRY(nr_reduce(budget->context, &pool, model, &history, &reduction));
    if (reduction.factor.p == 0) /* that leaves no blocks to take the derivatives from */
        return nr_estimate_gradient(budget, model, gradient);
    joined_blocks small, large;
    NR_TRY(solve_reduced_blocks(budget, &pool, &reduction, &small, &large));
    if (large.model.links > 0)
        NR_TRY(nr_estimate_gradient(budget, &large.model, &large.gradient));
    nr_gradient parts;
    NR_TRY(nr_gradient_init(budget->context, &pool, nr_count_parts(&history), &parts));
    fill_parts(&reduction, &small, &large, nr_count_parts(&history), &parts);
    nr_history_expand(&history, &parts);
    gradient->estimate = parts.estimate;
    size_t bytes = (size_t)model->slots * sizeof(double);
    memcpy(gradient->birnbaum, parts.birnbaum, bytes);
    memcpy(gradient->std_error, parts.std_error, bytes);
    memcpy(gradient->q_if_up, parts.q_if_up, bytes);
    return NETREL_OK;
}

/* A failure shows in the pool. */
static double *rates_of_blocks(nr_pool *pool, const nr_model *blocks, const double *by_part)
{
    double *rates = NR_NEW(pool, double, blocks->slots);
    for (int32_t slot = 0; rates && blocks->component && slot < blocks->slots; slot++)
        rates[slot] = blocks->component[slot] < 0 ? 0 : by_part[blocks->component[slot]];
    return rates;
}

static netrel_status frequency_of_large(const nr_budget *budget, joined_blocks *large,
                                        const double *rates, nr_error_bar *frequency)
{
    netrel_estimate crude;
    if (large->model.links == 0)
        return NETREL_OK;
    NR_TRY(nr_crude_pilot(budget, &large->model, &crude));
    return crude.unreliability < 0.5
               ? nr_connectivity_frequency(budget, &large->model, rates, &large->gradient.estimate,
                                           frequency)
               : NETREL_ERROR_LIMIT;
}

netrel_status nr_frequency_after_reducing(const nr_budget *budget, const nr_model *model,
                                          const double *rates, netrel_quantity *frequency)
{
    if (!reduces_first(budget, model))
        return NETREL_ERROR_LIMIT;
    NR_SCRATCH_POOL pool = nr_pool_make(budget->context);
    nr_reduction_history history = {.pool = &pool, .slots = model->slots};
    nr_reduction reduction;
    NR_TRY(nr_reduce(budget->context, &pool, model, &history, &reduction));
    if (reduction.factor.p == 0)
        return NETREL_ERROR_LIMIT;
    joined_blocks small, large;
    NR_TRY(solve_reduced_blocks(budget, &pool, &reduction, &small, &large));
    double *by_part = NR_NEW(&pool, double, nr_count_parts(&history));
    NR_TRY(nr_pool_check(budget->context, &pool));
    nr_history_add_rates(&history, memcpy(by_part, rates, (size_t)model->slots * sizeof *rates));
    const double *of_small = rates_of_blocks(&pool, &small.model, by_part),
                 *of_large = rates_of_blocks(&pool, &large.model, by_part);
    NR_TRY(nr_pool_check(budget->context, &pool));
    nr_error_bar sampled = {0};
    NR_TRY(frequency_of_large(budget, &large, of_large, &sampled));
    /* The product rule again: first for the two exact parts, and then for those with the large. */
    double up = small.gradient.estimate.reliability,
           exact = reduction.factor_part < 0 ? 0 : up * by_part[reduction.factor_part];
    for (int32_t slot = 0; slot < small.model.slots; slot++)
        exact += reduction.factor.p * of_small[slot] * small.gradient.birnbaum[slot];
    up *= reduction.factor.p;
    const netrel_estimate *rest = &large.gradient.estimate;
    *frequency = nr_quantity_like(rest, exact * rest->reliability + up * sampled.mean);
    if (!rest->exact)
        nr_quantity_set_error(frequency, exact * rest->std_error + up * sampled.error, 0, INFINITY);
    return NETREL_OK;
}
