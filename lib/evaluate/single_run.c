/* One value of one model. Auto solves exactly whatever it can afford after the reductions, and
 * estimates the rest. */
#include "evaluate/evaluate.h"

#include "cuts/minimal/overlap.h"
#include "evaluate/sampler_choice.h"
#include "graph/structure.h"

static netrel_status reliability_by_overlap(const nr_budget *budget, const nr_model *model,
                                            netrel_estimate *estimate)
{
    nr_chance chance;
    NR_TRY(nr_overlap_reliability(budget, model, &chance));
    *estimate = nr_estimate_exact(NETREL_METHOD_OVERLAP, chance);
    return NETREL_OK;
}

/* Samplers cannot tell a certain outcome from a very likely one, so that is settled first. */
static netrel_status reliability_by_sampler(const nr_budget *budget, const nr_model *model,
                                            netrel_estimate *estimate)
{
    bool certain = false;
    nr_chance chance;
    NR_TRY(nr_find_certainty(budget->context, model, &certain, &chance));
    if (!certain)
        return nr_estimate_by(budget, budget->method, model, NULL, estimate);
    *estimate = nr_estimate_exact(NETREL_METHOD_EXACT, chance);
    return NETREL_OK;
}

static netrel_status reliability_after_reducing(const nr_budget *budget, nr_pool *pool,
                                                const nr_model *model, netrel_estimate *estimate)
{
    bool sweep = budget->method == NETREL_METHOD_SWEEP;
    nr_remainder remainder;
    NR_TRY(nr_solve_affordable(budget, pool, model, &remainder));
    if (!remainder.has_rest) {
        *estimate =
            nr_estimate_exact(sweep ? NETREL_METHOD_SWEEP : NETREL_METHOD_EXACT, remainder.solved);
        return NETREL_OK;
    }
    NR_TRY(nr_estimate_remainder(budget, &remainder, estimate));
    *estimate = nr_estimate_in_series(remainder.solved, *estimate);
    return NETREL_OK;
}

netrel_status nr_evaluate_once(const nr_budget *budget, const nr_model *model,
                               netrel_estimate *estimate)
{

    nr_pool pool = nr_pool_make(budget->context);
    netrel_status status;
    switch (budget->method) {
    case NETREL_METHOD_AUTO:
    case NETREL_METHOD_EXACT:
    case NETREL_METHOD_SWEEP:
        status = reliability_after_reducing(budget, &pool, model, estimate);
        break;
    case NETREL_METHOD_OVERLAP:
        status = reliability_by_overlap(budget, model, estimate);
        break;
    default:
        status = reliability_by_sampler(budget, model, estimate);
    }
    nr_pool_release(&pool);

    return status;
}
