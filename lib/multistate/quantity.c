#include "multistate/quantity.h"

#include <math.h>
#include <string.h>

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

/* The point z deviations into a gamma law, by Wilson and Hilferty's cube root. */
static double gamma_point(double mean, double deviation, double z)
{
    if (mean <= 0)
        return 0;
    double spread = fmin(deviation / mean, 2); /* past this the cube root turns back */
    double root = fmax(1 - spread * spread / 9 + z * spread / 3, 0);
    return mean * root * root * root;
}

nr_interval nr_skewed_interval(double mean, double std_error, double unseen, double degrees)
{
    double z = nr_student_975(degrees);
    double extra = fmax(unseen, mean > 0 ? std_error * fmin(std_error / mean, 1) : 0);
    double high = gamma_point(mean + extra, hypot(std_error, extra), z);
    return (nr_interval){gamma_point(mean, std_error, -z), fmax(high, mean + z * std_error)};
}

void nr_quantity_spread(netrel_quantity *quantity, double std_error, double unseen, double degrees)
{
    nr_interval interval = nr_skewed_interval(quantity->value, std_error, unseen, degrees);
    quantity->exact = 0;
    quantity->std_error = std_error > 0 ? std_error : unseen;
    quantity->low = interval.low;
    quantity->high = degrees < 1 ? INFINITY : interval.high;
}

void nr_tally_add(nr_tally *tally, double value)
{
    double step = value - tally->mean;
    tally->mean += step / ++tally->count;
    tally->squares += step * (value - tally->mean);
}

double nr_tally_error(const nr_tally *tally)
{
    return tally->count < 2 ? 0 : sqrt(tally->squares / (tally->count - 1) / tally->count);
}

netrel_status nr_quantity_check(netrel_context *context, const netrel_quantity *quantity)
{
    if (!quantity || quantity->size < sizeof *quantity)
        return nr_fail(context, NETREL_ERROR_ARGUMENT,
                       "pass a quantity whose size is set to sizeof(netrel_quantity)");
    return NETREL_OK;
}

void nr_export_sized(const void *results, size_t size, int32_t count, void *array)
{
    uint64_t stride = 0;
    memcpy(&stride, array, sizeof stride);
    for (size_t i = 0; i < (size_t)count; i++) {
        char *place = (char *)array + i * stride;
        memcpy(place, (const char *)results + i * size, size);
        memcpy(place, &stride, sizeof stride);
    }
}
