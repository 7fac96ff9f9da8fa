/* Shocks from a renewal process, against closed forms, Wald's identity and simulation. */
#include "oracle.h"

#include <math.h>

static const double signature[] = {0, 0.2, 0.5, 0.2, 0, 0, 0, 0.1}, mean_anchor = 3.5;

static netrel_law gap_law(int32_t family, double shape, double start)
{
    return (netrel_law){sizeof(netrel_law), family, .scale = 3, .shape = shape, .start = start};
}

static netrel_status shocked(netrel_context *own, int32_t ageing, netrel_law gap,
                             netrel_lifetime **lifetime)
{
    netrel_spectrum *spectrum = NULL;
    expect_ok(netrel_spectrum_from_signature(ctx, signature, LENGTH(signature), &spectrum));
    netrel_status status =
        netrel_lifetime_from_spectrum(own, spectrum, 0, ageing, &gap, 1, lifetime);
    netrel_spectrum_free(spectrum);
    return status;
}

static netrel_estimate shocked_at(const netrel_lifetime *lifetime, double time)
{
    netrel_estimate estimate = {.size = sizeof estimate};
    expect_ok(netrel_lifetime_evaluate(ctx, lifetime, &time, 1, &estimate));
    return estimate;
}

START_TEST(exponential_gaps_give_poisson_shocks_in_both_tails)
{
    netrel_lifetime *renewal = NULL, *poisson = NULL;
    netrel_law gap = gap_law(NETREL_LAW_EXPONENTIAL, 1, 0);
    expect_ok(shocked(ctx, NETREL_AGEING_RENEWAL, gap, &renewal));
    expect_ok(shocked(ctx, NETREL_AGEING_SHOCKS, gap, &poisson));
    const double times[] = {0, 1e-20, 1e-3, 1, 5, 10, 30, 100, 300, INFINITY};
    for (const double *time = times; time < times + LENGTH(times); time++) {
        netrel_estimate got = shocked_at(renewal, *time), want = shocked_at(poisson, *time);
        expect_relative(got.unreliability, want.unreliability, 1e-7);
        expect_relative(got.reliability, want.reliability, 1e-6);
    }
    netrel_lifetime_free(renewal);
    netrel_lifetime_free(poisson);
}
END_TEST

START_TEST(the_mean_life_is_the_mean_anchor_times_the_mean_gap)
{
    static const double shapes[2][4] = {{0.1, 0.6, 3, 100}, {0.01, 0.3, 2, 10}};
    for (int i = 0; i < 8; i++) {
        double shape = shapes[i / 4][i % 4], start = i % 2;
        netrel_lifetime *lifetime = NULL;
        netrel_quantity mean = {.size = sizeof mean};
        describe_case("shape %g", shape);
        expect_ok(shocked(ctx, NETREL_AGEING_RENEWAL,
                          gap_law(i < 4 ? NETREL_LAW_WEIBULL : NETREL_LAW_LOGNORMAL, shape, start),
                          &lifetime));
        expect_ok(netrel_lifetime_evaluate_mean(ctx, lifetime, &mean));
        double gap = start + 3 * (i < 4 ? tgamma(1 + 1 / shape) : exp(shape * shape / 2));
        expect_relative(mean.value, mean_anchor * gap, 2e-7);
        netrel_lifetime_free(lifetime);
    }
}
END_TEST

START_TEST(the_curve_agrees_with_simulation)
{
    enum { SAMPLES = 100000 };
    const double times[] = {3, 8, 20};
    double down[LENGTH(times)] = {0};
    uint64_t random = 1;
    for (int32_t sample = 0; sample < SAMPLES; sample++) {
        double time = 0;
        for (int32_t shock = 0; shock < LENGTH(signature); shock++) {
            time += 0.5 + 3 * pow(-log1p(-draw_unit(&random)), 1 / 0.7);
            for (int32_t i = 0; i < LENGTH(times); i++)
                down[i] += time <= times[i] ? signature[shock] / SAMPLES : 0;
        }
    }
    netrel_lifetime *lifetime = NULL;
    expect_ok(
        shocked(ctx, NETREL_AGEING_RENEWAL, gap_law(NETREL_LAW_WEIBULL, 0.7, 0.5), &lifetime));
    for (int32_t i = 0; i < LENGTH(times); i++)
        expect_within(shocked_at(lifetime, times[i]).unreliability, down[i],
                      5 * most_binomial_error(down[i], SAMPLES));
    netrel_lifetime_free(lifetime);
}
END_TEST

static netrel_status make_shocked(netrel_context *own, void *gap)
{
    netrel_lifetime *lifetime = NULL;
    netrel_status status = shocked(own, NETREL_AGEING_RENEWAL, *(netrel_law *)gap, &lifetime);
    netrel_lifetime_free(lifetime);
    return status;
}

START_TEST(faults_and_laws_out_of_reach_give_errors)
{
    netrel_law gap = gap_law(NETREL_LAW_WEIBULL, 2, 0), steep = gap_law(NETREL_LAW_WEIBULL, 200, 0);
    expect_survives_allocation_failures(make_shocked, &gap);
    expect_survives_cancels(make_shocked, &gap);
    expect_error(make_shocked(ctx, &steep), NETREL_ERROR_UNSUPPORTED, "not 200");
}
END_TEST

TESTS(exponential_gaps_give_poisson_shocks_in_both_tails,
      the_mean_life_is_the_mean_anchor_times_the_mean_gap, the_curve_agrees_with_simulation,
      faults_and_laws_out_of_reach_give_errors)
