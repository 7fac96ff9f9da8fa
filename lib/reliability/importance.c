/* Computing a gradient, and the joint importance of a pair. */
#include "evaluate/dependence/scenarios.h"
#include "results/gradient.h"

#include <inttypes.h>

static netrel_status fill_independent(const nr_budget *budget, nr_pool *pool, const nr_model *model,
                                      netrel_gradient *gradient)
{
    nr_evaluator *evaluator;
    NR_TRY(nr_evaluator_new(budget, pool, nr_objective_of(model), &evaluator));
    return nr_evaluate_precisely(budget, evaluator, model->p, model->q, &gradient->values);
}

/* The other measures follow from Birnbaum's and from the probability that the component is down
 * given that it is critical. Under scenarios, that is not its plain probability. */
static netrel_status fill_under_scenarios(const nr_budget *budget, nr_pool *pool,
                                          const nr_model *model, netrel_gradient *gradient)
{
    nr_service_values values = {.total = gradient->values};
    double *savings = NR_NEW(pool, double, model->slots);
    NR_TRY(nr_pool_check(budget->context, pool));
    NR_TRY(nr_evaluate_scenarios(budget, model, &values, (nr_scenario_results){NULL, savings}));
    gradient->values = values.total;
    for (int32_t slot = 0; slot < model->slots; slot++) {
        double birnbaum = values.total.birnbaum[slot];
        double q = birnbaum > savings[slot] ? savings[slot] / birnbaum : 1;
        gradient->chances[slot] = (nr_chance){1 - q, q};
    }
    return NETREL_OK;
}

netrel_status netrel_gradient_compute(netrel_context *context, const netrel_graph *graph,
                                      const netrel_criterion *criterion, int32_t level,
                                      netrel_gradient **gradient)
{
    NR_NEED(context, graph && gradient);
    NR_SCRATCH_POOL pool = nr_pool_make(context);
    nr_model model;
    NR_TRY(nr_model_under_scenarios(context, &pool, graph, criterion, level, &model));
    const nr_budget *budget = nr_begin(context);
    netrel_gradient *made = NULL;
    NR_TRY(nr_gradient_handle_new(context, model.slots, model.component, model.p, model.q, &made));
    netrel_status status =
        (model.scenarios ? fill_under_scenarios : fill_independent)(budget, &pool, &model, made);
    return NR_DELIVER(status, made, gradient, netrel_gradient_free);
}

static netrel_status find_failing_slot(netrel_context *context, const nr_model *model,
                                       int32_t component, int32_t *slot)
{
    if (component < 0 || component >= netrel_graph_count(model->graph, NETREL_ALL_KINDS))
        return nr_fail(context, NETREL_ERROR_ARGUMENT, "there is no component number %" PRId32,
                       component);
    *slot = nr_model_slot(model, component);
    if (*slot < 0)
        return nr_fail(context, NETREL_ERROR_ARGUMENT, "%s %s cannot fail, so it has no importance",
                       nr_component_word(model->graph, component),
                       nr_component_name(model->graph, component));
    return NETREL_OK;
}

netrel_status netrel_gradient_compute_joint(netrel_context *context, const netrel_graph *graph,
                                            const netrel_criterion *criterion, int32_t level,
                                            int32_t first, int32_t second, netrel_quantity *joint)
{
    NR_NEED(context, graph);
    NR_TRY(nr_quantity_check(context, joint));
    NR_SCRATCH_POOL pool = nr_pool_make(context);
    nr_model model;
    NR_TRY(nr_model_under_scenarios(context, &pool, graph, criterion, level, &model));
    int32_t pair[2] = {0, 0};
    NR_TRY(find_failing_slot(context, &model, first, &pair[0]));
    NR_TRY(find_failing_slot(context, &model, second, &pair[1]));
    if (pair[0] == pair[1])
        return nr_fail(context, NETREL_ERROR_ARGUMENT,
                       "joint importance needs two different components");
    const nr_budget *budget = nr_begin(context);
    nr_evaluator *evaluator;
    netrel_quantity result;
    NR_TRY(nr_evaluator_new(budget, &pool, nr_objective_of(&model), &evaluator));
    NR_TRY(nr_evaluate_joint(budget, evaluator, pair, &result));
    nr_export_sized(&result, sizeof result, 1, joint);
    return NETREL_OK;
}
