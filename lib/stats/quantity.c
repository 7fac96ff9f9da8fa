#include "stats/quantity.h"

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
    /* Near 1 the ends for DOWN have lost their digits, while the standard error has not. */
    if (up && quantity.high < 1e-12) {
        quantity.low = fmax(quantity.value - 2 * quantity.std_error, 0);
        quantity.high = fmax(quantity.high, quantity.value + 4 * quantity.std_error);
    }
    return quantity;
}

netrel_status nr_quantity_check(netrel_context *context, const netrel_quantity *quantity)
{
    return NR_CHECK_SIZE(context, quantity, netrel_quantity);
}
