#include "evaluate/evaluator.h"

#include "evaluate/block_gradient.h"
#include "evaluate/exact_budget.h"
#include "evaluate/reliability.h"

/* A diagram keeps every state, so it costs several times a plain sweep. */
static const double diagram_share = 0.35;

netrel_status nr_evaluator_init(netrel_context *context, nr_pool *pool, const nr_model *model,
                                nr_evaluator *evaluator)
{
    *evaluator = (nr_evaluator){.model = *model};
    double affordable = diagram_share * nr_exact_budget(context);
    if (affordable == 0)
        return NETREL_OK;
    double time_limit = nr_reserve_sampling_time(context);
    netrel_status status =
        nr_diagram_compile(context, pool, model, affordable, &evaluator->diagram);
    context->run.time_limit = time_limit;
    if (status != NETREL_OK) {
        evaluator->diagram = NULL;
        return nr_should_sample(context, status) ? NETREL_OK
                                                 : nr_advise_sampling(context, model, status);
    }
    evaluator->scratch = NR_RAW(pool, double, nr_diagram_scratch(evaluator->diagram));
    return nr_pool_check(context, pool);
}

static nr_model model_at(const nr_evaluator *evaluator, const double *p, const double *q)
{
    nr_model model = evaluator->model;
    model.p = p;
    model.q = q;
    return model;
}

netrel_status nr_evaluator_value(netrel_context *context, nr_evaluator *evaluator, const double *p,
                                 const double *q, netrel_estimate *estimate)
{
    nr_model model = model_at(evaluator, p, q);
    if (!evaluator->diagram)
        return nr_reliability(context, &model, estimate);
    *estimate = nr_estimate_exact(
        NETREL_METHOD_EXACT, nr_diagram_evaluate(evaluator->diagram, p, q, evaluator->scratch));
    return NETREL_OK;
}

netrel_status nr_evaluator_gradient(netrel_context *context, nr_evaluator *evaluator,
                                    const double *p, const double *q, nr_slopes *slopes)
{
    if (evaluator->diagram) {
        nr_diagram_gradient(evaluator->diagram, p, q, evaluator->scratch, slopes);
        return NETREL_OK;
    }
    nr_model model = model_at(evaluator, p, q);
    nr_settings settings = context->run;
    netrel_status status = nr_core_gradient(context, &model, slopes);
    context->run = settings;
    return status;
}

netrel_status nr_evaluator_sharp_gradient(netrel_context *context, nr_evaluator *evaluator,
                                          const double *p, const double *q, nr_slopes *slopes)
{
    NR_TRY(nr_evaluator_gradient(context, evaluator, p, q, slopes));
    if (!evaluator->diagram)
        return NETREL_OK;
    netrel_status status =
        nr_diagram_sharpen(context, evaluator->diagram, p, q, evaluator->scratch, 1e-12, slopes);
    if (!nr_should_sample(context, status))
        return status;
    nr_warn(context,
            "Birnbaum measures many orders below the largest may have few right digits: %s",
            context->error);
    return NETREL_OK;
}

netrel_status nr_gradient(netrel_context *context, const nr_model *model, nr_slopes *slopes)
{
    nr_pool pool = nr_pool_make(context);
    nr_evaluator evaluator;
    netrel_status status = nr_evaluator_init(context, &pool, model, &evaluator);
    if (status == NETREL_OK)
        status = nr_evaluator_sharp_gradient(context, &evaluator, model->p, model->q, slopes);
    nr_pool_release(&pool);
    return status;
}
