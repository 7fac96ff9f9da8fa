#include "evaluate/exact_blocks.h"

#include "bdd/diagram.h"
#include "evaluate/exact_budget.h"
#include "frontier/sweep.h"
#include "graph/reduction/reduce.h"
#include "graph/structure.h"

#include <math.h>

/* The sampled sweep gains from as good an order as an exact sweep of this many states would get. */
static const double sampled_plan_states = 1e6;

static const double sum_rounding = 1e-14; /* relative, of a long sum of positive terms */

/* Where only a few nodes of a dense network can fail, a diagram may find that enumeration is
 * cheaper than the sweep. */
enum { FEW_SLOTS = 64 };

static netrel_status solve_by_diagram(netrel_context *context, const nr_model *model,
                                      double affordable, nr_chance *chance)
{
    nr_pool pool = nr_pool_make(context);
    nr_diagram *diagram = NULL;
    netrel_status status = nr_diagram_compile(context, &pool, model, affordable, &diagram);
    double *scratch = status ? NULL : NR_RAW(&pool, double, nr_diagram_scratch(diagram));
    if (scratch)
        *chance = nr_diagram_evaluate(diagram, model->p, model->q, scratch);
    else if (status == NETREL_OK)
        status = nr_out_of_memory(context);
    nr_pool_release(&pool);
    return status;
}

static netrel_status solve_block(netrel_context *context, nr_pool *pool, const nr_model *block,
                                 double affordable, nr_plan **plan, nr_chance *chance)
{
    bool certain = false;
    if (!nr_model_is_connectivity(block)) /* the reductions have settled that case */
        NR_TRY(nr_find_certainty(context, block, &certain, chance));
    if (certain)
        return NETREL_OK;
    if (block->rule != NR_CLUSTERS)
        return solve_by_diagram(context, block, affordable, chance);
    NR_TRY(nr_plan_new(context, pool, block, fmax(affordable, sampled_plan_states), plan));
    if (block->slots <= FEW_SLOTS && nr_plan_states(*plan) > sampled_plan_states &&
        block->links > 2 * block->slots)
        return solve_by_diagram(context, block, affordable, chance);
    if (nr_plan_states(*plan) > affordable)
        return NETREL_ERROR_LIMIT;
    /* The prediction may be low; past a few times the budget, the rest is not worth waiting for. */
    return nr_sweep_exact(context, block, *plan, 2 * affordable, chance);
}

/* Moves the blocks that stay unsolved to the front, and leaves just them in the count. */
static netrel_status solve_blocks(netrel_context *context, nr_pool *pool, nr_reduction *reduction,
                                  nr_plan **last_plan)
{
    double budget = nr_exact_budget(context), left = budget;
    int32_t unsolved = 0;
    for (int32_t i = 0; i < reduction->count && reduction->factor.p > 0; i++) {
        nr_plan *plan = NULL;
        nr_chance chance = {1, 0};
        double affordable = fmax(left, budget / 1000); /* a small block is always worth it */
        netrel_status status =
            solve_block(context, pool, &reduction->blocks[i], affordable, &plan, &chance);
        if (status == NETREL_OK) {
            reduction->factor = nr_series(reduction->factor, chance);
            left -= plan && isfinite(left) ? nr_plan_states(plan) : 0;
        } else if (nr_should_sample(context, status)) {
            reduction->blocks[unsolved++] = reduction->blocks[i];
            *last_plan = plan;
        } else {
            return status;
        }
    }
    reduction->count = reduction->factor.p > 0 ? unsolved : 0;
    return NETREL_OK;
}

static netrel_status gather_rest(netrel_context *context, nr_pool *pool,
                                 const nr_reduction *reduction, nr_remainder *remainder)
{
    remainder->solved = reduction->factor;
    remainder->has_rest = reduction->count > 0;
    if (reduction->count == 1)
        remainder->rest = reduction->blocks[0];
    if (reduction->count <= 1)
        return NETREL_OK;
    remainder->plan = NULL;
    NR_TRY(nr_blocks_join(context, pool, reduction->blocks, reduction->count, &remainder->rest));
    if (remainder->rest.rule != NR_CLUSTERS)
        return NETREL_OK;
    netrel_status status =
        nr_plan_new(context, pool, &remainder->rest, sampled_plan_states, &remainder->plan);
    return nr_should_sample(context, status) ? NETREL_OK : status;
}

netrel_status nr_solve_affordable(netrel_context *context, nr_pool *pool, const nr_model *model,
                                  nr_remainder *remainder)
{
    nr_model whole = *model;
    nr_reduction reduction = {{1, 0}, &whole, 1};
    if (nr_is_reducible(model))
        NR_TRY(nr_reduce(context, pool, model, &reduction));
    *remainder = (nr_remainder){.plan = NULL};
    double time_limit = nr_reserve_sampling_time(context);
    netrel_status status = solve_blocks(context, pool, &reduction, &remainder->plan);
    context->run.time_limit = time_limit;
    NR_TRY(nr_advise_sampling(context, model, status));
    return gather_rest(context, pool, &reduction, remainder);
}

netrel_estimate nr_estimate_in_series(nr_chance solved, netrel_estimate rest)
{
    double *const failures[] = {&rest.unreliability, &rest.low, &rest.high, &rest.lower_bound,
                                &rest.upper_bound};
    for (size_t i = 0; i < NR_COUNT(failures); i++)
        *failures[i] = fmin(solved.q + solved.p * *failures[i], 1);
    rest.reliability *= solved.p;
    rest.std_error *= solved.p;
    if (rest.exact)
        return rest;
    /* The rest may be known far better than the solved part's rounding. */
    rest.std_error =
        fmax(rest.std_error, sum_rounding * fmin(rest.reliability, rest.unreliability));
    rest.low *= 1 - 2 * sum_rounding;
    rest.lower_bound *= 1 - 2 * sum_rounding;
    rest.high = fmin(rest.high * (1 + 2 * sum_rounding), 1);
    rest.upper_bound = fmin(rest.upper_bound * (1 + 2 * sum_rounding), 1);
    return rest;
}
