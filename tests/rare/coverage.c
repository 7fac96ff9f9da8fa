/* Over many seeds the estimators show no bias, and their 95% intervals cover the exact value. */
#include "cases.h"

#include <math.h>

enum { SEEDS = 40, MOST_LINKS = 64 };

static const double failure_chances[] = {0.3, 0.1, 1e-2, 1e-4, 1e-9};

/* Spread evenly in the logarithm over a factor of 30, up to q. */
static void set_uneven_q(netrel_graph *graph, double q)
{
    double values[MOST_LINKS];
    int32_t links = netrel_graph_count(graph, NETREL_LINKS);
    for (int32_t link = 0; link < links; link++)
        values[link] = q * pow(30, -fmod(link * 0.618034, 1));
    expect_ok(netrel_graph_set_probabilities(ctx, graph, NETREL_LINKS, NULL, NULL, values, links));
}

static int32_t count_covered(int32_t method, uint64_t samples, network made)
{
    double want = estimate_by(NETREL_METHOD_EXACT, 0, made).unreliability;
    scatter seen = {0};
    int32_t covered = 0;
    static uint64_t seed;
    for (int32_t i = 0; i < SEEDS; i++) {
        set_integer(NETREL_OPTION_SEED, ++seed);
        netrel_estimate got = estimate_by(method, samples, made);
        expect(!got.exact && got.method == method && got.samples == samples);
        expect(got.lower_bound <= want && want <= got.upper_bound);
        covered += is_covered(got, want);
        scatter_add(&seen, got.unreliability, got.std_error, want);
    }
    if (method == NETREL_METHOD_TURNIP)
        expect_scatter(seen, 1);
    else /* the sweep's errors allow for branches that no repeat met, and so exceed its scatter */
        expect_within(seen.deviations, 0, 4 * sqrt(seen.variances));
    expect(covered >= 0.8 * SEEDS);
    return covered;
}

/* The share of intervals that cover, over every q, even and uneven. */
static double coverage(int32_t method, uint64_t samples, network made)
{
    int32_t covered = 0;
    for (int32_t i = 0; i < 2 * LENGTH(failure_chances); i++) {
        double q = failure_chances[i / 2];
        describe_case("%s q = %g", i % 2 ? "uneven" : "even", q);
        if (i % 2)
            set_uneven_q(made.graph, q);
        else
            set_every_q(made.graph, NETREL_LINKS, q);
        covered += count_covered(method, samples, made);
    }
    free_network(made);
    return covered / (2.0 * LENGTH(failure_chances) * SEEDS);
}

static network cubic(const char *terminals)
{
    set_integer(NETREL_OPTION_SEED, 1);
    return generated(NETREL_TOPOLOGY_CUBIC, 24, 0, NETREL_RULE_CONNECTED, terminals, 0.5);
}

/* Of 400 intervals, 95% cover give or take 1.1%. */
START_TEST(the_turnip_is_unbiased_and_covers)
{
    expect_within(coverage(NETREL_METHOD_TURNIP, 300, cubic("1,2,3")), 0.96, 0.035);
    expect_within(coverage(NETREL_METHOD_TURNIP, 200, grid(6, NULL, 0.5)), 0.96, 0.035);
}
END_TEST

/* Its intervals allow for branches that no repeat met, so they may cover more often. */
START_TEST(the_sampled_sweep_is_unbiased_and_covers)
{
    set_integer(NETREL_OPTION_SWEEP_WIDTH, 4);
    expect(coverage(NETREL_METHOD_SWEEP, 20, cubic(NULL)) >= 0.925);
    expect(coverage(NETREL_METHOD_SWEEP, 10, grid(6, "1,36", 0.5)) >= 0.925);
}
END_TEST

START_TEST(one_or_two_samples_still_cover)
{
    set_integer(NETREL_OPTION_SWEEP_WIDTH, 4);
    expect(coverage(NETREL_METHOD_SWEEP, 1, cubic("1,2,3")) >= 0.925);
    expect(coverage(NETREL_METHOD_SWEEP, 2, cubic(NULL)) >= 0.925);
}
END_TEST

TESTS(the_turnip_is_unbiased_and_covers, the_sampled_sweep_is_unbiased_and_covers,
      one_or_two_samples_still_cover)
