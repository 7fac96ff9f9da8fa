#include "stats/quantity.h"

#include <float.h>
#include <math.h>

netrel_quantity nr_quantity_like(const netrel_estimate *origin, double value)
{
    return (netrel_quantity){.size = sizeof(netrel_quantity),
                             .value = value,
                             .low = value,
                             .high = value,
                             .samples = origin->samples,
                             .exact = 1,
                             .method = origin->method,
                             .stopped = origin->stopped};
}

netrel_quantity nr_quantity_of(const netrel_estimate *estimate, bool up)
{
    netrel_quantity quantity =
        nr_quantity_like(estimate, up ? estimate->reliability : estimate->unreliability);
    if (estimate->exact)
        return quantity;
    quantity.exact = 0;
    quantity.std_error = estimate->std_error;
    quantity.low = up ? fmin(1 - estimate->high, quantity.value) : estimate->low;
    quantity.high = up ? fmax(1 - estimate->low, quantity.value) : estimate->high;
    /* Near 1 the ends for DOWN have lost their digits, while the standard error has not. A mean
     * this small is skewed upward, so the upper end gets twice the usual two errors. */
    if (up && quantity.high < 1e-12) {
        quantity.low = fmax(quantity.value - 2 * quantity.std_error, 0);
        quantity.high = fmax(quantity.high, quantity.value + 4 * quantity.std_error);
    }
    return quantity;
}

void nr_quantity_set_error(netrel_quantity *quantity, double std_error, double unseen,
                           double degrees)
{
    nr_interval interval = nr_gamma_interval(quantity->value, std_error, unseen, degrees);
    quantity->exact = 0;
    quantity->std_error = std_error > 0 ? std_error : unseen;
    quantity->low = interval.low;
    quantity->high = degrees < 1 ? INFINITY : interval.high;
}

void nr_quantity_set_bounded(netrel_quantity *quantity, nr_moments sample, nr_interval range)
{
    nr_interval interval =
        nr_bounded_interval(quantity->value, sample, range, &quantity->std_error);
    quantity->exact = 0;
    quantity->std_error = fmax(quantity->std_error, DBL_TRUE_MIN);
    quantity->low = interval.low;
    quantity->high = interval.high;
}

netrel_status nr_quantity_check(netrel_context *context, const netrel_quantity *quantity)
{
    return NR_CHECK_SIZE(context, quantity, netrel_quantity);
}
