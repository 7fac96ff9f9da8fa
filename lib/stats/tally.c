#include "stats/tally.h"

#include <math.h>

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
