/* Permutations one at a time on a disjoint-set forest: clusters and the largest component. */
#ifndef NR_MONTECARLO_PERMUTATION_UNION_FIND_ANCHORS_H
#define NR_MONTECARLO_PERMUTATION_UNION_FIND_ANCHORS_H

#include "core/random.h"
#include "graph/model.h"

/* Each thread needs its own. */
typedef struct nr_forest nr_forest;

static inline bool nr_forest_serves(const nr_model *model)
{
    return !model->groups && (model->rule == NR_CLUSTERS || model->rule == NR_LARGEST);
}

netrel_status nr_forest_new(netrel_context *context, nr_pool *pool, const nr_model *model,
                            nr_forest **forest);

/* The anchors of `order` or, if that is NULL, of a random permutation. */
void nr_forest_anchors(nr_forest *forest, const int32_t *order, nr_random *random,
                       int32_t *anchors);

#endif
