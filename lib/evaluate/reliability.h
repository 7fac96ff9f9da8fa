/* The reliability and gradient of a model's first level, by the method of the running call. Neither
 * changes that call's settings. */
#ifndef NR_EVALUATE_RELIABILITY_H
#define NR_EVALUATE_RELIABILITY_H

#include "graph/model.h"

netrel_status nr_reliability(netrel_context *context, const nr_model *model,
                             netrel_estimate *estimate);

netrel_status nr_gradient(netrel_context *context, const nr_model *model, nr_slopes *slopes);

/* Opens a public call: starts its clock, and models one level of the criterion. */
netrel_status nr_begin_analysis(netrel_context *context, nr_pool *pool, const netrel_graph *graph,
                                const netrel_criterion *criterion, int32_t level, nr_model *model);

#endif
