/* Quantities: their intervals, and their passage across the ABI. */
#ifndef NR_MULTISTATE_QUANTITY_H
#define NR_MULTISTATE_QUANTITY_H

#include "core/estimate.h"
#include "core/statistics.h"

#include <netrel/quantity.h>

/* A value without error, with the method, samples and stop of the run that `origin` came from. */
netrel_quantity nr_quantity_like(const netrel_estimate *origin, double value);

/* The probability of UP, or of DOWN. */
netrel_quantity nr_quantity_of(const netrel_estimate *estimate, bool up);

/* A 95% interval for a mean of terms that are not negative and may be rare: Fay and Feuer's, from
 * the gamma law. The upper end allows for one more term, which would add at least `unseen`. */
nr_interval nr_skewed_interval(double mean, double std_error, double unseen, double degrees);

/* Makes a quantity an estimate with that interval. */
void nr_quantity_spread(netrel_quantity *quantity, double std_error, double unseen, double degrees);

/* Running moments, by Welford's updates. Zeroed, they are empty. */
typedef struct nr_tally {
    double count, mean, squares;
} nr_tally;

void nr_tally_add(nr_tally *tally, double value);
double nr_tally_error(const nr_tally *tally); /* of the mean; 0 below two values */

/* Checks a caller's struct, or the first of an array, before the work. */
netrel_status nr_quantity_check(netrel_context *context, const netrel_quantity *quantity);

/* Fills `count` structs of a caller's array, which are as far apart as the first one's size. */
void nr_export_sized(const void *results, size_t size, int32_t count, void *array);

#endif
