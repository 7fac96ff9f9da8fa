/* Distributions, intervals and random streams, against closed forms. */
#include "support.h"

#include "core/random.h"
#include "stats/intervals.h"

#include <math.h>
#include <stdlib.h>

static double binomial_probability(double n, double k, double rate)
{
    return exp(lgamma(n + 1) - lgamma(k + 1) - lgamma(n - k + 1) + k * log(rate) +
               (n - k) * log1p(-rate));
}

START_TEST(log_factorials_match_lgamma)
{
    for (int64_t n = 0; n < 10000000; n += 1 + n / 8)
        expect_relative(nr_log_factorial((double)n), lgamma((double)n + 1), 1e-14);
}
END_TEST

START_TEST(binomial_weights_keep_their_digits)
{
    enum { MILLION = 1000000 };
    double *weights = calloc(MILLION + 1, sizeof *weights);
    expect(weights);
    nr_binomial_weights(30, 1, 1e-18, weights);
    expect_relative(weights[3], 4060e-54, 1e-14);
    nr_binomial_weights(MILLION, 0.7, 0.3, weights);
    expect_relative(weights[303000], binomial_probability(MILLION, 303000, 0.3), 1e-7);
    nr_binomial_weights(5, 0, 1, weights);
    expect(weights[5] == 1 && weights[4] == 0);
    nr_binomial_weights(5, 1, 0, weights);
    expect(weights[0] == 1 && weights[1] == 0);
    free(weights);
}
END_TEST

static double tail_from(int hits, int trials, double rate, int step)
{
    double sum = 0;
    for (int k = hits; k >= 0 && k <= trials && abs(k - hits) < 5000; k += step)
        sum += binomial_probability(trials, k, rate);
    return sum;
}

START_TEST(clopper_pearson_ends_leave_the_asked_tails)
{
    const int cases[][2] = {{1, 2},      {1, 10},          {7, 10},          {3, 1000000},
                            {500, 1000}, {20000, 1000000}, {999998, 1000000}};
    for (int32_t i = 0; i < LENGTH(cases); i++) {
        int hits = cases[i][0], trials = cases[i][1];
        nr_interval interval = nr_binomial_interval((uint64_t)hits, (uint64_t)trials);
        expect_relative(tail_from(hits, trials, interval.low, 1), 0.025, 1e-3);
        expect_relative(tail_from(hits, trials, interval.high, -1), 0.025, 1e-3);
    }
    expect_relative(nr_binomial_interval(0, 100).high, 1 - pow(0.025, 0.01), 1e-12);
    expect(nr_binomial_interval(0, 0).high == 1);
}
END_TEST

START_TEST(student_points_match_the_tables)
{
    expect(isinf(nr_student_975(0)));
    expect_within(nr_student_975(2), 4.303, 1e-3);
    expect_within(nr_student_975(6), 2.447, 1e-3);
    expect_within(nr_student_975(30), 2.042, 1e-3);
}
END_TEST

START_TEST(neighbouring_streams_shuffle_uniformly)
{
    enum { DRAWS = 48000 };
    int counts[256] = {0};
    for (uint64_t i = 0; i < DRAWS; i++) {
        nr_random random = nr_random_stream(i % 7, "test", i / 7);
        int32_t items[] = {0, 1, 2, 3};
        nr_random_shuffle(&random, items, 4);
        counts[items[0] * 64 + items[1] * 16 + items[2] * 4 + items[3]]++;
    }
    double chi_squared = -DRAWS;
    for (int i = 0; i < 256; i++)
        chi_squared += pow(counts[i], 2) / (DRAWS / 24.0);
    expect(chi_squared < 57); /* the 99.99% point for 23 degrees of freedom */
}
END_TEST

/* The values 1, 2, 3 and 10 have the mean 4, and deviations whose squares sum to 50 and whose cubes
 * sum to 180. That holds at any scale and offset, added one by one or pooled. */
START_TEST(moments_match_a_worked_sample)
{
    const double values[] = {3, 10, 1, 2}, scales[] = {1, 1e-300, 1e300}, offsets[] = {0, -3, 1e6};
    for (int turn = 0; turn < 3 * 3 * 5; turn++) {
        double scale = scales[turn % 3], offset = offsets[turn / 3 % 3];
        nr_moments first = {0}, rest = {0};
        for (int i = 0; i < 4; i++)
            nr_moments_add(i < turn / 9 ? &first : &rest, (values[i] + offset) * scale);
        nr_moments_merge(&first, rest);
        expect_relative(nr_moments_mean(first), (4 + offset) * scale, 1e-14);
        expect_relative(nr_moments_error(first), sqrt(50.0 / 3 / 4) * scale, 1e-9);
        expect_relative(first.cubes * pow(first.largest / scale, 3), 180, 1e-8);
    }
}
END_TEST

TESTS(moments_match_a_worked_sample, log_factorials_match_lgamma,
      binomial_weights_keep_their_digits, clopper_pearson_ends_leave_the_asked_tails,
      student_points_match_the_tables, neighbouring_streams_shuffle_uniformly)
