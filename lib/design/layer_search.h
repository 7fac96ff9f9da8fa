/* A second search, for a value of one term, that decides the slots in the order of the diagram.
 *
 * With the layers above fixed, the diagram bound is the mean of a layer's rows in its table,
 * weighted by the chance of reaching each node. One table thus serves the whole search, and a step
 * costs one layer instead of the diagram. */
#ifndef NR_DESIGN_LAYER_SEARCH_H
#define NR_DESIGN_LAYER_SEARCH_H

#include "design/bound.h"

typedef enum nr_layer_search_stop {
    NR_LAYERS_FOUND,
    NR_LAYERS_DONE,
    NR_LAYERS_PAUSED
} nr_layer_search_stop;

typedef struct nr_layer_search {
    const nr_task *task;
    const nr_diagram *diagram; /* NULL if the search does not apply */
    double budget;
    nr_loss_table table;
    struct nr_layer_frame *frames; /* by layer */
    double *weights;               /* by row of the table */
    int32_t depth;
    double work_left;   /* nodes to visit before it pauses */
    nr_selection found; /* not evaluated */
} nr_layer_search;

/* Leaves the search without a diagram if it does not suit the design or fit in memory. */
netrel_status nr_layer_search_start(nr_task *task, nr_pool *pool, double budget, nr_cutoff cutoff,
                                    nr_layer_search *search);

/* Goes on to the next selection that passes the cutoff. */
nr_layer_search_stop nr_layer_search_next(nr_layer_search *search, nr_cutoff cutoff);

#endif
