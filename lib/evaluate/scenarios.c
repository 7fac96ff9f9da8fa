/* Turns the scenarios of a term into the cases of a mixture. */
#include "evaluate/scenarios.h"

#include "evaluate/evaluator.h"
#include "evaluate/mixture.h"

typedef struct term_solver {
    nr_evaluator *evaluator;
    int32_t term;
} term_solver;

static netrel_status solve_term_in_case(void *state, const nr_budget *budget, const nr_model *model,
                                        nr_service_values *values)
{
    const term_solver *solver = state;
    return nr_evaluate_model(budget, solver->evaluator, solver->term, model, values);
}

/* The probability in one scenario, given that in the graph and the slot's present mean. */
static nr_condition condition_at(const nr_model_scenarios *scenarios, nr_exposure given,
                                 nr_chance mean)
{
    int32_t slot = given.slot;
    nr_chance from = given.chance, base = scenarios->means[slot];
    nr_chance to = nr_rise(base, mean) >= 0 ? (nr_chance){1, 0} : (nr_chance){0, 1}, end = to;
    if (scenarios->floors) {
        to = nr_higher_chance(from, scenarios->floors[slot]);
        end = scenarios->reinforced[slot];
    }
    double whole = nr_rise(base, end), part = whole == 0 ? 0 : nr_rise(base, mean) / whole;
    double slope = !scenarios->floors ? 1 : whole > 0 ? nr_rise(from, to) / whole : 0;
    return (nr_condition){
        slot, {(1 - part) * from.p + part * to.p, (1 - part) * from.q + part * to.q}, slope};
}

/* Gives the model the probabilities that hold where a scenario lists none. */
static netrel_status list_cases(netrel_context *context, nr_pool *pool, nr_model *model,
                                nr_cases *cases)
{
    const nr_model_scenarios *scenarios = model->scenarios;
    int32_t listed = scenarios->start[scenarios->count];
    nr_case *items = NR_RAW(pool, nr_case, scenarios->count);
    nr_condition *conditions = NR_RAW(pool, nr_condition, listed);
    double *p = NR_RAW(pool, double, 3 * (size_t)model->slots);
    NR_TRY(nr_pool_check(context, pool));
    double *q = p + model->slots, *slopes = q + model->slots;
    for (int32_t i = 0; i < listed; i++)
        conditions[i] = condition_at(scenarios, scenarios->exposures[i],
                                     nr_model_chance(model, scenarios->exposures[i].slot));
    for (int32_t i = 0; i < scenarios->count; i++)
        items[i] = (nr_case){scenarios->weights[i], conditions + scenarios->start[i],
                             scenarios->start[i + 1] - scenarios->start[i]};
    for (int32_t slot = 0; slot < model->slots; slot++) {
        nr_condition usual = condition_at(scenarios, (nr_exposure){slot, scenarios->usual[slot]},
                                          nr_model_chance(model, slot));
        p[slot] = usual.chance.p;
        q[slot] = usual.chance.q;
        slopes[slot] = usual.slope;
    }
    *cases = (nr_cases){items, scenarios->count, .slopes = slopes};
    model->p = p;
    model->q = q;
    model->scenarios = NULL;
    return NETREL_OK;
}

netrel_status nr_mix_scenarios(const nr_budget *budget, nr_evaluator *evaluator, int32_t term,
                               nr_model model, nr_service_values *values,
                               const nr_scenario_results *results)
{
    NR_SCRATCH_POOL pool = nr_pool_make(budget->context);
    nr_mixture mixture = {.solve = solve_term_in_case,
                          .state = &(term_solver){evaluator, term},
                          .is_cheap = nr_term_is_compiled(evaluator, term),
                          .polls = results != NULL};
    NR_TRY(list_cases(budget->context, &pool, &model, &mixture.cases));
    if (results) {
        mixture.cases.estimates = results->estimates;
        mixture.cases.savings = results->savings;
    }
    return nr_mixture_solve(budget, &mixture, &model, values);
}

netrel_status nr_evaluate_scenarios(const nr_budget *budget, const nr_model *model,
                                    nr_service_values *values, nr_scenario_results results)
{
    NR_SCRATCH_POOL pool = nr_pool_make(budget->context);
    nr_evaluator *evaluator;
    NR_TRY(nr_evaluator_new(budget, &pool, nr_objective_of(model), &evaluator));
    NR_TRY(nr_mix_scenarios(budget, evaluator, 0, *model, values, &results));
    if (!values->total.birnbaum || !evaluator->compiled || model->rule != NR_SERVICE)
        return NETREL_OK;
    return nr_refine_service(budget, evaluator, model->p, model->q, &values->total);
}
