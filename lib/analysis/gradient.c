/* The public gradient, and the joint importance of a pair. */
#include "analysis/analysis.h"
#include "analysis/evaluator.h"

#include <netrel/gradient.h>

#include <inttypes.h>
#include <math.h>

struct netrel_gradient {
    nr_pool pool;
    int32_t count;
    int32_t *components;
    double *p, *q;
    nr_slopes slopes;
};

static netrel_status fill_gradient(netrel_context *context, const nr_model *model,
                                   netrel_gradient *gradient)
{
    nr_pool *pool = &gradient->pool;
    gradient->count = model->slots;
    gradient->components = NR_COPY(pool, int32_t, model->component, model->slots);
    gradient->p = NR_COPY(pool, double, model->p, model->slots);
    gradient->q = NR_COPY(pool, double, model->q, model->slots);
    NR_TRY(nr_slopes_init(context, pool, model->slots, &gradient->slopes));
    return nr_gradient(context, model, &gradient->slopes);
}

netrel_status netrel_gradient_compute(netrel_context *context, const netrel_graph *graph,
                                      const netrel_criterion *criterion, int32_t level,
                                      netrel_gradient **gradient)
{
    NR_NEED(context, graph && gradient);
    netrel_gradient *made = nr_handle_new(context, sizeof *made);
    if (!made)
        return nr_out_of_memory(context);
    nr_pool pool = nr_pool_make(context);
    nr_model model;
    netrel_status status = nr_begin_analysis(context, &pool, graph, criterion, level, &model);
    if (status == NETREL_OK)
        status = fill_gradient(context, &model, made);
    nr_pool_release(&pool);
    if (status == NETREL_OK)
        *gradient = made;
    else
        netrel_gradient_free(made);
    return status;
}

void netrel_gradient_free(netrel_gradient *gradient)
{
    nr_handle_free(gradient);
}

int32_t netrel_gradient_count(const netrel_gradient *gradient)
{
    return gradient ? gradient->count : 0;
}

netrel_status netrel_gradient_get_components(netrel_context *context,
                                             const netrel_gradient *gradient, int32_t *components,
                                             int32_t length)
{
    NR_NEED(context, gradient);
    return nr_copy_out(context, "components", components, length, gradient->components,
                       gradient->count, sizeof *components);
}

netrel_status netrel_gradient_get_measure(netrel_context *context, const netrel_gradient *gradient,
                                          int32_t measure, double *values, int32_t length)
{
    NR_NEED(context, gradient);
    NR_TRY(nr_check_measure(context, measure));
    NR_TRY(nr_check_output(context, "measures", values, length, gradient->count));
    for (int32_t slot = 0; slot < gradient->count; slot++)
        values[slot] = nr_slopes_measure(
            &gradient->slopes, slot, (nr_chance){gradient->p[slot], gradient->q[slot]}, measure);
    return NETREL_OK;
}

netrel_status netrel_gradient_get_estimate(netrel_context *context, const netrel_gradient *gradient,
                                           netrel_estimate *estimate)
{
    NR_NEED(context, gradient);
    NR_TRY(nr_estimate_check(context, estimate));
    nr_estimate_export(&gradient->slopes.estimate, estimate);
    return NETREL_OK;
}

static netrel_status find_failing_slot(netrel_context *context, const nr_model *model,
                                       int32_t component, int32_t *slot)
{
    if (component < 0 || component >= netrel_graph_count(model->graph, NETREL_BOTH))
        return nr_fail(context, NETREL_ERROR_ARGUMENT, "there is no component number %" PRId32,
                       component);
    *slot = nr_model_slot(model, component);
    if (*slot < 0)
        return nr_fail(context, NETREL_ERROR_ARGUMENT, "%s %s cannot fail, so it has no importance",
                       nr_component_word(model->graph, component),
                       nr_component_name(model->graph, component));
    return NETREL_OK;
}

/* The Birnbaum measure of one component with the other up, less that with it down. */
static netrel_status joint_importance(netrel_context *context, nr_pool *pool, const nr_model *model,
                                      int32_t one, int32_t other, double result[2])
{
    double *p = NR_COPY(pool, double, model->p, model->slots),
           *q = NR_COPY(pool, double, model->q, model->slots);
    nr_slopes slopes;
    nr_evaluator evaluator;
    NR_TRY(nr_slopes_init(context, pool, model->slots, &slopes));
    NR_TRY(nr_evaluator_init(context, pool, model, &evaluator));
    double limit = context->run.time_limit;
    for (int up = 0; up < 2; up++) {
        p[other] = up;
        q[other] = !up;
        context->run.time_limit = up || limit == 0 ? limit : (limit + nr_elapsed(context)) / 2;
        context->run.seed += (uint64_t)up; /* independent runs, so that their errors add */
        NR_TRY(nr_evaluator_sharp_gradient(context, &evaluator, p, q, &slopes));
        result[0] = slopes.birnbaum[one] - result[0];
        result[1] = hypot(result[1], slopes.std_error[one]);
    }
    return NETREL_OK;
}

static netrel_status joint_of_components(netrel_context *context, nr_pool *pool,
                                         const nr_model *model, int32_t first, int32_t second,
                                         double result[2])
{
    int32_t one = 0, other = 0;
    NR_TRY(find_failing_slot(context, model, first, &one));
    NR_TRY(find_failing_slot(context, model, second, &other));
    if (one == other)
        return nr_fail(context, NETREL_ERROR_ARGUMENT,
                       "joint importance needs two different components");
    return joint_importance(context, pool, model, one, other, result);
}

netrel_status netrel_gradient_compute_joint(netrel_context *context, const netrel_graph *graph,
                                            const netrel_criterion *criterion, int32_t level,
                                            int32_t first, int32_t second, double *joint,
                                            double *std_error)
{
    NR_NEED(context, graph && joint && std_error);
    nr_pool pool = nr_pool_make(context);
    nr_model model;
    double result[2] = {0, 0};
    netrel_status status = nr_begin_analysis(context, &pool, graph, criterion, level, &model);
    if (status == NETREL_OK)
        status = joint_of_components(context, &pool, &model, first, second, result);
    nr_pool_release(&pool);
    NR_TRY(status);
    *joint = result[0];
    *std_error = result[1];
    return NETREL_OK;
}
