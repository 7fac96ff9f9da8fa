/* Exact reductions of a connectivity problem, with or without one-way links. */
#ifndef NR_GRAPH_REDUCTION_REDUCE_H
#define NR_GRAPH_REDUCTION_REDUCE_H

#include "graph/model.h"
#include "graph/reduction/history.h"

/* The reliability is that of `factor` and all the blocks in series. */
typedef struct nr_reduction {
    nr_chance factor;
    nr_model *blocks; /* with no cut node and no series or parallel pair */
    int32_t count;
    int32_t factor_part; /* its number in the history */
} nr_reduction;

static inline bool nr_is_reducible(const nr_model *model)
{
    return !model->groups && (nr_model_is_connectivity(model) || model->rule == NR_REACH);
}

/* Takes close to linear time. With a history, every slot keeps a part even if it is certain to work
 * or to fail, and the `component` of a block holds the numbers of its parts. */
netrel_status nr_reduce(netrel_context *context, nr_pool *pool, const nr_model *model,
                        nr_reduction_history *history, nr_reduction *reduction);

/* One model that is UP just when all the blocks are: they meet at their first terminals. */
netrel_status nr_blocks_join(netrel_context *context, nr_pool *pool, const nr_model *blocks,
                             int32_t count, nr_model *joined);

#endif
