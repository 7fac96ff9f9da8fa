#include "bdd/spectrum.h"

#include "evaluate/exact_budget.h"
#include "montecarlo/permutation/spectrum.h"
#include "results/polynomial.h"

#include <math.h>
#include <string.h>

/* Sampling serves a spectrum better than it does one small probability, so auto turns to it sooner:
 * by default, after about a second. */
static const double spectrum_budget_share = 0.25;

static netrel_status try_exact_first(netrel_context *context, const nr_spectrum_ways *ways)
{
    double affordable = spectrum_budget_share * nr_exact_budget(context);
    double limit = nr_reserve_sampling_time(context);
    netrel_status status = ways->exact(context, ways->state, affordable);
    context->run.time_limit = limit;
    if (nr_should_sample(context, status))
        return ways->sampled(context, ways->state);
    if (status != NETREL_ERROR_LIMIT)
        return status;
    int cause = (int)strcspn(context->error, ";"); /* without any advice of its own */
    return nr_fail(context, status, "no exact spectrum: %.*s; sample it with the method spectrum",
                   cause, context->error);
}

netrel_status nr_spectrum_choose(netrel_context *context, const nr_spectrum_ways *ways)
{
    switch (context->run.method) {
    case NETREL_METHOD_AUTO:
    case NETREL_METHOD_EXACT:
        return try_exact_first(context, ways);
    case NETREL_METHOD_SPECTRUM:
        return ways->sampled(context, ways->state);
    default:
        return nr_fail(context, NETREL_ERROR_UNSUPPORTED,
                       "the method %s gives no spectrum; use auto, exact or spectrum",
                       netrel_method_name((int32_t)context->run.method));
    }
}

netrel_status nr_spectrum_compile(netrel_context *context, nr_pool *pool, const nr_model *model,
                                  double affordable, nr_diagram **diagram)
{
    /* Counting carries a row of long numbers through each node, so it can afford fewer of them. */
    double dearer = fmin(1 + (double)model->slots * model->slots / 2000, 8);
    return nr_diagram_compile(context, pool, model, affordable / dearer, diagram);
}

netrel_status nr_spectrum_count_level(netrel_context *context, const nr_diagram *diagram,
                                      double affordable, netrel_spectrum *spectrum, int32_t level)
{
    nr_pool pool = nr_pool_make(context);
    nr_counts counts;
    netrel_status status = nr_diagram_count(context, &pool, diagram, NULL, affordable, &counts);
    if (status == NETREL_OK)
        nr_counts_assign(&spectrum->marginals[level].sets, &counts, 0);
    nr_pool_release(&pool);
    NR_TRY(status);
    return nr_spectrum_trace_sets(context, spectrum, level);
}

static netrel_status solve_spectrum_level(netrel_context *context, nr_model model, int32_t level,
                                          double affordable, netrel_spectrum *spectrum)
{
    NR_TRY(nr_model_keep_level(context, level, &model));
    nr_pool pool = nr_pool_make(context);
    nr_diagram *diagram;
    netrel_status status = nr_spectrum_compile(context, &pool, &model, affordable, &diagram);
    if (status == NETREL_OK)
        status = nr_spectrum_count_level(context, diagram, affordable, spectrum, level);
    nr_pool_release(&pool);
    return status;
}

static netrel_status joint_of_one_level(netrel_context *context, netrel_spectrum *spectrum)
{
    NR_TRY(nr_joint_reserve(context, &spectrum->pool, &spectrum->joint, spectrum->n + 2));
    for (int32_t anchor = 0; anchor <= spectrum->n + 1; anchor++)
        if (nr_spectrum_density(spectrum, 0, anchor) > 0)
            nr_joint_add(&spectrum->joint, &anchor, nr_spectrum_density(spectrum, 0, anchor));
    return NETREL_OK;
}

static netrel_status solve_spectrum(netrel_context *context, const nr_model *model,
                                    double affordable, netrel_spectrum *spectrum)
{
    if (spectrum->has_joint && model->levels > 1) /* first, as it is the first to be too dear */
        NR_TRY(nr_spectrum_enumerate_joint(context, model, affordable, spectrum));
    for (int32_t level = 0; level < model->levels; level++)
        NR_TRY(solve_spectrum_level(context, *model, level, affordable / model->levels, spectrum));
    bool single_joint = spectrum->has_joint && model->levels == 1;
    return single_joint ? joint_of_one_level(context, spectrum) : NETREL_OK;
}

typedef struct spectrum_task {
    const nr_model *model;
    int32_t flags;
    netrel_spectrum **result;
} spectrum_task;

static netrel_status spectrum_exactly(netrel_context *context, void *state, double affordable)
{
    const spectrum_task *task = state;
    double n = task->model->slots;
    if (n * nr_limbs_for(task->model->slots) * task->model->levels > affordable)
        return nr_fail(context, NETREL_ERROR_LIMIT, "the numbers of failure sets are too long");
    netrel_spectrum *made;
    NR_TRY(nr_spectrum_for_model(context, NR_BASIS_SETS, task->model, &made));
    made->has_joint = task->flags & NETREL_SPECTRUM_JOINT;
    return nr_spectrum_deliver(solve_spectrum(context, task->model, affordable, made), made,
                               task->result);
}

static netrel_status spectrum_by_samples(netrel_context *context, void *state)
{
    const spectrum_task *task = state;
    netrel_spectrum *made;
    NR_TRY(nr_spectrum_start(context, task->model, task->flags, &made));
    return nr_spectrum_deliver(nr_spectrum_sample(context, task->model, 0, made), made,
                               task->result);
}

netrel_status nr_spectrum_compute(netrel_context *context, const nr_model *model, int32_t flags,
                                  netrel_spectrum **spectrum)
{
    spectrum_task task = {model, flags, spectrum};
    return nr_spectrum_choose(context,
                              &(nr_spectrum_ways){spectrum_exactly, spectrum_by_samples, &task});
}
