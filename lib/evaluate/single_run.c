/* One value of one model. Auto solves exactly whatever it can afford after the reductions, and
 * estimates the rest. */
#include "evaluate/evaluate.h"

#include "cuts/minimal/overlap.h"
#include "evaluate/dependence/groups.h"
#include "evaluate/sampler_choice.h"
#include "evaluate/service.h"
#include "graph/structure.h"

/* The sampled sweep takes no one-way links. Pumps become such only once sources are named, which
 * must not turn a call that serves a water network into an error. */
static nr_budget budget_with_usable_method(const nr_budget *budget, const nr_model *model)
{
    nr_budget chosen = *budget;
    if (budget->method == NETREL_METHOD_SWEEP && model->rule == NR_REACH && model->graph &&
        nr_graph_attribute(model->graph, NETREL_LINKS, "no_backflow")) {
        nr_warn(budget->context,
                "the sweep cannot serve one-way links, such as pumps, so another method is chosen");
        chosen.method = NETREL_METHOD_AUTO;
    }
    return chosen;
}

static netrel_status reliability_after_reducing(const nr_budget *budget, const nr_model *model,
                                                netrel_estimate *estimate)
{
    const nr_budget chosen = budget_with_usable_method(budget, model);
    budget = &chosen;
    int32_t method = budget->method == NETREL_METHOD_SWEEP ? budget->method : NETREL_METHOD_EXACT;
    NR_SCRATCH_POOL pool = nr_pool_make(budget->context);
    nr_remainder remainder;
    NR_TRY(nr_solve_affordable(budget, &pool, model, &remainder));
    if (!remainder.has_rest) {
        *estimate = nr_estimate_exact(method, remainder.solved);
        return NETREL_OK;
    }
    NR_TRY(nr_estimate_remainder(budget, &remainder, estimate));
    *estimate = nr_estimate_in_series(remainder.solved, *estimate);
    return NETREL_OK;
}

netrel_status nr_evaluate_once(const nr_budget *budget, const nr_model *model,
                               netrel_estimate *estimate)
{
    if (model->rule == NR_SERVICE) {
        nr_service_values values = {0};
        NR_TRY(nr_evaluate_service(budget, model, &values));
        *estimate = values.total.estimate;
        return NETREL_OK;
    }
    if (model->groups)
        return nr_evaluate_groups_once(budget, model, estimate);
    int32_t method = budget->method;
    if (method == NETREL_METHOD_AUTO || method == NETREL_METHOD_EXACT ||
        method == NETREL_METHOD_SWEEP || method == NETREL_METHOD_CUTS)
        return reliability_after_reducing(budget, model, estimate);
    nr_chance chance;
    if (method == NETREL_METHOD_OVERLAP) {
        NR_TRY(nr_overlap_reliability(budget, model, &chance));
        *estimate = nr_estimate_exact(method, chance);
        return NETREL_OK;
    }
    /* Samplers cannot tell a certain outcome from a very likely one, so that is settled first. */
    bool certain = false;
    NR_TRY(nr_find_certainty(budget->context, model, &certain, &chance));
    if (!certain)
        return nr_estimate_by(budget, method, model, NULL, estimate);
    *estimate = nr_estimate_exact(NETREL_METHOD_EXACT, chance);
    return NETREL_OK;
}
