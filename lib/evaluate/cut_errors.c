#include "evaluate/cut_errors.h"

#include "core/sort.h"

enum { LEADING_COMPONENTS = 20 };
static const double trailing_slack = 5;    /* the others' errors may be so many times as large */
static const double least_leading = 1e-12; /* of the largest; the search for more ends here */

static double leading_error_by(const nr_gradient *gradient, int32_t slots, const double *factors,
                               double depth, double *scratch)
{
    for (int32_t slot = 0; slot < slots; slot++)
        scratch[slot] = gradient->birnbaum[slot] * (factors ? factors[slot] : 1);
    double last = nr_kth_largest(scratch, slots, NR_MIN(LEADING_COMPONENTS, slots) - 1),
           error = last > 0 ? 0 : depth / least_leading;
    last = fmax(last, least_leading * nr_kth_largest(scratch, slots, 0));
    for (int32_t slot = 0; slot < slots; slot++) {
        double factor = factors ? factors[slot] : 1, value = gradient->birnbaum[slot] * factor;
        if (value > 0)
            error = fmax(error, nr_relative_error(gradient->std_error[slot] * factor,
                                                  value >= last ? value : trailing_slack * last));
    }
    return error;
}

double nr_leading_error(const nr_gradient *gradient, const nr_model *model, nr_cut_sum total,
                        double *scratch)
{
    double depth = nr_relative_error(total.unseen, total.value);
    return model->slots == 0
               ? 0
               : fmax(leading_error_by(gradient, model->slots, NULL, depth, scratch),
                      leading_error_by(gradient, model->slots, model->q, depth, scratch));
}

netrel_estimate nr_estimate_from_cuts(nr_cut_sum loss, double whole, nr_outcome outcome)
{
    double error = nr_cut_sum_error(loss), reach = NR_NORMAL_975 * error;
    netrel_estimate estimate = nr_estimate_from_bar(
        NETREL_METHOD_CUTS, (nr_error_bar){fmin(loss.value, whole), error, reach, reach}, true,
        (nr_interval){loss.least, whole}, outcome);
    estimate.reliability = whole - estimate.unreliability;
    return estimate;
}
