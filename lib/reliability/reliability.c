/* The probability that a network is UP. */
#include "evaluate/dependence/scenarios.h"
#include "graph/structure.h"
#include "results/risks.h"

#include <netrel/reliability.h>

/* A reliability of exactly 0 more often means a wrong file or terminal than a weak network. */
static netrel_status explain_zero(netrel_context *context, const nr_model *model)
{
    bool certain = false;
    nr_chance chance;
    NR_TRY(nr_find_certainty(context, model, &certain, &chance));
    if (certain)
        nr_warn(context, "the network is DOWN even when every part that can work does%s",
                model->one_way ? "; one-way links may be the cause (NETREL_UNDIRECTED)" : "");
    return NETREL_OK;
}

static netrel_status compute_reliability(netrel_context *context, const netrel_graph *graph,
                                         const netrel_criterion *criterion, int32_t level,
                                         netrel_estimate *estimate, netrel_risk *risks)
{
    NR_TRY(nr_estimate_check(context, estimate));
    NR_SCRATCH_POOL pool = nr_pool_make(context);
    nr_model model;
    nr_service_values values = {0};
    netrel_estimate *result = &values.total.estimate;
    NR_TRY(nr_model_under_scenarios(context, &pool, graph, criterion, level, &model));
    netrel_estimate *parts =
        model.scenarios ? NR_RAW(&pool, netrel_estimate, model.scenarios->count) : result;
    NR_TRY(nr_pool_check(context, &pool));
    const nr_budget *budget = nr_begin(context);
    NR_TRY(model.scenarios
               ? nr_evaluate_scenarios(budget, &model, &values, (nr_scenario_results){parts, NULL})
               : nr_evaluate_once(budget, &model, result));
    if (result->exact && result->reliability == 0 && model.rule != NR_SERVICE)
        NR_TRY(explain_zero(context, &model));
    if (risks) {
        nr_risks ranked;
        NR_TRY(nr_risks_rank(context, &pool, &model, parts, &ranked));
        nr_export_sized(ranked.items, sizeof *risks, ranked.count, risks);
    }
    nr_estimate_export(result, estimate);
    return NETREL_OK;
}

netrel_status netrel_reliability_compute(netrel_context *context, const netrel_graph *graph,
                                         const netrel_criterion *criterion, int32_t level,
                                         netrel_estimate *estimate)
{
    NR_NEED(context, graph);
    return compute_reliability(context, graph, criterion, level, estimate, NULL);
}

netrel_status netrel_reliability_compute_risks(netrel_context *context, const netrel_graph *graph,
                                               const netrel_criterion *criterion, int32_t level,
                                               netrel_estimate *estimate, netrel_risk *risks,
                                               int32_t length)
{
    NR_NEED(context, graph);
    NR_TRY(nr_risks_check(context, risks, length, netrel_graph_count_scenarios(graph) + 1));
    return compute_reliability(context, graph, criterion, level, estimate, risks);
}
