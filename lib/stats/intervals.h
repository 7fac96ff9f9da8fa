/* The library's five kinds of 95% confidence interval, and when each applies. */
#ifndef NR_STATS_INTERVALS_H
#define NR_STATS_INTERVALS_H

#include "stats/distributions.h"
#include "stats/moments.h"

#include <stdbool.h>

typedef struct nr_interval {
    double low, high;
} nr_interval;

/* A mean, its standard error, and how far its interval reaches either way. */
typedef struct nr_error_bar {
    double mean, error, below, above;
} nr_error_bar;

/* Student's: for a mean that is close to normal. Infinite `degrees` mean that its error is known.
 */
nr_interval nr_student_interval(double mean, double std_error, double degrees);

/* Clopper and Pearson's: for a proportion of independent trials. It covers at any sample size. */
nr_interval nr_binomial_interval(uint64_t hits, uint64_t trials);

/* Gaffke's: for the `mean` of a sample that is known to lie in a range of some width. Each end is a
 * quantile of the mean under random Dirichlet weights, after one more value is put at that end of
 * the range, to stand for all that were never met. For values of 0 and 1 it is Clopper and
 * Pearson's. `std_error` counts the extra value too, so it is never 0. */
nr_interval nr_bounded_interval(double mean, nr_moments sample, nr_interval range,
                                double *std_error);

/* Fay and Feuer's, from the gamma law: for a mean of terms that are not negative and may be few or
 * mostly 0. The upper end allows for one more term, which would add at least `unseen`. */
nr_interval nr_gamma_interval(double mean, double std_error, double unseen, double degrees);

/* Johnson's, which is Student's corrected for skew: for the weights of importance sampling.
 * `outlier` is how far from the rest a weight not yet met might lie. It counts as one more sample,
 * so that weights that all agree still have an error. */
nr_error_bar nr_skewed_error_bar(nr_moments weights, double outlier);

/* A few light weights say little of the heavy ones. This is the share of the heaviest possible
 * weight that is still allowed for: 1 at first, and 1/16 at an effective sample size of 4. */
double nr_unseen_tail_share(nr_moments weights);

/* Widens an error bar for what weights that no sample has met may add to the mean. */
void nr_error_bar_allow(nr_error_bar *bar, double unseen);

#endif
