#include "stats/distributions.h"

#include <float.h>
#include <math.h>
#include <string.h>

static const double log_two_pi = 1.8378770664093455;

/* log(n!) less Stirling's (n + 1/2) log n - n + log(2 pi) / 2, for a whole n of at least 1. */
static double stirling_remainder(double n)
{
    if (n < 16) {
        double factorial = 1;
        for (int i = 2; i <= (int)n; i++)
            factorial *= i;
        return log(factorial) - (n + 0.5) * log(n) + n - log_two_pi / 2;
    }
    double s = 1 / (n * n);
    return (1. / 12 - s * (1. / 360 - s * (1. / 1260 - s * (1. / 1680 - s / 1188)))) / n;
}

double nr_log_factorial(double n)
{
    return n < 2 ? 0 : (n + 0.5) * log(n) - n + log_two_pi / 2 + stirling_remainder(n);
}

void nr_binomial_weights(int32_t n, double p, double q, double *weights)
{
    /* Outward from the mode every ratio is at most 1, so nothing overflows. A subnormal weight can
     * round to itself for ever, so the walk ends there. */
    int32_t mode = (int32_t)fmin(n, floor((n + 1.0) * q));
    memset(weights, 0, ((size_t)n + 1) * sizeof *weights);
    double total = weights[mode] = 1;
    for (int32_t x = mode; x < n && weights[x] >= DBL_MIN; x++)
        total += weights[x + 1] = weights[x] * ((n - x) * q / ((x + 1) * p));
    for (int32_t x = mode; x > 0 && weights[x] >= DBL_MIN; x--)
        total += weights[x - 1] = weights[x] * (x * p / ((n - x + 1) * q));
    for (int32_t x = 0; x <= n; x++)
        weights[x] /= total;
}

/* The probability of exactly k hits, 0 < k < n, in Loader's saddle-point form, in which the large
 * terms have cancelled algebraically. */
static double binomial_term(double k, double n, double rate)
{
    double excess = n * rate - k;
    double exponent = k * log1p(excess / k) + (n - k) * log1p(-excess / (n - k)) +
                      stirling_remainder(n) - stirling_remainder(k) - stirling_remainder(n - k);
    return exp(exponent - log_two_pi / 2) * sqrt(n / (k * (n - k)));
}

double nr_normal_tail(double z)
{
    return erfc(z / sqrt(2)) / 2;
}

double nr_normal_upper_point(double probability)
{
    double t = sqrt(-2 * log(fmin(probability, 1 - probability))); /* Hastings's approximation */
    double z = t - (2.30753 + 0.27061 * t) / (1 + t * (0.99229 + 0.04481 * t));
    return probability < 0.5 ? z : -z;
}

double nr_binomial_tail(double k, double n, double rate, int step)
{
    double variance = n * rate * (1 - rate);
    if (variance > 1e4) { /* the normal law, corrected for continuity and skew */
        double z = (step * (k - n * rate) - 0.5) / sqrt(variance);
        z -= step * (1 - 2 * rate) / sqrt(variance) * (z * z - 1) / 6 / (1 + z * z / variance);
        return nr_normal_tail(z);
    }
    double odds = rate / (1 - rate), term = binomial_term(k, n, rate), sum = 0;
    while (term > 1e-12 * sum) {
        sum += term;
        term *= step > 0 ? (n - k) / (k + 1) * odds : k / (n - k + 1) / odds;
        k += step;
    }
    return sum;
}

double nr_student_975(double degrees)
{
    static const double few[] = {INFINITY, 12.7062, 4.30265, 3.18245, 2.77645, 2.57058};
    if (degrees < 6)
        return few[(int)fmax(degrees, 0)];
    double s = 1 / degrees; /* Fisher's expansion about the normal point */
    return NR_NORMAL_975 + s * (2.372272 + s * (2.822499 + s * (2.555850 + s * 1.589534)));
}
