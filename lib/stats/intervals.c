#include "stats/intervals.h"

/* The probability with which each end of an interval may miss. */
static const double miss_each_side = 0.025;

nr_interval nr_student_interval(double mean, double std_error, double degrees)
{
    double reach = nr_student_975(degrees) * std_error;
    return (nr_interval){mean - reach, mean + reach};
}

/* Bisects between `far` and k / n for the rate at which the tail beyond k is as likely as a miss.
 */
static double rate_with_tail(double k, double n, double far, int step)
{
    double near = k / n;
    for (int i = 0; i < 40; i++) {
        double middle = (near + far) / 2;
        if (nr_binomial_tail(k, n, middle, step) < miss_each_side)
            far = middle;
        else
            near = middle;
    }
    return far;
}

static nr_interval interval_of_minority(double k, double n)
{
    double log_miss = log(miss_each_side);
    if (k == 0)
        return (nr_interval){0, -expm1(log_miss / n)};
    double reach = (sqrt(-2 * k * log_miss) - 2 * log_miss) / n; /* from Chernoff's bound */
    return (nr_interval){rate_with_tail(k, n, fmax(k / n - reach, 0), 1),
                         rate_with_tail(k, n, fmin(k / n + reach, 1), -1)};
}

nr_interval nr_binomial_interval(uint64_t hits, uint64_t trials)
{
    if (trials == 0)
        return (nr_interval){0, 1};
    if (hits <= trials - hits)
        return interval_of_minority((double)hits, (double)trials);
    nr_interval misses = interval_of_minority((double)(trials - hits), (double)trials);
    return (nr_interval){1 - misses.high, 1 - misses.low};
}

/* One end of Gaffke's interval. The reweighted mean is taken to follow a shifted gamma law with the
 * same three moments, whose quantile at the normal point `z` is Wilson and Hilferty's. */
static double reweighted_quantile(double mean, nr_moments sample, double extra, double z,
                                  double *std_error)
{
    nr_moments_add(&sample, extra);
    double count = sample.count, variance = sample.squares / count / (count + 1);
    double deviation = sqrt(variance);
    double skewness =
        2 * sample.cubes / (count * (count + 1) * (count + 2)) / (variance * deviation);
    double sixth = isfinite(skewness) ? fmin(fmax(skewness, -2), 2) / 6 : 0;
    double step = sixth * (z - sixth),
           offset = deviation * (z - sixth) * (1 + step + step * step / 3);
    *std_error = fmax(*std_error, deviation * sample.largest);
    return mean + ((extra - mean) / count + offset * sample.largest);
}

nr_interval nr_bounded_interval(double mean, nr_moments sample, nr_interval range,
                                double *std_error)
{
    /* With no hits the law is exponential, and its 97.5% point 3.689. The approximation gives 3.668
     * at the normal point; the small addition makes up most of that. */
    const double z = NR_NORMAL_975 + 0.005436;
    *std_error = 0;
    double low = fmax(reweighted_quantile(mean, sample, range.low, -z, std_error), range.low);
    double high = fmin(reweighted_quantile(mean, sample, range.high, z, std_error), range.high);
    return (nr_interval){fmin(low, mean), fmax(high, mean)};
}

/* The quantile of a gamma law at the normal point `z`, by Wilson and Hilferty's cube root. */
static double gamma_quantile(double mean, double deviation, double z)
{
    if (mean <= 0)
        return 0;
    double variation = fmin(deviation / mean, 2); /* past this the cube root turns back */
    double root = fmax(1 - variation * variation / 9 + z * variation / 3, 0);
    return mean * root * root * root;
}

nr_interval nr_gamma_interval(double mean, double std_error, double unseen, double degrees)
{
    double z = nr_student_975(degrees);
    double extra = fmax(unseen, mean > 0 ? std_error * fmin(std_error / mean, 1) : 0);
    double high = gamma_quantile(mean + extra, hypot(std_error, extra), z);
    return (nr_interval){gamma_quantile(mean, std_error, -z), fmax(high, mean + z * std_error)};
}

nr_error_bar nr_skewed_error_bar(nr_moments weights, double outlier)
{
    double count = weights.count, error = hypot(nr_moments_error(weights), outlier / count);
    double reach = nr_student_975(fmax(count - 1, 1)) * error;
    /* Johnson's shift is (2 z^2 + 1) / 6, or 1.45, times the third moment over the second and the
     * count. A sample understates its skew, so here it only ever widens the interval. */
    double skew = weights.squares > 1e-8 * count ? weights.cubes / weights.squares : 0;
    double shift = 1.45 * skew * weights.largest / count;
    return (nr_error_bar){nr_moments_mean(weights), error, reach + fmax(-shift, 0),
                          reach + fmax(shift, 0)};
}

double nr_unseen_tail_share(nr_moments weights)
{
    double root = 4 / (4 + nr_moments_effective_size(weights)); /* a heuristic */
    return root * root * root * root;
}

void nr_error_bar_allow(nr_error_bar *bar, double unseen)
{
    bar->error = hypot(bar->error, unseen);
    bar->above = hypot(bar->above, 3 * unseen); /* the rule of three, for what was never met */
}
