/* Checks of estimates that a standard error fails by being too large, as well as too small. */
#include "support.h"

#include <math.h>

/* A normal estimate strays further once in 1.7 million times. */
static const double most_deviations = 5;

void expect_estimate_at(const char *file, int line, double got, double std_error, double want,
                        double most_error)
{
    if (!(std_error >= 0 && std_error <= most_error))
        fail_at(file, line, "the standard error is %g, not at most %g", std_error, most_error);
    expect_within_at(file, line, got, want, most_deviations * std_error, 1e-12);
}

double most_binomial_error(double chance, double samples)
{
    /* A stated error comes from the count that was seen, which may exceed the expected one. */
    double variance = samples * fmax(chance * (1 - chance), 0);
    return sqrt(variance + most_deviations * (sqrt(variance) + 1)) / samples;
}

void scatter_add(scatter *seen, double got, double std_error, double want)
{
    seen->runs++;
    seen->deviations += got / want - 1;
    seen->squares += pow(got / want - 1, 2);
    seen->variances += pow(std_error / want, 2);
}

void expect_scatter_at(const char *file, int line, scatter seen, double widest)
{
    /* The root mean square of n normal deviations has a relative error of 1 / sqrt(2 n). */
    double noise = 4 / sqrt(2 * seen.runs), ratio = sqrt(seen.squares / seen.variances);
    if (!(ratio <= 1 + noise && ratio >= (1 - noise) / widest))
        fail_at(file, line, "the estimates scatter by %g of their standard errors", ratio);
    expect_within_at(file, line, seen.deviations, 0, 4 * sqrt(seen.squares), 0);
}
