/* The anchors of one given permutation, for every rule. Each thread needs its own walker. */
#ifndef NR_MONTECARLO_PERMUTATION_WALKER_H
#define NR_MONTECARLO_PERMUTATION_WALKER_H

#include "core/random.h"
#include "graph/model.h"

typedef struct nr_walker nr_walker;

netrel_status nr_walker_new(netrel_context *context, nr_pool *pool, const nr_model *model,
                            nr_walker **walker);

/* `order` lists the slots, the first to fail first. Gives one anchor a level, as sampler.h does. */
void nr_walker_anchors(nr_walker *walker, const int32_t *order, int32_t *anchors);

/* The same for a random permutation, of which it draws only as much as it needs. */
void nr_walker_draw(nr_walker *walker, nr_random *random, int32_t *anchors);

#endif
