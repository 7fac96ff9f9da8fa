/* The 95% interval of a mean of samples that are known to lie within a range.
 *
 * It is Gaffke's: each end is a quantile of the mean under random Dirichlet weights, after one more
 * sample is put at that end of the range. That sample stands for all that were never met. For
 * samples of 0 and 1 it is the Clopper-Pearson interval. */
#ifndef NR_STATS_BOUNDED_H
#define NR_STATS_BOUNDED_H

#include "stats/distributions.h"

typedef struct nr_bounded {
    double mean, lowest, highest; /* set by the caller; lowest < highest */
    double count, squares, cubes; /* about the mean, in units of the range so as not to underflow */
} nr_bounded;

static inline void nr_bounded_add(nr_bounded *spread, double value, double count)
{
    double deviation = (value - spread->mean) / (spread->highest - spread->lowest);
    spread->count += count;
    spread->squares += count * deviation * deviation;
    spread->cubes += count * deviation * deviation * deviation;
}

/* Counts the extra sample too, so it is never 0. */
double nr_bounded_error(const nr_bounded *spread);

nr_interval nr_bounded_interval(const nr_bounded *spread);

#endif
