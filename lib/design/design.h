/* The inside of a design and of a plan. */
#ifndef NR_DESIGN_DESIGN_H
#define NR_DESIGN_DESIGN_H

#include "graph/model.h"

#include <netrel/design.h>

/* What reinforcing a component costs and gives. Zeroed, it is no candidate. */
typedef struct nr_candidate {
    double cost;
    nr_chance chance;
} nr_candidate;

struct netrel_design {
    nr_pool pool;
    netrel_graph *graph;
    netrel_criterion criterion; /* its arrays are in the design's pool */
    int32_t level;
    nr_candidate *candidates; /* by component number */
    int32_t *pairs;           /* two nodes each */
    int32_t pair_count, objective;
    int32_t removal_kind, removals;
    int32_t strategy, step;
};

struct netrel_plan {
    nr_pool pool;
    uint64_t shape; /* of the graph that was planned for */
    netrel_plan_summary summary;
    int32_t count;
    netrel_plan_step *steps;
    nr_chance *chances; /* by step: what its component is left with */
    nr_chance *floors;  /* under scenarios, by step: what it has at least in each; else NULL */
    int32_t pair_count;
    netrel_estimate *before, *after; /* the value, then each pair */
};

/* A hash of a graph's size and the ends of its links. */
uint64_t nr_shape_hash(const netrel_graph *graph);

/* Warns if a plan's removals cut nodes off from the largest part of their piece. */
netrel_status nr_warn_of_islands(netrel_context *context, const netrel_graph *graph,
                                 const netrel_plan *plan);

#endif
