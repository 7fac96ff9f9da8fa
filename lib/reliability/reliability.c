/* The reliability, by whichever method the call asks for. */
#include "evaluate/reliability.h"

#include "cuts/minimal/overlap.h"
#include "evaluate/exact_blocks.h"
#include "evaluate/sampler_choice.h"
#include "graph/structure.h"

#include <netrel/reliability.h>

static netrel_status reliability_by_overlap(netrel_context *context, const nr_model *model,
                                            netrel_estimate *estimate)
{
    nr_chance chance;
    NR_TRY(nr_overlap_reliability(context, model, &chance));
    *estimate = nr_estimate_exact(NETREL_METHOD_OVERLAP, chance);
    return NETREL_OK;
}

/* Samplers cannot tell a certain outcome from a very likely one, so that is settled first. */
static netrel_status reliability_by_sampler(netrel_context *context, const nr_model *model,
                                            netrel_estimate *estimate)
{
    bool certain = false;
    nr_chance chance;
    NR_TRY(nr_find_certainty(context, model, &certain, &chance));
    if (!certain)
        return nr_estimate_by(context, (int32_t)context->run.method, model, NULL, estimate);
    *estimate = nr_estimate_exact(NETREL_METHOD_EXACT, chance);
    return NETREL_OK;
}

static netrel_status reliability_after_reducing(netrel_context *context, nr_pool *pool,
                                                const nr_model *model, netrel_estimate *estimate)
{
    bool sweep = context->run.method == NETREL_METHOD_SWEEP;
    nr_remainder remainder;
    NR_TRY(nr_solve_affordable(context, pool, model, &remainder));
    if (!remainder.has_rest) {
        *estimate =
            nr_estimate_exact(sweep ? NETREL_METHOD_SWEEP : NETREL_METHOD_EXACT, remainder.solved);
        return NETREL_OK;
    }
    NR_TRY(nr_estimate_remainder(context, &remainder, estimate));
    *estimate = nr_estimate_in_series(remainder.solved, *estimate);
    return NETREL_OK;
}

netrel_status nr_reliability(netrel_context *context, const nr_model *model,
                             netrel_estimate *estimate)
{
    nr_settings settings = context->run;
    nr_pool pool = nr_pool_make(context);
    netrel_status status;
    switch (settings.method) {
    case NETREL_METHOD_AUTO:
    case NETREL_METHOD_EXACT:
    case NETREL_METHOD_SWEEP:
        status = reliability_after_reducing(context, &pool, model, estimate);
        break;
    case NETREL_METHOD_OVERLAP:
        status = reliability_by_overlap(context, model, estimate);
        break;
    default:
        status = reliability_by_sampler(context, model, estimate);
    }
    nr_pool_release(&pool);
    context->run = settings;
    return status;
}

netrel_status nr_begin_analysis(netrel_context *context, nr_pool *pool, const netrel_graph *graph,
                                const netrel_criterion *criterion, int32_t level, nr_model *model)
{
    nr_begin(context);
    NR_TRY(nr_model_by_probability(context, pool, graph, criterion, model));
    return nr_model_keep_level(context, level, model);
}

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
    nr_pool pool = nr_pool_make(context);
    nr_model model;
    netrel_estimate result;
    netrel_status status = nr_begin_analysis(context, &pool, graph, criterion, level, &model);
    if (status == NETREL_OK)
        status = nr_reliability(context, &model, &result);
    if (status == NETREL_OK && result.exact && result.reliability == 0)
        status = explain_zero(context, &model);
    if (status == NETREL_OK)
        nr_estimate_export(&result, estimate);
    nr_pool_release(&pool);
    return status;
}
