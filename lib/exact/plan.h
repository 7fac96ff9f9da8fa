/* The plan of a frontier sweep: a narrow order of the components, and what it will cost. */
#ifndef NR_EXACT_PLAN_H
#define NR_EXACT_PLAN_H

#include "graph/model.h"

typedef struct nr_plan nr_plan;

/* Plans the sweep of a model whose rule is NR_CLUSTERS. A plan does not depend on the
 * probabilities. The search takes effort in step with the cost that it predicts, but gives up
 * improving an order that is far beyond `affordable` states. */
netrel_status nr_plan_new(netrel_context *context, nr_pool *pool, const nr_model *model,
                          double affordable, nr_plan **plan);

/* The most nodes on the frontier. */
int32_t nr_plan_width(const nr_plan *plan);

/* The predicted states, summed over all levels; infinite if the frontier is too wide to pack. */
double nr_plan_states(const nr_plan *plan);

#endif
