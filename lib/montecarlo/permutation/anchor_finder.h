/* The anchors of one permutation at a time, for every rule. Each thread needs its own finder. */
#ifndef NR_MONTECARLO_PERMUTATION_ANCHOR_FINDER_H
#define NR_MONTECARLO_PERMUTATION_ANCHOR_FINDER_H

#include "core/random.h"
#include "graph/model.h"

typedef struct nr_anchor_finder nr_anchor_finder;

netrel_status nr_anchor_finder_new(netrel_context *context, nr_pool *pool, const nr_model *model,
                                   nr_anchor_finder **finder);

/* `order` lists the slots, the first to fail first. Gives one anchor a level, as sampler.h does. */
void nr_find_anchors(nr_anchor_finder *finder, const int32_t *order, int32_t *anchors);

/* The same for a random permutation, of which it draws only as much as it needs. */
void nr_draw_anchors(nr_anchor_finder *finder, nr_random *random, int32_t *anchors);

#endif
