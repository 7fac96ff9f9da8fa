/* Turns the scenarios of a term into the cases of a mixture. */
#include "evaluate/dependence/scenarios.h"

#include "bdd/lanes.h"
#include "evaluate/dependence/mixture.h"
#include "evaluate/evaluator.h"

/* Above this, a reliability that comes by subtraction has lost digits. */
static const double most_complemented = 0.9;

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

/* Gives a lane the conditions of a case; or with `model`, takes them back. */
static void set_lane(const nr_case *one, const nr_model *model, int lane, nr_lane_values *p,
                     nr_lane_values *q)
{
    for (const nr_condition *at = one->conditions; at < one->conditions + one->count; at++) {
        nr_chance chance = model ? nr_model_chance(model, at->slot) : at->chance;
        p[at->slot].at[lane] = chance.p;
        q[at->slot].at[lane] = chance.q;
    }
}

/* A shortcut for the value of a diagram: several cases a pass, and their unreliabilities alone. */
static netrel_status mix_in_lanes(const nr_budget *budget, const nr_diagram *diagram,
                                  const nr_mixture *mixture, const nr_model *model, double *sum)
{
    NR_SCRATCH_POOL pool = nr_pool_make(budget->context);
    const nr_cases *cases = &mixture->cases;
    nr_lane_values *p = NR_RAW(&pool, nr_lane_values, 2 * (size_t)model->slots);
    nr_lane_values *scratch =
        nr_alloc_aligned(&pool, nr_diagram_lanes_scratch(diagram), sizeof *scratch);
    NR_TRY(nr_pool_check(budget->context, &pool));
    nr_lane_values *q = p + model->slots;
    for (int32_t slot = 0; slot < model->slots; slot++)
        for (int lane = 0; lane < NR_DIAGRAM_LANES; lane++) {
            p[slot].at[lane] = model->p[slot];
            q[slot].at[lane] = model->q[slot];
        }
    for (int32_t first = 0; first < cases->count; first += NR_DIAGRAM_LANES) {
        int count = NR_MIN(cases->count - first, NR_DIAGRAM_LANES);
        if (mixture->polls)
            NR_TRY(nr_checkpoint(budget, "evaluating scenarios", (double)first / cases->count));
        for (int lane = 0; lane < count; lane++)
            set_lane(&cases->items[first + lane], NULL, lane, p, q);
        nr_lane_values down =
            nr_diagram_evaluate_lanes(diagram, budget->context->settings.isa, p, q, scratch);
        for (int lane = 0; lane < count; lane++) {
            double own = NR_MIN(down.at[lane], 1);
            set_lane(&cases->items[first + lane], model, lane, p, q);
            *sum += cases->items[first + lane].weight * own;
            if (cases->estimates)
                cases->estimates[first + lane] =
                    nr_estimate_exact(NETREL_METHOD_EXACT, (nr_chance){1 - own, own});
        }
    }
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
    if (mixture.is_cheap && evaluator->diagrams[term] && !values->total.birnbaum) {
        double down = 0;
        NR_TRY(mix_in_lanes(budget, evaluator->diagrams[term], &mixture, &model, &down));
        values->total.estimate =
            nr_estimate_exact(NETREL_METHOD_EXACT, (nr_chance){1 - down, down});
        if (down <= most_complemented)
            return NETREL_OK;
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
