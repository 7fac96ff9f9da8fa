/* Computing a gradient, and the joint importance of a pair. */
#include "core/runner.h"
#include "evaluate/evaluator.h"
#include "evaluate/exact_budget.h"
#include "evaluate/reliability.h"
#include "results/gradient.h"
#include "stats/distributions.h"
#include "stats/quantity.h"

#include <float.h>
#include <inttypes.h>
#include <math.h>

static netrel_status gradient_of_model(netrel_context *context, const nr_model *model,
                                       netrel_gradient **gradient)
{
    netrel_gradient *made = NULL;
    NR_TRY(nr_gradient_new(context, model->slots, model->component, model->p, model->q, &made));
    return nr_gradient_deliver(nr_gradient(context, model, &made->slopes), made, gradient);
}

netrel_status netrel_gradient_compute(netrel_context *context, const netrel_graph *graph,
                                      const netrel_criterion *criterion, int32_t level,
                                      netrel_gradient **gradient)
{
    NR_NEED(context, graph && gradient);
    nr_pool pool = nr_pool_make(context);
    nr_model model;
    netrel_status status = nr_begin_analysis(context, &pool, graph, criterion, level, &model);
    if (status == NETREL_OK)
        status = gradient_of_model(context, &model, gradient);
    nr_pool_release(&pool);
    return status;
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

/* Two Birnbaum measures of about `size` leave their difference few digits when it is far smaller.
 */
static netrel_status sharpen_joint(netrel_context *context, const nr_evaluator *evaluator,
                                   const int32_t pair[2], double size, double *joint)
{
    if (!evaluator->diagram || fabs(*joint) >= 0.01 * size)
        return NETREL_OK;
    netrel_status status =
        nr_diagram_joint(context, evaluator->diagram, evaluator->model.p, evaluator->model.q,
                         evaluator->scratch, pair, fmax(fabs(*joint), size * DBL_EPSILON), joint);
    if (!nr_should_sample(context, status))
        return status;
    nr_warn(context, "the joint importance may have few right digits: %s", context->error);
    return NETREL_OK;
}

/* The Birnbaum measure of one component with the other up, less that with it down. */
static netrel_status joint_importance(netrel_context *context, nr_pool *pool, const nr_model *model,
                                      int32_t one, int32_t other, netrel_quantity *joint)
{
    double *p = NR_COPY(pool, double, model->p, model->slots),
           *q = NR_COPY(pool, double, model->q, model->slots);
    nr_slopes slopes;
    nr_evaluator evaluator;
    NR_TRY(nr_slopes_init(context, pool, model->slots, &slopes));
    NR_TRY(nr_evaluator_init(context, pool, model, &evaluator));
    if (!evaluator.diagram) /* the two runs share the default time, too */
        nr_default_stop_rule(context, 0);
    double limit = context->run.time_limit, value = 0, error = 0;
    for (int up = 0; up < 2; up++) {
        p[other] = up;
        q[other] = !up;
        context->run.time_limit = up || limit == 0 ? limit : (limit + nr_elapsed(context)) / 2;
        context->run.seed += (uint64_t)up; /* independent runs, so that their errors add */
        NR_TRY(nr_evaluator_sharp_gradient(context, &evaluator, p, q, &slopes));
        value = slopes.birnbaum[one] - value;
        error = hypot(error, slopes.std_error[one]);
    }
    NR_TRY(
        sharpen_joint(context, &evaluator, (int32_t[]){one, other}, slopes.birnbaum[one], &value));
    *joint = nr_quantity_like(&slopes.estimate, value);
    joint->exact = error == 0;
    joint->std_error = error;
    joint->low -= nr_student_975(INFINITY) * error;
    joint->high += nr_student_975(INFINITY) * error;
    return NETREL_OK;
}

static netrel_status joint_of_components(netrel_context *context, nr_pool *pool,
                                         const nr_model *model, int32_t first, int32_t second,
                                         netrel_quantity *joint)
{
    int32_t one = 0, other = 0;
    NR_TRY(find_failing_slot(context, model, first, &one));
    NR_TRY(find_failing_slot(context, model, second, &other));
    if (one == other)
        return nr_fail(context, NETREL_ERROR_ARGUMENT,
                       "joint importance needs two different components");
    return joint_importance(context, pool, model, one, other, joint);
}

netrel_status netrel_gradient_compute_joint(netrel_context *context, const netrel_graph *graph,
                                            const netrel_criterion *criterion, int32_t level,
                                            int32_t first, int32_t second, netrel_quantity *joint)
{
    NR_NEED(context, graph);
    NR_TRY(nr_quantity_check(context, joint));
    nr_pool pool = nr_pool_make(context);
    nr_model model;
    netrel_quantity result;
    netrel_status status = nr_begin_analysis(context, &pool, graph, criterion, level, &model);
    if (status == NETREL_OK)
        status = joint_of_components(context, &pool, &model, first, second, &result);
    nr_pool_release(&pool);
    NR_TRY(status);
    nr_export_sized(&result, sizeof result, 1, joint);
    return NETREL_OK;
}
