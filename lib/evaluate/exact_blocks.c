#include "evaluate/exact_blocks.h"

#include "bdd/diagram.h"
#include "evaluate/exact_attempt.h"
#include "frontier/full_sweep.h"
#include "graph/reduction/reduce.h"
#include "graph/structure.h"

#include <math.h>

/* The link order for a sampled sweep gets the effort due to an exact sweep of this many states. */
static const double sampled_order_states = 1e6;

static const double sum_rounding = 1e-14; /* relative, of a long sum of positive terms */

/* Where only a few nodes of a dense network can fail, a diagram may find that enumeration is
 * cheaper than the sweep. */
enum { FEW_SLOTS = 64 };

netrel_status nr_solve_by_diagram(const nr_budget *budget, const nr_model *model, double affordable,
                                  nr_chance *chance)
{
    NR_SCRATCH_POOL pool = nr_pool_make(budget->context);
    nr_diagram *diagram = NULL;
    NR_TRY(nr_diagram_compile(budget, &pool, model, affordable, &diagram));
    double *scratch = NR_RAW(&pool, double, nr_diagram_scratch(diagram));
    NR_TRY(nr_pool_check(budget->context, &pool));
    *chance = nr_diagram_evaluate(diagram, model->p, model->q, scratch);
    return NETREL_OK;
}

static netrel_status solve_block(const nr_budget *budget, nr_pool *pool, const nr_model *block,
                                 double affordable, nr_schedule **schedule, nr_chance *chance)
{
    bool certain = false;
    if (!nr_model_is_connectivity(block)) /* the reductions have settled that case */
        NR_TRY(nr_find_certainty(budget->context, block, &certain, chance));
    if (certain)
        return NETREL_OK;
    if (block->rule != NR_CLUSTERS)
        return nr_solve_by_diagram(budget, block, affordable, chance);
    NR_TRY(nr_schedule_new(budget, pool, block, fmax(affordable, sampled_order_states), schedule));
    if (block->slots <= FEW_SLOTS && (*schedule)->states > sampled_order_states &&
        block->links > 2 * block->slots)
        return nr_solve_by_diagram(budget, block, affordable, chance);
    if ((*schedule)->states > affordable)
        return NETREL_ERROR_LIMIT;
    /* The prediction may be low; past a few times the budget, the rest is not worth waiting for. */
    return nr_sweep_exact(budget, block, *schedule, 2 * affordable, chance);
}

/* Moves the blocks that stay unsolved to the front, and leaves just them in the count. */
static netrel_status solve_blocks(const nr_budget *budget, nr_pool *pool, nr_reduction *reduction,
                                  nr_schedule **last_schedule)
{
    nr_exact_attempt attempt = nr_attempt_exact(budget);
    double left = attempt.affordable;
    int32_t unsolved = 0;
    for (int32_t i = 0; i < reduction->count && reduction->factor.p > 0; i++) {
        nr_schedule *schedule = NULL;
        nr_chance chance = {1, 0};
        double affordable = fmax(left, attempt.affordable / 1000); /* always try a small block */
        netrel_status status = solve_block(&attempt.budget, pool, &reduction->blocks[i], affordable,
                                           &schedule, &chance);
        if (status == NETREL_OK) {
            reduction->factor = nr_series(reduction->factor, chance);
            left -= schedule && isfinite(left) ? schedule->states : 0;
        } else if (nr_should_sample(budget, status)) {
            reduction->blocks[unsolved++] = reduction->blocks[i];
            *last_schedule = schedule;
        } else {
            return status;
        }
    }
    reduction->count = reduction->factor.p > 0 ? unsolved : 0;
    return NETREL_OK;
}

static netrel_status join_unsolved_blocks(const nr_budget *budget, nr_pool *pool,
                                          const nr_reduction *reduction, nr_remainder *remainder)
{
    remainder->solved = reduction->factor;
    remainder->has_rest = reduction->count > 0;
    if (reduction->count == 1)
        remainder->rest = reduction->blocks[0];
    if (reduction->count <= 1)
        return NETREL_OK;
    remainder->schedule = NULL;
    NR_TRY(nr_blocks_join(budget->context, pool, reduction->blocks, reduction->count,
                          &remainder->rest));
    if (remainder->rest.rule != NR_CLUSTERS)
        return NETREL_OK;
    netrel_status status =
        nr_schedule_new(budget, pool, &remainder->rest, sampled_order_states, &remainder->schedule);
    return nr_should_sample(budget, status) ? NETREL_OK : status;
}

netrel_status nr_solve_affordable(const nr_budget *budget, nr_pool *pool, const nr_model *model,
                                  nr_remainder *remainder)
{
    nr_model whole = *model;
    nr_reduction reduction = {{1, 0}, &whole, 1, -1};
    if (nr_is_reducible(model))
        NR_TRY(nr_reduce(budget->context, pool, model, NULL, &reduction));
    *remainder = (nr_remainder){.schedule = NULL};

    netrel_status status = solve_blocks(budget, pool, &reduction, &remainder->schedule);

    NR_TRY(nr_advise_sampling(budget->context, model, status));
    return join_unsolved_blocks(budget, pool, &reduction, remainder);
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
    /* The sampling error of the rest may be below the rounding error of the solved part. */
    rest.std_error =
        fmax(rest.std_error, sum_rounding * fmin(rest.reliability, rest.unreliability));
    rest.low *= 1 - 2 * sum_rounding;
    rest.lower_bound *= 1 - 2 * sum_rounding;
    rest.high = fmin(rest.high * (1 + 2 * sum_rounding), 1);
    rest.upper_bound = fmin(rest.upper_bound * (1 + 2 * sum_rounding), 1);
    return rest;
}
