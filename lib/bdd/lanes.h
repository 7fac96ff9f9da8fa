/* A diagram's unreliability at several sets of probabilities, in one pass over its nodes. */
#ifndef NR_BDD_LANES_H
#define NR_BDD_LANES_H

#include "bdd/diagram.h"

enum { NR_DIAGRAM_LANES = 8 };

/* One number for each set. */
typedef struct nr_lanes {
    double at[NR_DIAGRAM_LANES];
} nr_lanes;

/* How many of those the scratch space needs. */
size_t nr_diagram_lanes_scratch(const nr_diagram *diagram);

/* `p` and `q` go by slot. Every instruction set gives the same bits. */
nr_lanes nr_diagram_evaluate_lanes(const nr_diagram *diagram, uint64_t isa, const nr_lanes *p,
                                   const nr_lanes *q, nr_lanes *scratch);

#endif
