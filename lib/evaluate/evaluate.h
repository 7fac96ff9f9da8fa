/* The only way from the analyses to the engines. An objective and a budget go in, and values and
 * gradients come out. Every choice of method is made in this folder. */
#ifndef NR_EVALUATE_EVALUATE_H
#define NR_EVALUATE_EVALUATE_H

#include "evaluate/objective.h"
#include "stats/quantity.h"

/* One value of one model. With nothing to keep for later, it can reduce the network first. */
netrel_status nr_evaluate_once(const nr_budget *budget, const nr_model *model,
                               netrel_estimate *estimate);

/* An objective that is ready to be evaluated at any probabilities. It holds scratch space, so each
 * thread needs its own. */
typedef struct nr_evaluator nr_evaluator;

/* It lives in the pool, and copies the terms but not their arrays. */
netrel_status nr_evaluator_new(const nr_budget *budget, nr_pool *pool, nr_objective objective,
                               nr_evaluator **evaluator);

/* Another for the same objective, which shares all but the scratch space. */
netrel_status nr_evaluator_clone(netrel_context *context, nr_pool *pool,
                                 const nr_evaluator *original, nr_evaluator **evaluator);

const nr_objective *nr_evaluator_objective(const nr_evaluator *evaluator);

/* A capability: every value and gradient is exact, needs no budget, and takes about
 * nr_evaluator_steps steps. Otherwise each is a run of its own. */
bool nr_evaluator_is_compiled(const nr_evaluator *evaluator);
double nr_evaluator_steps(const nr_evaluator *evaluator);

/* Evaluates one term at `p` and `q`, which go by slot. It fills the gradient if that has arrays,
 * and else just its estimate. */
netrel_status nr_evaluate_term(const nr_budget *budget, nr_evaluator *evaluator, int32_t term,
                               const double *p, const double *q, nr_gradient *result);

/* The same for the whole objective. The gradient of the least is that of the worst term. */
netrel_status nr_evaluate(const nr_budget *budget, nr_evaluator *evaluator, const double *p,
                          const double *q, nr_gradient *result);

/* The gradient. For one term without scenarios, every exact Birnbaum measure is right to its last
 * digits, however small. That may cost as much as nr_evaluator_new, so loops avoid it. */
netrel_status nr_evaluate_precisely(const nr_budget *budget, nr_evaluator *evaluator,
                                    const double *p, const double *q, nr_gradient *gradient);

/* The second derivative by the p of two slots, for an objective that is a mean. */
netrel_status nr_evaluate_joint(const nr_budget *budget, nr_evaluator *evaluator,
                                const int32_t pair[2], netrel_quantity *joint);

#endif
