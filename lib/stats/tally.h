/* Means of a few terms, or of terms that are mostly 0, and their intervals. */
#ifndef NR_STATS_TALLY_H
#define NR_STATS_TALLY_H

#include "stats/distributions.h"
#include "stats/quantity.h"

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

#endif
