/* Values and gradients of an objective: sums over its terms. */
#include "evaluate/evaluator.h"
#include "evaluate/exact_attempt.h"
#include "evaluate/many_probabilities.h"
#include "evaluate/sampler_choice.h"

netrel_status nr_evaluate_model(const nr_budget *budget, nr_evaluator *evaluator, int32_t term,
                                const nr_model *model, nr_service_values *values)
{
    const nr_diagram *diagram = evaluator->diagrams[term];
    nr_gradient *result = &values->total;
    if (diagram && result->birnbaum)
        nr_diagram_gradient(diagram, model->p, model->q, evaluator->scratch, result);
    else if (diagram)
        result->estimate =
            nr_estimate_exact(NETREL_METHOD_EXACT,
                              nr_diagram_evaluate(diagram, model->p, model->q, evaluator->scratch));
    if (diagram)
        return NETREL_OK;
    if (model->rule == NR_SERVICE)
        return nr_service_solve(budget, &evaluator->services[term], model, evaluator->scratch,
                                values);
    nr_budget run = *budget;
    run.method = evaluator->by_overlap ? NETREL_METHOD_OVERLAP : run.method;
    return result->birnbaum ? nr_gradient_after_reducing(&run, model, result)
                            : nr_evaluate_once(&run, model, &result->estimate);
}

/* Zeroes a sum. Gives `room` to evaluate its parts in, without arrays if the sum has none. */
static nr_gradient begin_sum(nr_gradient *sum, int32_t slots, nr_gradient room)
{
    sum->estimate = (netrel_estimate){0};
    for (int32_t slot = 0; sum->birnbaum && slot < slots; slot++)
        sum->birnbaum[slot] = sum->std_error[slot] = sum->q_if_up[slot] = 0;
    return sum->birnbaum ? room : (nr_gradient){0};
}

static void add_to_sum(nr_gradient *sum, int32_t slots, const nr_gradient *part, double weight)
{
    nr_estimate_accumulate(&sum->estimate, &part->estimate, weight);
    for (int32_t slot = 0; sum->birnbaum && slot < slots; slot++) {
        sum->birnbaum[slot] += weight * part->birnbaum[slot];
        sum->std_error[slot] += weight * part->std_error[slot];
        sum->q_if_up[slot] += weight * part->q_if_up[slot];
    }
}

netrel_status nr_evaluate_term(const nr_budget *budget, nr_evaluator *evaluator, int32_t term,
                               const double *p, const double *q, nr_gradient *result)
{
    nr_model model = nr_term_at(evaluator, term, p, q);
    nr_service_values values = {.total = *result};
    NR_TRY(model.scenarios ? nr_mix_scenarios(budget, evaluator, term, model, &values, NULL)
                           : nr_evaluate_model(budget, evaluator, term, &model, &values));
    result->estimate = values.total.estimate;
    return NETREL_OK;
}

netrel_status nr_evaluate(const nr_budget *budget, nr_evaluator *evaluator, const double *p,
                          const double *q, nr_gradient *result)
{
    const nr_objective *objective = &evaluator->objective;
    if (objective->term_count == 1)
        return nr_evaluate_term(budget, evaluator, 0, p, q, result);
    NR_SCRATCH_POOL pool = nr_pool_make(budget->context);
    netrel_estimate *terms = NR_RAW(&pool, netrel_estimate, objective->term_count);
    NR_TRY(nr_pool_check(budget->context, &pool));
    nr_budget all = nr_budget_for_runs(budget, evaluator);
    nr_gradient part = begin_sum(result, evaluator->slots, evaluator->of_term);
    double total = nr_total_weight(objective);
    for (int32_t term = 0; term < objective->term_count; term++) {
        nr_budget run = nr_budget_for_run(&all, evaluator, term, objective->term_count);
        NR_TRY(nr_evaluate_term(&run, evaluator, term, p, q, &part));
        terms[term] = part.estimate;
        if (!objective->least) {
            add_to_sum(result, evaluator->slots, &part, nr_term_weight(objective, term) / total);
        } else if (term == 0 ||
                   nr_rise(nr_chance_of(&result->estimate), nr_chance_of(&terms[term])) < 0) {
            begin_sum(result, evaluator->slots, part);
            add_to_sum(result, evaluator->slots, &part, 1);
        }
    }
    result->estimate = nr_objective_estimate(objective, terms);
    return NETREL_OK;
}

netrel_status nr_refine_service(const nr_budget *budget, nr_evaluator *evaluator, const double *p,
                                const double *q, nr_gradient *gradient)
{
    NR_SCRATCH_POOL pool = nr_pool_make(budget->context);
    double *own_p = NR_COPY(&pool, double, p, evaluator->slots),
           *own_q = NR_COPY(&pool, double, q, evaluator->slots);
    NR_TRY(nr_pool_check(budget->context, &pool));
    for (int32_t slot = 0; slot < evaluator->slots; slot++) {
        nr_gradient if_up = {0};
        if (!(gradient->q_if_up[slot] < 0.01 * gradient->estimate.unreliability))
            continue;
        own_p[slot] = 1;
        own_q[slot] = 0;
        NR_TRY(nr_evaluate(budget, evaluator, own_p, own_q, &if_up));
        gradient->q_if_up[slot] = if_up.estimate.unreliability;
        own_p[slot] = p[slot];
        own_q[slot] = q[slot];
    }
    return NETREL_OK;
}

netrel_status nr_evaluate_precisely(const nr_budget *budget, nr_evaluator *evaluator,
                                    const double *p, const double *q, nr_gradient *gradient)
{
    const nr_diagram *diagram = nr_only_diagram(evaluator);
    NR_TRY(nr_evaluate(budget, evaluator, p, q, gradient));
    if (evaluator->compiled && evaluator->objective.terms->rule == NR_SERVICE)
        return nr_refine_service(budget, evaluator, p, q, gradient);
    if (!diagram)
        return NETREL_OK;
    netrel_status status =
        nr_diagram_refine_gradient(budget, diagram, p, q, evaluator->scratch, 1e-12, gradient);
    if (!nr_should_sample(budget, status))
        return status;
    nr_warn(budget->context,
            "Birnbaum measures many orders below the largest may have few right digits: %s",
            budget->context->error);
    return NETREL_OK;
}
