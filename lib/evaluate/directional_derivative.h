/* A weighted sum of the Birnbaum measures, at one point or along a line. */
#ifndef NR_EVALUATE_DIRECTIONAL_DERIVATIVE_H
#define NR_EVALUATE_DIRECTIONAL_DERIVATIVE_H

#include "evaluate/many_probabilities.h"

/* All by slot. */
typedef struct nr_slope_path {
    const double *weights;
    const double *p, *q;
    bool moves; /* the line starts at p and ends at q: a share of `weights` adds to each */
} nr_slope_path;

/* The mean over the path. Along a line that is the rise in reliability, as a sum of positive terms.
 * It uses up the time of the budget. */
netrel_status nr_weighted_slope(const nr_budget *budget, nr_evaluator *evaluator,
                                const nr_slope_path *path, netrel_quantity *slope);

#endif
