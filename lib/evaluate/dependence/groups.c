/* The states are split by how many groups have failed.
 *
 * For values, no failed group and each single one are the cases of a mixture, and the states with
 * several are sampled. For gradients and frequencies, the states with no failed group go to the
 * ordinary engines, and the others are sampled; so are the effects of the groups themselves. */
#include "evaluate/dependence/groups.h"

#include "evaluate/dependence/mixture.h"
#include "evaluate/evaluate.h"
#include "evaluate/exact_attempt.h"
#include "evaluate/exact_blocks.h"
#include "evaluate/sampler_choice.h"
#include "evaluate/service/solver.h"
#include "graph/dependence/group_model.h"
#include "graph/service.h"
#include "graph/structure.h"
#include "montecarlo/crude/failed_groups.h"

#include <float.h>
#include <math.h>

/* Evaluating a tape takes so many steps in the time of one state of a sweep. */
static const double tape_steps_a_state = 25;

/* Nominal: the links of all the cases that get runs of their own, for each second of the budget. */
static const double case_links_a_second = 6e4;
static const double mixture_share = 0.85; /* of the time */

typedef struct group_split {
    nr_pool *pool;
    const nr_model *model;
    nr_model ungrouped; /* given that no group has failed */
    nr_service_solver service;
    double *scratch;
    nr_service_values part; /* by the slots of the model */
    nr_service_values *sum;
} group_split;

static netrel_status solve_ungrouped(void *state, const nr_budget *budget, const nr_model *model,
                                     nr_service_values *values)
{
    const group_split *split = state;
    if (model->rule == NR_SERVICE)
        return nr_service_solve(budget, &split->service, model, split->scratch, values);
    return values->total.birnbaum ? nr_gradient_after_reducing(budget, model, &values->total)
                                  : nr_evaluate_once(budget, model, &values->total.estimate);
}

/* A case of no weight is left out. */
static netrel_status list_group_cases(netrel_context *context, const group_split *split,
                                      nr_cases *cases)
{
    const nr_groups *groups = split->model->groups;
    const double *p = split->model->p + groups->first, *q = split->model->q + groups->first;
    int32_t length = groups->members.start[groups->count], count = 0;
    nr_case *items = NR_RAW(split->pool, nr_case, groups->count + 1);
    nr_condition *failed = NR_RAW(split->pool, nr_condition, length);
    double *later = NR_RAW(split->pool, double, groups->count + 1), earlier = 1; /* all work */
    NR_TRY(nr_pool_check(context, split->pool));
    for (int32_t i = 0; i < length; i++)
        failed[i] = (nr_condition){groups->members.items[i], {0, 1}, 0};
    later[groups->count] = 1;
    for (int32_t group = groups->count - 1; group >= 0; group--)
        later[group] = later[group + 1] * p[group];
    items[count] = (nr_case){later[0], failed, 0};
    count += items[count].weight > 0;
    for (int32_t group = 0; group < groups->count; group++) {
        const int32_t *start = groups->members.start + group;
        items[count] =
            (nr_case){earlier * q[group] * later[group + 1], failed + *start, start[1] - *start};
        count += items[count].weight > 0;
        earlier *= p[group];
    }
    *cases = (nr_cases){items, count, .slopes = NULL};
    return NETREL_OK;
}

/* The last part gets all the time that is left. */
static netrel_status add_sampled_part(const nr_budget *budget, group_split *split,
                                      nr_group_condition condition)
{
    double weight = nr_group_condition_chance(split->model, condition);
    if (weight < DBL_MIN)
        return NETREL_OK;
    double known = split->sum->total.estimate.unreliability / weight;
    NR_TRY(nr_crude_given_groups(budget, split->model, condition, known, &split->part));
    nr_mixed_values_add(split->model, &split->part, weight, split->sum);
    return NETREL_OK;
}

/* A run of its own may use a method for rare failures, which the shared run cannot. */
static bool affords_own_runs(const nr_budget *budget, const nr_model *model, int32_t cases)
{
    double origins = model->rule == NR_SERVICE ? nr_count_origins(model) : 1;
    return budget->method == NETREL_METHOD_AUTO && budget->samples == 0 &&
           origins * cases * model->links <=
               case_links_a_second * (budget->seconds > 0 ? budget->seconds : 10);
}

static netrel_status estimate_group_values(const nr_budget *budget, group_split *split)
{
    nr_mixture mixture = {.solve = solve_ungrouped, .state = split};
    NR_TRY(list_group_cases(budget->context, split, &mixture.cases));
    mixture.is_cheap = nr_service_is_compiled(&split->service) &&
                       split->service.steps * mixture.cases.count <=
                           tape_steps_a_state * nr_attempt_exact(budget).affordable;
    mixture.is_few = affords_own_runs(budget, split->model, mixture.cases.count);
    int32_t parts = nr_group_condition_chance(split->model, NR_SEVERAL_GROUPS_FAILED) > 0 ? 2 : 1;
    nr_budget first = nr_budget_of_part(budget, 0, parts);
    if (parts > 1 && !nr_is_cancelled(budget) && isfinite(budget->deadline))
        first.deadline = budget->deadline - (1 - mixture_share) * nr_time_left(budget);
    if (mixture.cases.count > 0)
        NR_TRY(nr_mixture_solve(&first, &mixture, &split->ungrouped, split->sum));
    nr_budget second = nr_budget_of_part(budget, 1, 2);
    return add_sampled_part(&second, split, NR_SEVERAL_GROUPS_FAILED);
}

