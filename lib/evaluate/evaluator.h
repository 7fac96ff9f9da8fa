/* One model at many probabilities: from one diagram where that is affordable, else afresh each time
 * by the method of the running call. */
#ifndef NR_EVALUATE_EVALUATOR_H
#define NR_EVALUATE_EVALUATOR_H

#include "bdd/diagram.h"

typedef struct nr_evaluator {
    nr_model model;
    nr_diagram *diagram; /* NULL when each value is a run of its own */
    double *scratch;
} nr_evaluator;

netrel_status nr_evaluator_init(netrel_context *context, nr_pool *pool, const nr_model *model,
                                nr_evaluator *evaluator);

/* `p` and `q` go by slot. Without a diagram, the caller shares out its time through `context->run`.
 */
netrel_status nr_evaluator_value(netrel_context *context, nr_evaluator *evaluator, const double *p,
                                 const double *q, netrel_estimate *estimate);

netrel_status nr_evaluator_gradient(netrel_context *context, nr_evaluator *evaluator,
                                    const double *p, const double *q, nr_slopes *slopes);

/* The same, with every exact Birnbaum value right to its last digits however small it is. That may
 * cost as much as compiling, so loops use the call above. */
netrel_status nr_evaluator_sharp_gradient(netrel_context *context, nr_evaluator *evaluator,
                                          const double *p, const double *q, nr_slopes *slopes);

#endif
