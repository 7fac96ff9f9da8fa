/* The consumers of the service criterion.
 *
 * With sources, every consumer's origin is the root: the node above the sources. Such a model is
 * *rooted*, and its zones are already one-way links. A model of pairs has many origins, and gives
 * one rooted model for each. */
#ifndef NR_GRAPH_SERVICE_H
#define NR_GRAPH_SERVICE_H

#include "graph/model.h"

/* Fills the consumers of a model whose terminals are placed. */
netrel_status nr_place_consumers(netrel_context *context, nr_pool *pool,
                                 const netrel_criterion *criterion, nr_model *model);

/* Whether a consumer is the first of its origin. */
static inline bool nr_starts_origin(const nr_model *model, int32_t index)
{
    return index == 0 || model->consumers[index].origin != model->consumers[index - 1].origin;
}

/* Refuses more pairs than the memory limit has room for, with their results. */
netrel_status nr_check_pair_count(netrel_context *context, double pairs);

int32_t nr_count_origins(const nr_model *model);

/* The rooted model of the consumer `first` and of those after it with the same origin. It has the
 * same slots, and its weights are still shares of the whole. Of the terminals, only the root
 * is sure to be there; the consumers still name the old origin. */
netrel_status nr_model_of_origin(netrel_context *context, nr_pool *pool, const nr_model *model,
                                 int32_t first, nr_model *rooted);

#endif
