/* The Weibull fit against the tables of Sahinoglu and Rice. */
#include "lives.h"

static netrel_law fit_tenths(const double *survival, int32_t count, double *residuals)
{
    double times[32];
    for (int32_t i = 0; i < count; i++)
        times[i] = i / 10.0;
    netrel_law law = {.size = sizeof law};
    expect_ok(netrel_law_fit(ctx, times, survival, NULL, count, &law, residuals));
    expect(law.family == NETREL_LAW_WEIBULL && law.start == 0 && law.size == sizeof law);
    return law;
}

START_TEST(the_fit_of_table_3_matches)
{
    static const double survival[] = {1,       0.79467, 0.59842, 0.43235, 0.30315, 0.20812, 0.14079,
                                      0.09427, 0.06268, 0.04148, 0.02736, 0.01801, 0.01184, 0.00778,
                                      0.00511, 0.00336, 0.00221, 0.00145, 0.00096, 0.00063, 0.00041,
                                      0.00027, 0.00018, 0.00012, 0.00008, 0.00005, 0.00003, 0.00002,
                                      0.00002, 0.00001, 0.00001, 0};
    double residuals[LENGTH(survival)], sum = 0;
    netrel_law law = fit_tenths(survival, LENGTH(survival), residuals);
    expect_within(law.shape, 1.159524, 5e-7);
    expect_within(law.scale, 0.354085, 5e-7);
    for (int32_t i = 0; i < LENGTH(survival); i++)
        sum += fabs(residuals[i]);
    expect_within(residuals[6], -0.017513476, 1e-6); /* its Table 6 */
    expect_within(sum, 0.124193, 1e-5);
}
END_TEST

START_TEST(the_fit_of_table_7_matches)
{
    static const double survival[] = {1,      0.57776, 0.24743, 0.0847,  0.025,   0.00671,
                                      0.0017, 0.00041, 0.0001,  0.00002, 0.00001, 0};
    netrel_law law = fit_tenths(survival, LENGTH(survival), NULL);
    expect_within(law.shape, 1.346000, 5e-7);
    expect_within(law.scale, 0.158046, 5e-7);
}
END_TEST

static netrel_status fit_early_failures(netrel_context *own, void *law)
{
    return netrel_law_fit(own, (double[]){1e190, 2e190, 3e190}, NULL,
                          (double[]){1e-30, 8e-30, 27e-30}, 3, law, NULL);
}

START_TEST(a_weibull_curve_is_recovered_from_tiny_probabilities)
{
    netrel_law law = {.size = sizeof law};
    expect_ok(fit_early_failures(ctx, &law));
    expect_relative(law.shape, 3, 1e-12);
    expect_relative(law.scale, 1e200, 1e-10);
    expect_survives_allocation_failures(fit_early_failures, &law);
}
END_TEST

static void expect_no_fit(const double *times, const double *survival, const char *words)
{
    netrel_law law = {.size = sizeof law};
    expect_error(netrel_law_fit(ctx, times, survival, NULL, 2, &law, NULL), NETREL_ERROR_ARGUMENT,
                 words);
    expect(law.family == NETREL_LAW_NONE);
}

START_TEST(curves_without_a_fit_are_refused)
{
    expect_no_fit((double[]){0, 1}, (double[]){1, 0.5}, "two or more");
    expect_no_fit((double[]){1, 1}, (double[]){0.6, 0.5}, "two or more");
    expect_no_fit((double[]){1, 2}, (double[]){0.5, 0.6}, "falls");
    expect_no_fit((double[]){-1, 2}, (double[]){0.5, 0.4}, "time is -1");
    expect_no_fit((double[]){1, 2}, (double[]){0.5, 1.4}, "at time 2: p is 1.4");
    expect_no_fit((double[]){1, 2}, NULL, "NULL");
}
END_TEST

TESTS(the_fit_of_table_3_matches, the_fit_of_table_7_matches,
      a_weibull_curve_is_recovered_from_tiny_probabilities, curves_without_a_fit_are_refused)
