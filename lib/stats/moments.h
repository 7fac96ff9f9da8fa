/* The mean of weights that are not negative and may be skewed, tiny, or all alike. */
#ifndef NR_STATS_MOMENTS_H
#define NR_STATS_MOMENTS_H

#include "stats/distributions.h"
#include "stats/estimate.h"

/* Sums of powers in units of the largest weight, so that squares of 1e-300 survive. Zeroed, it is
 * empty. Weights of 0 need not be added. */
typedef struct nr_moments {
    double largest, sum, squares, cubes;
} nr_moments;

void nr_moments_merge(nr_moments *moments, nr_moments other);

static inline void nr_moments_add(nr_moments *moments, double weight)
{
    if (weight > moments->largest) {
        nr_moments_merge(moments, (nr_moments){weight, 1, 1, 1});
    } else if (weight > 0) {
        double share = weight / moments->largest;
        moments->sum += share;
        moments->squares += share * share;
        moments->cubes += share * share * share;
    }
}

static inline double nr_moments_mean(nr_moments moments, double count)
{
    return moments.sum / count * moments.largest;
}

/* How many equal weights would be as good. */
static inline double nr_moments_hits(nr_moments moments)
{
    return moments.sum > 0 ? moments.sum * moments.sum / moments.squares : 0;
}

/* A few light weights say little of the heavy ones. This is the share of the heaviest possible that
 * may still be lurking: 1 at first, and soon nothing. */
static inline double nr_moments_doubt(nr_moments moments)
{
    double root = 4 / (4 + nr_moments_hits(moments));
    return root * root * root * root;
}

/* A mean, its standard error, and how far its 95% interval reaches either way. */
typedef struct nr_spread {
    double mean, error, below, above;
} nr_spread;

/* `exception` is how far from the rest a weight not yet met might lie. It counts as one more
 * sample, so that weights that all agree still have an error. */
nr_spread nr_moments_spread(nr_moments moments, double count, double exception);

/* Whether a handful of the weights make up the mean. */
static inline bool nr_moments_are_lopsided(nr_moments moments, double count)
{
    return nr_moments_hits(moments) < NR_MIN(10, count / 2);
}

/* Nothing steers toward UP, so the weights of a small reliability may have a tail that no sample
 * has met. Allows for one, where a weight can be up to `heaviest`. */
void nr_spread_allow_tail(nr_spread *spread, nr_moments moments, double count, double heaviest);

/* From the spread of the unreliability, or if not `of_down` of the reliability. `bounds` are
 * certain, and on the unreliability. */
netrel_estimate nr_spread_estimate(int32_t method, nr_spread spread, bool of_down,
                                   nr_interval bounds, nr_outcome outcome);

/* For a run that gave up because it met no failure that a double can hold. */
void nr_report_underflow(netrel_context *context, netrel_estimate *estimate);

#endif
