/* Sampling with groups: estimates against enumeration, and the coverage of their intervals. */
#include "cases.h"

enum { SAMPLES = 6000 };

typedef struct coverage {
    double runs, covered;
} coverage;

static void count_coverage(coverage *seen, double low, double high, double want)
{
    seen->runs++;
    seen->covered += low <= want * (1 + 1e-12) && want * (1 - 1e-12) <= high;
}

/* Three standard deviations below 95%. */
static void expect_coverage(coverage seen)
{
    expect(seen.covered >= 0.95 * seen.runs - 3 * sqrt(0.95 * 0.05 * seen.runs));
}

/* The samples are shared among at most twelve runs, whose errors add as squares with weights that
 * sum to 1. */
static double most_error(void)
{
    return most_binomial_error(0.5, SAMPLES / 12.0);
}

static void use_crude(uint64_t seed)
{
    set_integer(NETREL_OPTION_METHOD, NETREL_METHOD_CRUDE);
    set_integer(NETREL_OPTION_SAMPLES, SAMPLES);
    set_integer(NETREL_OPTION_SEED, seed);
}

START_TEST(values_lie_near_the_truth_and_intervals_cover)
{
    coverage seen = {0};
    for (uint64_t seed = 0; seed < 400; seed++) {
        wishes wish = {.most = 6, .extremes = seed % 13 < 3, .q = seed % 9 < 2 ? 0.01 : 0};
        service_problem made = random_grouped(seed, wish);
        double want = grouped_truth(&made).unreliability;
        netrel_estimate got = {.size = sizeof got};
        use_crude(seed);
        expect_ok(
            netrel_reliability_compute(ctx, made.network.graph, made.network.criterion, 0, &got));
        expect_within(got.unreliability, want, 5 * most_binomial_error(want, SAMPLES / 12.0));
        expect(got.std_error <= most_error());
        expect_within(got.reliability + got.unreliability, 1, 1e-9);
        count_coverage(&seen, got.low, got.high, want);
        free_problem(&made.network);
    }
    expect_coverage(seen);
}
END_TEST

START_TEST(gradients_lie_near_the_truth)
{
    coverage seen = {0};
    for (uint64_t seed = 0; seed < 150; seed++) {
        service_problem made = random_grouped(seed, (wishes){.most = 6, .extremes = seed % 13 < 3});
        service_truth want = grouped_truth(&made);
        netrel_gradient *gradient;
        double got[MAX_PARTS], errors[MAX_PARTS], worth[MAX_PARTS];
        netrel_estimate value = {.size = sizeof value};
        use_crude(seed);
        expect_ok(
            netrel_gradient_compute(ctx, made.network.graph, made.network.criterion, 0, &gradient));
        expect_ok(netrel_gradient_get_estimate(ctx, gradient, &value));
        expect_estimate(value.unreliability, value.std_error, want.unreliability, most_error());
        expect_ok(
            netrel_gradient_get_measure(ctx, gradient, NETREL_MEASURE_BIRNBAUM, got, MAX_PARTS));
        expect_ok(netrel_gradient_get_measure(ctx, gradient, NETREL_MEASURE_STD_ERROR, errors,
                                              MAX_PARTS));
        expect_ok(netrel_gradient_get_measure(ctx, gradient, NETREL_MEASURE_REDUCTION_WORTH, worth,
                                              MAX_PARTS));
        for (int32_t i = 0; i < made.network.count; i++) {
            expect_estimate(got[i], errors[i], want.birnbaum[i], most_error());
            count_coverage(&seen, got[i] - 1.96 * errors[i], got[i] + 1.96 * errors[i],
                           want.birnbaum[i]);
            if (value.unreliability > 0)
                expect_within(value.unreliability / worth[i], want.q_if_up[i], 5 * most_error());
        }
        netrel_gradient_free(gradient);
        free_problem(&made.network);
    }
    expect_coverage(seen);
}
END_TEST

START_TEST(consumers_and_frequencies_lie_near_the_truth)
{
    coverage values = {0}, frequencies = {0};
    for (uint64_t seed = 1; seed < 200; seed += 2) {
        service_problem made = random_grouped(seed, (wishes){.most = 6});
        service_truth want = oracle_service(&made);
        repair_times times = repair_times_of(&made.network);
        bool repairs = seed % 4 == 1;
        netrel_service *service;
        use_crude(seed);
        expect_ok(netrel_service_compute(ctx, made.network.graph, made.network.criterion,
                                         repairs ? times.mtbf : NULL, repairs ? times.mttr : NULL,
                                         repairs ? times.rows : 0, &service));
        for (int32_t i = 0; i < made.count; i++) {
            netrel_consumer got;
            int32_t c = fetch_consumer(&made, service, i, &got);
            double often =
                weighted_sum(times.cycles, want.consumer_birnbaum[c], made.network.count);
            expect_estimate(got.unreliability, got.std_error, want.q[c], most_error());
            count_coverage(&values, got.low, got.high, want.q[c]);
            if (!repairs)
                continue;
            /* No rate is above 3. */
            double error = got.frequency_std_error;
            expect_estimate(got.frequency, error, often, 3 * made.network.count * most_error());
            count_coverage(&frequencies, got.frequency - 1.96 * error, got.frequency + 1.96 * error,
                           often);
        }
        netrel_service_free(service);
        free_problem(&made.network);
    }
    expect_coverage(values);
    expect_coverage(frequencies);
}
END_TEST

