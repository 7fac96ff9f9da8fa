/* The errors of the cut engine's results, for its stop rule and its estimates. */
#ifndef NR_EVALUATE_CUT_ERRORS_H
#define NR_EVALUATE_CUT_ERRORS_H

#include "cuts/estimator/cut_sums.h"
#include "graph/model.h"

/* The likeliest cuts are always listed, so more passes would not change a value of 0. */
static inline double nr_relative_error(double error, double value)
{
    return value > 1e-303 ? error / value : 0;
}

/* The relative error of the components that lead the ranking by Birnbaum measure, and by
 * criticality. The others need only be kept clear of those. While too few have been found, it is
 * large until the search for the `total` has gone deep. `scratch` has room for every slot. */
double nr_leading_error(const nr_gradient *gradient, const nr_model *model, nr_cut_sum total,
                        double *scratch);

/* Of a loss that is at most `whole`. */
netrel_estimate nr_estimate_from_cuts(nr_cut_sum loss, double whole, nr_outcome outcome);

#endif
