/* The probability that a network is UP. */
#include "evaluate/evaluate.h"
#include "graph/structure.h"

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

netrel_status netrel_reliability_compute(netrel_context *context, const netrel_graph *graph,
                                         const netrel_criterion *criterion, int32_t level,
                                         netrel_estimate *estimate)
{
    NR_NEED(context, graph);
    NR_TRY(nr_estimate_check(context, estimate));
    NR_SCRATCH_POOL pool = nr_pool_make(context);
    nr_model model;
    netrel_estimate result;
    NR_TRY(nr_model_at_level(context, &pool, graph, criterion, level, &model));
    NR_TRY(nr_evaluate_once(nr_begin(context), &model, &result));
    if (result.exact && result.reliability == 0 && model.rule != NR_SERVICE)
        NR_TRY(explain_zero(context, &model));
    nr_estimate_export(&result, estimate);
    return NETREL_OK;
}
