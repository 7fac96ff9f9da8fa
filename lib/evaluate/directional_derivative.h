/* A weighted sum of the Birnbaum measures, at one point or along a line. */
#ifndef NR_EVALUATE_DIRECTIONAL_DERIVATIVE_H
#define NR_EVALUATE_DIRECTIONAL_DERIVATIVE_H

#include "evaluate/many_probabilities.h"

/* All by slot. */
typedef struct nr_direction {
    const double *weights;
    const double *p, *q;
    bool along_line; /* the line starts at p and ends at q: a share of `weights` adds to each */
} nr_direction;

/* The mean over the path. Along a line that is the rise in reliability, as a sum of positive terms.
 * It uses up the time of the budget. */
netrel_status nr_directional_derivative(const nr_budget *budget, nr_evaluator *evaluator,
                                        const nr_direction *path, netrel_quantity *derivative);

#endif
