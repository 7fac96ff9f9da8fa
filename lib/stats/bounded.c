#include "stats/bounded.h"

#include <math.h>

/* The law of the reweighted mean, about the plain one and in units of the range. */
typedef struct reweighted_mean {
    double shift, deviation, skewness;
} reweighted_mean;

static reweighted_mean reweigh_with(const nr_bounded *spread, double extra_sample)
{
    double extra = (extra_sample - spread->mean) / (spread->highest - spread->lowest);
    double count = spread->count + 1, shift = extra / count;
    double second = (spread->squares + extra * extra) / count;
    double third = (spread->cubes + extra * extra * extra) / count;
    third += shift * (2 * shift * shift - 3 * second);
    double variance = fmax(second - shift * shift, 0) / (count + 1), deviation = sqrt(variance);
    double skewness = 2 * third / ((count + 1) * (count + 2)) / (variance * deviation);
    return (reweighted_mean){shift, deviation, isfinite(skewness) ? skewness : 0};
}

/* The quantile of a shifted gamma law with the same three moments, after Wilson and Hilferty. */
static double bounded_quantile(const nr_bounded *spread, double extra_sample, double z)
{
    reweighted_mean law = reweigh_with(spread, extra_sample);
    double sixth = fmin(fmax(law.skewness, -2), 2) / 6, step = sixth * (z - sixth);
    double offset = law.shift + law.deviation * (z - sixth) * (1 + step + step * step / 3);
    return spread->mean + offset * (spread->highest - spread->lowest);
}

double nr_bounded_error(const nr_bounded *spread)
{
    return (spread->highest - spread->lowest) *
           fmax(reweigh_with(spread, spread->lowest).deviation,
                reweigh_with(spread, spread->highest).deviation);
}

nr_interval nr_bounded_interval(const nr_bounded *spread)
{
    const double z = 1.9654; /* a shade over the normal point, to match an exponential tail */
    double low = fmax(bounded_quantile(spread, spread->lowest, -z), spread->lowest);
    double high = fmin(bounded_quantile(spread, spread->highest, z), spread->highest);
    return (nr_interval){fmin(low, spread->mean), fmax(high, spread->mean)};
}
