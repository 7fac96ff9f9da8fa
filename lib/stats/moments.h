/* The accumulator of a sample's first three moments. */
#ifndef NR_STATS_MOMENTS_H
#define NR_STATS_MOMENTS_H

#include <math.h>

/* Zeroed, it is empty. The sums are in units of `largest`, so that squares of 1e-300 survive. */
typedef struct nr_moments {
    double count;
    double largest; /* of the absolute values */
    double sum;
    double squares, cubes; /* of the deviations from the mean, so nothing cancels */
} nr_moments;

/* Pools two samples, by the pairwise formulas of Chan, Golub and LeVeque, and of Pebay. */
void nr_moments_merge(nr_moments *moments, nr_moments other);

/* Adds a value that was met `count` times. */
static inline void nr_moments_add_many(nr_moments *moments, double value, double count)
{
    nr_moments_merge(moments, (nr_moments){count, fabs(value), .sum = copysign(count, value)});
}

/* The same for one value: Welford's update, unless the unit must change. */
static inline void nr_moments_add(nr_moments *moments, double value)
{
    if (!(fabs(value) <= moments->largest && moments->largest > 0)) {
        nr_moments_add_many(moments, value, 1);
        return;
    }
    double before = moments->count++, scaled = value / moments->largest;
    double gap = before * scaled - moments->sum, shift = gap / (before * moments->count);
    moments->cubes += shift * (gap * shift * (before - 1) - 3 * moments->squares);
    moments->squares += gap * shift;
    moments->sum += scaled;
}

/* 0 if it is empty. */
static inline double nr_moments_mean(nr_moments moments)
{
    return moments.count > 0 ? moments.sum / moments.count * moments.largest : 0;
}

/* The sum of the squared deviations from the mean. */
static inline double nr_moments_squares(nr_moments moments)
{
    return moments.squares * moments.largest * moments.largest;
}

/* The standard error of the mean; 0 below two values. */
double nr_moments_error(nr_moments moments);

/* Kish's effective sample size of weights: how many equal ones would be as good. */
double nr_moments_effective_size(nr_moments moments);

#endif