static netrel_status add_ungrouped_effects(const nr_budget *budget, group_split *split)
{
    const nr_groups *groups = split->model->groups;
    double weight = nr_group_condition_chance(split->model, NR_NO_GROUP_FAILED);
    if (weight == 0)
        return NETREL_OK;
    nr_service_values own = {.consumers = split->part.consumers};
    nr_gradient *part = &split->part.total;
    double *rates = NR_NEW(split->pool, double, groups->slots);
    if (part->birnbaum)
        NR_TRY(nr_gradient_init(budget->context, split->pool, groups->slots, &own.total));
    NR_TRY(nr_pool_check(budget->context, split->pool));
    for (int32_t slot = 0; split->sum->rates && slot < groups->slots; slot++)
        rates[slot] = groups->own[slot] < 0 ? 0 : split->sum->rates[groups->own[slot]];
    own.rates = split->sum->rates ? rates : NULL;
    NR_TRY(solve_ungrouped(split, budget, &split->ungrouped, &own));
    part->estimate = own.total.estimate;
    split->part.frequency = own.frequency;
    for (int32_t slot = groups->first; part->birnbaum && slot < split->model->slots; slot++) {
        part->birnbaum[slot] = part->std_error[slot] = 0;
        part->q_if_up[slot] = part->estimate.unreliability;
    }
    for (int32_t slot = 0; part->birnbaum && slot < groups->slots; slot++) {
        if (groups->own[slot] < 0)
            continue;
        part->birnbaum[groups->own[slot]] = own.total.birnbaum[slot];
        part->std_error[groups->own[slot]] = own.total.std_error[slot];
        part->q_if_up[groups->own[slot]] = own.total.q_if_up[slot];
    }
    nr_mixed_values_add(split->model, &split->part, weight, split->sum);
    return NETREL_OK;
}

static netrel_status estimate_group_effects(const nr_budget *budget, group_split *split)
{
    nr_budget part = nr_budget_of_part(budget, 0, 3);
    NR_TRY(add_ungrouped_effects(&part, split));
    part = nr_budget_of_part(budget, 1, 3);
    NR_TRY(add_sampled_part(&part, split, NR_SOME_GROUP_FAILED));
    part = nr_budget_of_part(budget, 2, 3);
    NR_TRY(add_sampled_part(&part, split, NR_NO_GROUP_FAILED));
    netrel_quantity *frequency = &split->sum->frequency;
    double error = frequency->std_error;
    *frequency = nr_quantity_like(&split->sum->total.estimate, frequency->value);
    if (split->sum->rates)
        nr_quantity_set_error(frequency, error, 0, INFINITY);
    return NETREL_OK;
}

static netrel_status start_group_split(const nr_budget *budget, group_split *split)
{
    netrel_context *context = budget->context;
    const nr_model *model = split->model;
    NR_TRY(nr_model_without_failed_groups(context, split->pool, model, &split->ungrouped));
    if (model->rule == NR_SERVICE)
        NR_TRY(nr_service_solver_init(budget, split->pool, &split->ungrouped, &split->service));
    split->scratch = NR_RAW(split->pool, double, split->service.scratch_size);
    split->part.rates = split->sum->rates;
    if (split->sum->consumers)
        split->part.consumers = NR_NEW(split->pool, nr_consumer_value, model->consumer_count);
    if (split->sum->total.birnbaum)
        NR_TRY(nr_gradient_init(context, split->pool, model->slots, &split->part.total));
    return nr_pool_check(context, split->pool);
}

netrel_status nr_estimate_with_groups(const nr_budget *budget, const nr_model *model,
                                      nr_service_values *values)
{
    if (budget->method == NETREL_METHOD_SPECTRUM || budget->method == NETREL_METHOD_OVERLAP)
        return nr_fail(budget->context, NETREL_ERROR_UNSUPPORTED,
                       "the method %s cannot serve groups; use auto, exact or crude",
                       netrel_method_name(budget->method));
    NR_SCRATCH_POOL pool = nr_pool_make(budget->context);
    group_split split = {&pool, model, .sum = values};
    NR_TRY(start_group_split(budget, &split));
    nr_budget whole = nr_budget_with_stop_rule(budget, 0);
    nr_mixed_values_clear(model, values);
    NR_TRY((values->total.birnbaum || values->rates ? estimate_group_effects
                                                    : estimate_group_values)(&whole, &split));
    nr_settle_mixed_stop(&whole, &values->total.estimate);
    return NETREL_OK;
}

netrel_status nr_total_with_groups(const nr_budget *budget, const nr_model *model,
                                   nr_gradient *total)
{
    nr_service_values values = {.total = *total};
    NR_TRY(nr_estimate_with_groups(budget, model, &values));
    total->estimate = values.total.estimate;
    return NETREL_OK;
}

netrel_status nr_evaluate_groups_once(const nr_budget *budget, const nr_model *model,
                                      netrel_estimate *estimate)
{
    bool certain = false;
    nr_chance chance;
    NR_TRY(nr_find_certainty(budget->context, model, &certain, &chance));
    nr_exact_attempt attempt = nr_attempt_exact(budget);
    netrel_status status = certain ? NETREL_OK : NETREL_ERROR_LIMIT;
    if (!certain && attempt.affordable > 0)
        status = nr_solve_by_diagram(&attempt.budget, model, attempt.affordable / 2, &chance);
    if (status == NETREL_OK)
        *estimate = nr_estimate_exact(NETREL_METHOD_EXACT, chance);
    if (!nr_should_sample(budget, status))
        return nr_advise_sampling(budget->context, model, status);
    nr_gradient total = {0};
    NR_TRY(nr_total_with_groups(budget, model, &total));
    *estimate = total.estimate;
    return NETREL_OK;
}
