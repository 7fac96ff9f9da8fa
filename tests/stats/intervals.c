/* The 95% intervals of a proportion and of a skewed mean, against their definitions. */
#include "support.h"

#include "stats/estimate.h"

#include <math.h>

static double binomial_at_most(int hits, int trials, double rate)
{
    double term = pow(1 - rate, trials), sum = term;
    for (int k = 1; k <= hits; k++)
        sum += term *= rate / (1 - rate) * (trials - k + 1) / k;
    return sum;
}

START_TEST(a_binomial_estimate_leaves_two_and_a_half_percent_on_each_side)
{
    enum { TRIALS = 60 };
    for (int failures = 0; failures < TRIALS / 2; failures++) {
        describe_case("%d failures", failures);
        netrel_estimate got = nr_estimate_binomial(NETREL_METHOD_CRUDE, (uint64_t)failures,
                                                   (nr_outcome){.samples = TRIALS});
        expect_relative(binomial_at_most(failures, TRIALS, got.high), 0.025, 1e-3);
        if (failures == 0)
            continue;
        expect_relative(1 - binomial_at_most(failures - 1, TRIALS, got.low), 0.025, 1e-3);
        expect_relative(got.std_error, sqrt(got.reliability * got.unreliability / TRIALS), 1e-12);
    }
}
END_TEST

/* The error bar of 100 weights, of which `heavy` are 3 and the rest 1. */
static nr_error_bar error_bar_of(int heavy)
{
    nr_moments moments = {0};
    for (int i = 0; i < 100; i++)
        nr_moments_add(&moments, i < heavy ? 3 : 1);
    return nr_skewed_error_bar(moments, 0);
}

/* The Edgeworth expansion of Student's t moves both ends by (2 z^2 + 1) m3 / (6 n m2), where m2 and
 * m3 are central moments. For two values d apart, of which a share s is the larger, m3 / m2 is
 * d (1 - 2 s). Only the end that moves outward is moved. */
START_TEST(the_interval_of_a_mean_reaches_further_on_its_skewed_side)
{
    const double z = 1.96, t = 1.9842; /* the 97.5% points: normal, and of 99 degrees of freedom */
    double error = 2 * sqrt(0.1 * 0.9 / 99), shift = (2 * z * z + 1) / 600 * 2 * (1 - 2 * 0.1);
    nr_error_bar right = error_bar_of(10), left = error_bar_of(90), even = error_bar_of(50);
    expect_relative(right.error, error, 1e-12);
    expect_relative(right.below, t * error, 1e-3);
    expect_relative(right.above, t * error + shift, 1e-3);
    expect_relative(left.below, t * error + shift, 1e-3);
    expect_relative(left.above, t * error, 1e-3);
    expect_relative(even.above, even.below, 1e-12);
}
END_TEST

TESTS(a_binomial_estimate_leaves_two_and_a_half_percent_on_each_side,
      the_interval_of_a_mean_reaches_further_on_its_skewed_side)
