/* The sampled sweep against the oracle, at widths so small that it must drop states. */
#include "oracle.h"

#include "frontier/sampled/sampled_sweep.h"

#include <math.h>

enum { PROBLEMS = 120 };

static netrel_estimate sweep_problem(const problem *made, uint64_t width, uint64_t repeats)
{
    nr_pool pool = nr_pool_make(ctx);
    nr_model model;
    nr_schedule *schedule = NULL;
    netrel_estimate estimate;
    set_integer(NETREL_OPTION_SWEEP_WIDTH, width);
    set_integer(NETREL_OPTION_SAMPLES, repeats);
    expect_ok(nr_model_by_probability(ctx, &pool, made->graph, made->criterion, &model));
    expect_ok(nr_model_keep_level(ctx, 0, &model));
    expect_ok(nr_schedule_new(nr_begin(ctx), &pool, &model, 1e6, &schedule));
    expect_ok(nr_sampled_sweep(nr_begin(ctx), &model, schedule, &estimate));
    nr_pool_release(&pool);
    return estimate;
}

typedef struct record {
    int32_t sampled, covered, covered_by_one;
} record;

static bool covers(netrel_estimate estimate, double q)
{
    expect(estimate.std_error > 0);
    expect(estimate.lower_bound <= q * (1 + 1e-14) && q <= estimate.upper_bound * (1 + 1e-14));
    expect(estimate.lower_bound <= estimate.low && estimate.low <= estimate.unreliability);
    expect(estimate.unreliability <= estimate.high && estimate.high <= estimate.upper_bound);
    return estimate.low <= q * (1 + 1e-14) && q <= estimate.high * (1 + 1e-14);
}

static void compare_problem(const problem *made, uint64_t width, record *seen)
{
    truth right = oracle_solve(made, 0);
    netrel_estimate wide = sweep_problem(made, 0, 0);
    expect(wide.exact && wide.method == NETREL_METHOD_SWEEP);
    expect_relative(wide.unreliability, right.unreliability, 1e-12);
    expect_relative(wide.reliability, right.reliability, 1e-12);
    netrel_estimate narrow = sweep_problem(made, width, 300);
    /* With several clusters, the error also allows for branches that no repeat met. */
    double most = made->rule == NETREL_RULE_CLUSTERS
                      ? fmin(1e6 * right.unreliability + 1e-5, 0.52)
                      : most_binomial_error(right.unreliability, 300);
    expect_estimate(narrow.unreliability, narrow.std_error, right.unreliability, most);
    if (narrow.exact)
        return;
    seen->sampled++;
    seen->covered += covers(narrow, right.unreliability);
    seen->covered_by_one += covers(sweep_problem(made, width, 1), right.unreliability);
}

static void compare_problems(wishes wish)
{
    record seen = {0};
    wish.most = 13;
    for (uint64_t seed = 0; seed < PROBLEMS; seed++) {
        wish.extremes = seed % 4 == 1;
        wish.q = seed % 4 == 2 ? 0.02 : seed % 4 == 3 ? 1e-7 : 0;
        problem made = random_problem(seed, wish);
        set_integer(NETREL_OPTION_SEED, seed);
        compare_problem(&made, 1 + seed % 3, &seen);
        free_problem(&made);
    }
    describe_case("%d sampled, %d and %d covered", seen.sampled, seen.covered, seen.covered_by_one);
    expect(seen.sampled >= PROBLEMS / 8);
    expect(seen.covered >= 0.85 * seen.sampled && seen.covered_by_one >= 0.85 * seen.sampled);
}

START_TEST(connectivity_agrees_with_the_oracle)
{
    compare_problems((wishes){.failing = NETREL_LINKS});
    compare_problems((wishes){.sources = true});
}
END_TEST

START_TEST(failing_nodes_agree_with_the_oracle)
{
    compare_problems((wishes){.failing = NETREL_NODES});
    compare_problems((wishes){.failing = NETREL_BOTH});
}
END_TEST

START_TEST(clusters_agree_with_the_oracle)
{
    compare_problems((wishes){.rule = NETREL_RULE_CLUSTERS});
}
END_TEST

TESTS(connectivity_agrees_with_the_oracle, failing_nodes_agree_with_the_oracle,
      clusters_agree_with_the_oracle)
