/* The life of a consumer of service: of all its paths, the latest time at which one first breaks.
 */
#ifndef NR_MONTECARLO_PERMUTATION_CONSUMER_LIFE_H
#define NR_MONTECARLO_PERMUTATION_CONSUMER_LIFE_H

#include "core/random.h"
#include "graph/adjacency.h"
#include "results/lives.h"

/* Holds scratch space, so each thread needs its own. */
typedef struct nr_consumer_lives {
    const nr_model *model;
    nr_adjacency adjacency;
    double *weight_sums; /* running, by consumer */
    double *lives;       /* by node: the longest found so far */
    struct nr_lasting_node *heap;
} nr_consumer_lives;

netrel_status nr_consumer_lives_init(netrel_context *context, nr_pool *pool, const nr_model *model,
                                     nr_consumer_lives *finder);

/* For a consumer drawn by weight. `parts` are the components' lives, by slot. */
double nr_draw_consumer_life(nr_consumer_lives *finder, const nr_life *parts, nr_random *random);

/* Whether some consumer has a path on which nothing can fail. */
bool nr_has_endless_consumer(nr_consumer_lives *finder);

#endif
