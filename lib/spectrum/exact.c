#include "spectrum/exact.h"

#include "spectrum/polynomial.h"
#include "spectrum/sample.h"

#include <math.h>
#include <string.h>

/* The sweep states of about a second. */
static const double cheap_spectrum_states = 3e7;

static netrel_status insist_on_exact(netrel_context *context, const nr_spectrum_ways *ways)
{
    netrel_status status = ways->exact(context, ways->state, INFINITY);
    if (status != NETREL_ERROR_LIMIT)
        return status;
    const char *cause = context->error; /* up to any advice of its own */
    return nr_fail(context, status, "no exact spectrum: %.*s; sample it with the method spectrum",
                   (int)NR_MIN(strcspn(cause, ";"), 400), cause);
}

static netrel_status try_exact_first(netrel_context *context, const nr_spectrum_ways *ways)
{
    double limit = context->run.time_limit;
    if (limit > 0) /* half of what is left stays for sampling */
        context->run.time_limit = (nr_elapsed(context) + limit) / 2;
    netrel_status status = ways->exact(context, ways->state, cheap_spectrum_states);
    context->run.time_limit = limit;
    bool given_up = status == NETREL_ERROR_LIMIT || status == NETREL_ERROR_CANCELLED;
    return given_up ? ways->sampled(context, ways->state) : status; /* a cancel leaves one batch */
}

netrel_status nr_spectrum_choose(netrel_context *context, const nr_spectrum_ways *ways)
{
    switch (context->run.method) {
    case NETREL_METHOD_AUTO:
        return try_exact_first(context, ways);
    case NETREL_METHOD_EXACT:
        return insist_on_exact(context, ways);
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
