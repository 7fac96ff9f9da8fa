/* A second search, for a value of one term, that decides the slots in the order of the diagram.
 *
 * With the layers above fixed, the diagram bound is the mean of a layer's rows in its table,
 * weighted by the chance of reaching each node. One table thus serves the whole search, and a step
 * costs one layer instead of the diagram. */
#ifndef NR_DESIGN_LAYER_SEARCH_H
#define NR_DESIGN_LAYER_SEARCH_H

#include "design/bound.h"

typedef enum nr_scan_stop { NR_SCAN_FOUND, NR_SCAN_DONE, NR_SCAN_PAUSED } nr_scan_stop;

typedef struct nr_scan {
    const nr_task *task;
    const nr_diagram *diagram; /* NULL if there is no scan */
    double budget;
    nr_loss_table table;
    struct nr_scan_frame *frames; /* by layer */
    double *weights;              /* by row of the table */
    int32_t depth;
    double credit;        /* nodes to visit before it pauses */
    nr_plan_choice found; /* not judged */
} nr_scan;

/* Readies a scan, or leaves it without a diagram if it does not suit the design or fit in memory.
 */
netrel_status nr_scan_start(nr_task *task, nr_pool *pool, double budget, nr_bar bar, nr_scan *scan);

/* Goes on to the next choice that clears the bar. */
nr_scan_stop nr_scan_next(nr_scan *scan, nr_bar bar);

#endif
