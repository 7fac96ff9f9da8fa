/* The inside of an evaluator. */
#ifndef NR_EVALUATE_EVALUATOR_H
#define NR_EVALUATE_EVALUATOR_H

#include "evaluate/dependence/scenarios.h"
#include "evaluate/diagram_capability.h"
#include "evaluate/service/solver.h"

struct nr_evaluator {
    nr_objective objective;
    int32_t slots;
    nr_diagram **diagrams;       /* by term; NULL where each value is a run of its own */
    nr_service_solver *services; /* by term, in their place, for service */
    bool compiled;               /* every term is exact */
    bool by_overlap;             /* it was made for that method, which later calls then keep to */
    bool too_many_scenarios;     /* to evaluate each, though a term has a diagram or a tape */
    double steps;                /* in one scenario */

    size_t scratch_size;
    double *scratch;
    nr_gradient of_term; /* a part of a sum */
};

static inline nr_model nr_term_at(const nr_evaluator *evaluator, int32_t term, const double *p,
                                  const double *q)
{
    nr_model model = evaluator->objective.terms[term];
    model.p = p;
    model.q = q;
    return model;
}

static inline bool nr_term_is_compiled(const nr_evaluator *evaluator, int32_t term)
{
    return !evaluator->too_many_scenarios &&
           (evaluator->diagrams[term] || nr_service_is_compiled(&evaluator->services[term]));
}

static inline bool nr_is_one_model(const nr_evaluator *evaluator)
{
    return evaluator->objective.term_count == 1 && !evaluator->objective.terms->scenarios;
}

/* The diagram of an objective that has just one, or NULL. */
static inline const nr_diagram *nr_only_diagram(const nr_evaluator *evaluator)
{
    return nr_is_one_model(evaluator) ? evaluator->diagrams[0] : NULL;
}

/* Whether its runs may sample, and so divide the time. An exact run that is cut short gives
 * nothing, so each gets all the time that is left. */
bool nr_may_sample(const nr_budget *budget, const nr_evaluator *evaluator);

/* Evaluates a term as `model`, which has other probabilities and no scenarios. */
netrel_status nr_evaluate_model(const nr_budget *budget, nr_evaluator *evaluator, int32_t term,
                                const nr_model *model, nr_service_values *values);

/* The same with scenarios. A call with `results` is the only one of its run, and so it polls. */
netrel_status nr_mix_scenarios(const nr_budget *budget, nr_evaluator *evaluator, int32_t term,
                               nr_model model, nr_service_values *values,
                               const nr_scenario_results *results);

/* For service, the unreliability with a slot up is a difference. Where that leaves it few digits,
 * which is so for the slots of one cut at most, this evaluates it. */
netrel_status nr_refine_service(const nr_budget *budget, nr_evaluator *evaluator, const double *p,
                                const double *q, nr_gradient *gradient);

#endif
