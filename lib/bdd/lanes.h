/* A diagram's unreliability at several sets of probabilities, in one pass over its nodes. */
#ifndef NR_BDD_LANES_H
#define NR_BDD_LANES_H

#include "bdd/diagram.h"

enum { NR_DIAGRAM_LANES = 8 };

/* One number for each set. */
typedef struct nr_lane_values {
    double at[NR_DIAGRAM_LANES];
} nr_lane_values;

/* How many of those the scratch space needs. */
size_t nr_diagram_lanes_scratch(const nr_diagram *diagram);

/* `p` and `q` go by slot. Every instruction set gives the same bits. */
nr_lane_values nr_diagram_evaluate_lanes(const nr_diagram *diagram, uint64_t isa,
                                         const nr_lane_values *p, const nr_lane_values *q,
                                         nr_lane_values *scratch);

#endif
