/* The joint importance: one slot's Birnbaum measure with the other up, less that with it down. */
#include "evaluate/evaluator.h"
#include "evaluate/exact_attempt.h"
#include "evaluate/many_probabilities.h"
#include "stats/distributions.h"

#include <float.h>
#include <math.h>

/* Recomputes in multiple precision a difference that is far below `size`, that of its terms. */
static netrel_status refine_joint(const nr_budget *budget, const nr_evaluator *evaluator,
                                  const int32_t pair[2], double size, double *joint)
{
    const nr_diagram *diagram = nr_only_diagram(evaluator);
    const nr_model *model = evaluator->objective.terms;
    if (!diagram || fabs(*joint) >= 0.01 * size)
        return NETREL_OK;
    netrel_status status = nr_diagram_joint(budget, diagram, model->p, model->q, evaluator->scratch,
                                            pair, fmax(fabs(*joint), size * DBL_EPSILON), joint);
    if (!nr_should_sample(budget, status))
        return status;
    nr_warn(budget->context, "the joint importance may have few right digits: %s",
            budget->context->error);
    return NETREL_OK;
}

netrel_status nr_evaluate_joint(const nr_budget *budget, nr_evaluator *evaluator,
                                const int32_t pair[2], netrel_quantity *joint)
{
    NR_SCRATCH_POOL pool = nr_pool_make(budget->context);
    const nr_model *model = evaluator->objective.terms;
    double *p = NR_COPY(&pool, double, model->p, model->slots), value = 0;
    double *q = NR_COPY(&pool, double, model->q, model->slots), error = 0;
    nr_gradient gradient;
    NR_TRY(nr_gradient_init(budget->context, &pool, model->slots, &gradient));
    nr_budget both = nr_budget_for_runs(budget, evaluator);
    for (int up = 0; up < 2; up++) {
        nr_budget run = nr_budget_for_run(&both, evaluator, up, 2);
        p[pair[1]] = up;
        q[pair[1]] = !up;
        NR_TRY(nr_evaluate_precisely(&run, evaluator, p, q, &gradient));
        value = gradient.birnbaum[pair[0]] - value;
        error = hypot(error, gradient.std_error[pair[0]]); /* the runs are independent */
    }
    NR_TRY(refine_joint(budget, evaluator, pair, gradient.birnbaum[pair[0]], &value));
    *joint = nr_quantity_like(&gradient.estimate, value);
    joint->exact = error == 0;
    joint->std_error = error;
    joint->low -= NR_NORMAL_975 * error;
    joint->high += NR_NORMAL_975 * error;
    return NETREL_OK;
}
