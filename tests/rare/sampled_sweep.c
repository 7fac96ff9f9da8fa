/* The sampled sweep through the public API: its width, its bounds, and its limits. */
#include "cases.h"

#include <math.h>

static const double grid10_corners = 1 - 0.9756616231415576;

/* The first width would need thousands of repeats for this target. */
START_TEST(the_width_grows_until_the_target_is_met)
{
    network made = grid(10, "1,100", 0.1);
    set_real(NETREL_OPTION_REL_ERROR, 3e-6);
    netrel_estimate got = estimate_by(NETREL_METHOD_SWEEP, 0, made);
    expect(!got.exact && got.stopped == NETREL_STOP_REL_ERROR && got.samples < 100);
    expect(got.std_error <= 3e-6 * got.unreliability);
    expect_within(got.unreliability, grid10_corners, 4 * got.std_error);
    expect(got.lower_bound > 0.99 * grid10_corners && got.lower_bound < grid10_corners);
    expect(got.upper_bound > grid10_corners && got.upper_bound < 1.2 * grid10_corners);
    free_network(made);
}
END_TEST

START_TEST(given_time_it_ends_exact)
{
    network made = grid(8, "1,64", 0.1);
    set_real(NETREL_OPTION_TIME_LIMIT, 1e4);
    netrel_estimate got = estimate_by(NETREL_METHOD_SWEEP, 0, made);
    expect(got.exact && got.method == NETREL_METHOD_SWEEP);
    expect_relative(got.reliability, 0.9756612644820716, 1e-13);
    free_network(made);
}
END_TEST

START_TEST(wide_frontiers_reach_known_limits)
{
    network made = generated(NETREL_TOPOLOGY_HYPERCUBE, 6, 0, NETREL_RULE_CONNECTED, NULL, 1e-3);
    set_integer(NETREL_OPTION_SWEEP_WIDTH, 32);
    netrel_estimate got = estimate_by(NETREL_METHOD_SWEEP, 8, made);
    expect(got.std_error < 1e-3 * got.unreliability);
    expect_within(got.unreliability, 64e-18, 4 * got.std_error);
    free_network(made);
}
END_TEST

/* The guide foresees no cut for several clusters, and here most repeats meet no failure of note. */
START_TEST(repeats_that_all_miss_the_rare_branch_still_cover)
{
    network made =
        generated(NETREL_TOPOLOGY_GRID, 6, 6, NETREL_RULE_CLUSTERS, "8,11,15,26,29", 1e-6);
    set_level(made, 2);
    double want = estimate_by(NETREL_METHOD_EXACT, 0, made).unreliability;
    set_integer(NETREL_OPTION_SWEEP_WIDTH, 2);
    int32_t missed = 0;
    for (uint64_t seed = 0; seed < 10; seed++) {
        set_integer(NETREL_OPTION_SEED, seed);
        netrel_estimate got = estimate_by(NETREL_METHOD_SWEEP, 10, made);
        expect(is_covered(got, want));
        missed += got.unreliability < 0.9 * want;
    }
    expect(missed > 0 && was_warned("too narrow"));
    free_network(made);
}
END_TEST

START_TEST(a_tiny_reliability_is_summed_on_its_own)
{
    network made = grid(7, NULL, 0.7);
    double want = estimate_by(NETREL_METHOD_EXACT, 0, made).reliability;
    set_integer(NETREL_OPTION_SWEEP_WIDTH, 100);
    netrel_estimate got = estimate_by(NETREL_METHOD_SWEEP, 40, made);
    expect(want < 1e-8 && got.std_error < 0.2 * want);
    expect_within(got.reliability, want, 4 * got.std_error);
    free_network(made);
}
END_TEST

START_TEST(limits_are_kept_or_named)
{
    network made = grid(10, "1,100", 0.1);
    netrel_estimate got = {.size = sizeof got};
    set_integer(NETREL_OPTION_MEMORY_LIMIT, 10000);
    expect(is_covered(estimate_by(NETREL_METHOD_SWEEP, 3, made), grid10_corners));
    set_integer(NETREL_OPTION_SWEEP_WIDTH, 100000);
    expect_error(netrel_reliability_compute(ctx, made.graph, made.criterion, 0, &got),
                 NETREL_ERROR_LIMIT, "memory");
    set_integer(NETREL_OPTION_SWEEP_WIDTH, 8);
    set_real(NETREL_OPTION_REL_ERROR, 0.01);
    free_network(made);
    made = grid(8, "19,46", 1e-100);
    expect(estimate_by(NETREL_METHOD_SWEEP, 0, made).high > 0 && was_warned("1e-308"));
    free_network(made);
}
END_TEST

START_TEST(threads_change_nothing)
{
    network made = grid(9, "1,81", 0.3);
    set_real(NETREL_OPTION_REL_ERROR, 4e-4);
    expect_same_for_any_threads(NETREL_METHOD_SWEEP, 0, made);
    free_network(made);
}
END_TEST

typedef struct sweep_task {
    network made;
    uint64_t width;
} sweep_task;

static netrel_status sweep_twice(netrel_context *own, void *argument)
{
    const sweep_task *task = argument;
    netrel_estimate got = {.size = sizeof got};
    netrel_context_set_integer(own, NETREL_OPTION_METHOD, NETREL_METHOD_SWEEP);
    netrel_context_set_integer(own, NETREL_OPTION_SWEEP_WIDTH, task->width);
    netrel_context_set_integer(own, NETREL_OPTION_SAMPLES, 2);
    netrel_status status =
        netrel_reliability_compute(own, task->made.graph, task->made.criterion, 0, &got);
    expect(status != NETREL_OK || (got.std_error > 0 && got.low < got.high));
    return status;
}

START_TEST(it_survives_allocation_failures_and_cancels)
{
    sweep_task small = {grid(4, "1,16", 0.01), 2}, large = {grid(9, "1,81", 0.3), 400};
    expect_survives_allocation_failures(sweep_twice, &small);
    expect_survives_cancels(sweep_twice, &large);
    free_network(small.made);
    free_network(large.made);
}
END_TEST

TESTS(the_width_grows_until_the_target_is_met, given_time_it_ends_exact,
      wide_frontiers_reach_known_limits, repeats_that_all_miss_the_rare_branch_still_cover,
      a_tiny_reliability_is_summed_on_its_own, limits_are_kept_or_named, threads_change_nothing,
      it_survives_allocation_failures_and_cancels)
