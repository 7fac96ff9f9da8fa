/* A design with devices, restated as one without. Its graph is that of the segments, and each link
 * or node that can fail is a group that holds its segment. */
#ifndef NR_DESIGN_SEGMENT_DESIGN_H
#define NR_DESIGN_SEGMENT_DESIGN_H

#include "design/design.h"

typedef struct nr_segment_design {
    netrel_design design;      /* it lives in the pool */
    const int32_t *components; /* by group: the link or node that it stands for */
} nr_segment_design;

netrel_status nr_segment_design_build(const nr_budget *budget, nr_pool *pool,
                                      const netrel_design *given, nr_segment_design *restated);

/* Makes a plan for the restated design one for the graph that was given. */
void nr_segment_plan_restore(const nr_segment_design *restated, const netrel_graph *graph,
                             netrel_plan *plan);

#endif