/* The cut engine takes what no group holds together, and else each case. */
START_TEST(the_cut_engine_ignores_no_group)
{
    set_integer(NETREL_OPTION_METHOD, NETREL_METHOD_CUTS);
    set_real(NETREL_OPTION_REL_ERROR, 0.02);
    for (uint64_t seed = 1; seed < 120; seed++) {
        service_problem made = random_grouped(seed, (wishes){.most = 8, .q = 0.01});
        const problem *network = &made.network;
        netrel_estimate got = {.size = sizeof got};
        double want = grouped_truth(&made).unreliability;
        if (made.count > 0 || network->rule == NETREL_RULE_CONNECTED) {
            expect_ok(netrel_reliability_compute(ctx, network->graph, network->criterion, 0, &got));
            expect_estimate(got.unreliability, got.std_error, want, 0.05 * want + 1e-6);
        }
        free_problem(&made.network);
    }
}
END_TEST

/* Each group holds both links at a corner of a grid, or one of them and a link elsewhere. */
static netrel_graph *grid_with_ducts(int32_t count, double q)
{
    netrel_graph *graph = generate_network(NETREL_TOPOLOGY_GRID, 5);
    int32_t from[40], to[40], groups[40], members[40], length = 0;
    expect_ok(netrel_graph_get_links(ctx, graph, from, to, 40));
    for (int32_t link = 0; link < 40; link++)
        if (from[link] < count) {
            groups[length] = from[link];
            members[length++] = link;
        }
    expect_ok(netrel_graph_set_groups(ctx, graph, count, groups, members, length));
    set_every_q(graph, NETREL_LINKS, q);
    set_every_q(graph, NETREL_GROUPS, q * q);
    return graph;
}

/* Crude sampling of all states would meet a failed group once in 10^10. */
START_TEST(rare_groups_get_their_share_of_the_samples)
{
    static const int32_t methods[] = {NETREL_METHOD_TURNIP, NETREL_METHOD_SWEEP};
    for (int32_t i = 0; i < 4; i++) {
        netrel_graph *graph = grid_with_ducts(i < 2 ? 3 : 9, 1e-5);
        netrel_estimate want = {.size = sizeof want}, got = want;
        set_integer(NETREL_OPTION_METHOD, NETREL_METHOD_EXACT);
        expect_ok(netrel_reliability_compute(ctx, graph, NULL, 0, &want));
        set_integer(NETREL_OPTION_METHOD, (uint64_t)methods[i % 2]);
        set_real(NETREL_OPTION_REL_ERROR, 0.02);
        expect_ok(netrel_reliability_compute(ctx, graph, NULL, 0, &got));
        expect_estimate(got.unreliability, got.std_error, want.unreliability,
                        0.03 * want.unreliability);
        netrel_graph_free(graph);
    }
}
END_TEST

START_TEST(many_groups_share_one_run_without_bias)
{
    netrel_graph *graph = grid_with_ducts(20, 0.15);
    netrel_estimate want = {.size = sizeof want}, got = want;
    scatter seen = {0};
    expect_ok(netrel_reliability_compute(ctx, graph, NULL, 0, &want));
    for (uint64_t seed = 0; seed < 100; seed++) {
        use_crude(seed);
        set_integer(NETREL_OPTION_THREADS, 1);
        expect_ok(netrel_reliability_compute(ctx, graph, NULL, 0, &got));
        scatter_add(&seen, got.unreliability, got.std_error, want.unreliability);
    }
    expect_scatter(seen, 1.2);
    set_integer(NETREL_OPTION_THREADS, 3);
    expect_ok(netrel_reliability_compute(ctx, graph, NULL, 0, &want));
    expect(want.unreliability == got.unreliability && want.high == got.high);
    netrel_graph_free(graph);
}
END_TEST

TESTS(values_lie_near_the_truth_and_intervals_cover, gradients_lie_near_the_truth,
      consumers_and_frequencies_lie_near_the_truth, the_cut_engine_ignores_no_group,
      rare_groups_get_their_share_of_the_samples, many_groups_share_one_run_without_bias)
