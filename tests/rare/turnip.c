/* The turnip through the public API: known values, large networks, and its limits. */
#include "cases.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { MOST_COMPONENTS = 160 };

typedef struct importances {
    int32_t count;
    double birnbaum[MOST_COMPONENTS], error[MOST_COMPONENTS];
} importances;

static importances gradient_by(int32_t method, uint64_t samples, network made)
{
    netrel_gradient *gradient = NULL;
    set_integer(NETREL_OPTION_METHOD, (uint64_t)method);
    set_integer(NETREL_OPTION_SAMPLES, samples);
    expect_ok(netrel_gradient_compute(ctx, made.graph, made.criterion, 0, &gradient));
    importances got = {.count = netrel_gradient_count(gradient)};
    expect_ok(netrel_gradient_get_measure(ctx, gradient, NETREL_MEASURE_BIRNBAUM, got.birnbaum,
                                          MOST_COMPONENTS));
    expect_ok(netrel_gradient_get_measure(ctx, gradient, NETREL_MEASURE_STD_ERROR, got.error,
                                          MOST_COMPONENTS));
    netrel_gradient_free(gradient);
    return got;
}

/* Gives the root mean square of the deviations, in standard errors. */
static double compare_gradients(const importances *got, const double *want)
{
    double squares = 0;
    for (int32_t i = 0; i < got->count; i++) {
        expect_within(got->birnbaum[i], want[i], 4.5 * got->error[i]);
        squares += pow((got->birnbaum[i] - want[i]) / got->error[i], 2);
    }
    return sqrt(squares / got->count);
}

START_TEST(the_road_gradient_matches_its_table)
{
    network road = {.graph = read_network("road-book.csv")};
    road.criterion = criterion_for(road.graph, NETREL_RULE_CONNECTED, "1,10,12,18");
    importances got = gradient_by(NETREL_METHOD_TURNIP, 10000, road);
    double want[MOST_COMPONENTS] = {0};
    char line[64];
    FILE *table = fopen(network_path("road-book-gradient.tsv"), "r");
    expect(table && fgets(line, sizeof line, table));
    for (int32_t i = 0; i < got.count; i++) {
        expect(fgets(line, sizeof line, table) && got.error[i] < 0.01);
        want[i] = strtod(strchr(line, '\t'), NULL);
    }
    fclose(table);
    expect_within(compare_gradients(&got, want), 1, 0.45);
    free_network(road);
}
END_TEST

START_TEST(the_gradient_with_failing_nodes_matches_the_exact_one)
{
    const double chances[] = {0.2, 1e-2, 1e-6};
    for (int32_t i = 0; i < LENGTH(chances); i++) {
        describe_case("q = %g", chances[i]);
        network made = grid(6, "8,29", chances[i]);
        for (int32_t node = 0; node < 36; node++)
            if (node != 7 && node != 28)
                expect_ok(netrel_graph_set_probabilities(ctx, made.graph, NETREL_NODES, &node, NULL,
                                                         &(double){chances[i] / 2}, 1));
        importances want = gradient_by(NETREL_METHOD_EXACT, 0, made);
        importances got = gradient_by(NETREL_METHOD_TURNIP, 4000, made);
        expect(got.count == 60 + 34);
        /* The errors of minor components are mostly the allowance for unlisted cuts. */
        expect_within(compare_gradients(&got, want.birnbaum), 0.9, 0.5);
        expect(got.error[60 + 7] < 0.2 * got.birnbaum[60 + 7]); /* a terminal's neighbour */
        free_network(made);
    }
}
END_TEST

static void expect_close(network made, uint64_t samples, double want, double most_error)
{
    netrel_estimate got = estimate_by(NETREL_METHOD_TURNIP, samples, made);
    expect(got.std_error <= most_error * want && !netrel_context_warning(ctx, 0));
    expect_within(got.unreliability, want, 4 * got.std_error);
    free_network(made);
}

/* Without importance sampling, hardly a trajectory here would keep a corner for last. */
START_TEST(large_sparse_networks_have_bounded_errors)
{
    expect_close(grid(30, "1,900", 1e-9), 400, 2e-18, 0.03);
    expect_close(grid(10, "1,100", 1e-150), 400, 2e-300, 0.03);
}
END_TEST

START_TEST(more_cuts_than_can_be_listed_are_still_found)
{
    double q = 1e-8, arc = -expm1(100 * log1p(-q)), other = -expm1(200 * log1p(-q));
    expect_close(generated(NETREL_TOPOLOGY_RING, 300, 0, NETREL_RULE_CONNECTED, "1,101", q), 3000,
                 arc * other, 0.08);
}
END_TEST

/* Few minimum cuts are found in time; the terminals' own links are nearly all that matters. */
START_TEST(a_very_dense_network_still_gets_its_cuts)
{
    expect_close(generated(NETREL_TOPOLOGY_COMPLETE, 300, 0, NETREL_RULE_CONNECTED, "1,2", 0.9), 8,
                 2 * pow(0.9, 299), 0.5);
}
END_TEST

START_TEST(other_rules_find_their_cuts)
{
    /* Two of the four links at either end, and 6 pairs of corners or 8 corners with a neighbour. */
    network flow = generated(NETREL_TOPOLOGY_GRID, 7, 7, NETREL_RULE_FLOW, "17,33", 1e-7);
    set_level(flow, 3);
    expect_close(flow, 500, 12e-14, 0.04);
    network clusters = generated(NETREL_TOPOLOGY_GRID, 7, 7, NETREL_RULE_CLUSTERS, NULL, 1e-7);
    set_level(clusters, 2);
    expect_close(clusters, 500, 14e-28, 0.04);
}
END_TEST

START_TEST(a_tiny_reliability_is_summed_on_its_own)
{
    network path = generated(NETREL_TOPOLOGY_PATH, 3001, 0, NETREL_RULE_CONNECTED, NULL, 0.01);
    netrel_estimate got = estimate_by(NETREL_METHOD_TURNIP, 100, path);
    expect_relative(got.reliability, pow(0.99, 3000), 0.05);
    expect_estimate(got.reliability, got.std_error, pow(0.99, 3000), 0.05 * pow(0.99, 3000));
    free_network(path);
}
END_TEST

START_TEST(a_blind_run_says_so_and_keeps_its_interval_wide)
{
    network made = generated(NETREL_TOPOLOGY_GRID, 14, 14, NETREL_RULE_LARGEST, NULL, 1e-4);
    set_level(made, 120);
    netrel_estimate got = estimate_by(NETREL_METHOD_TURNIP, 200, made);
    expect(was_warned("may have missed") && got.high > 1e-3);
    free_network(made);
    made = grid(20, "1,400", 0.8);
    got = estimate_by(NETREL_METHOD_TURNIP, 50, made);
    expect(got.std_error > 10 * got.reliability);
    expect(was_warned("few trajectories"));
    free_network(made);
}
END_TEST

START_TEST(an_underflow_ends_the_run_with_a_warning)
{
    network made = grid(4, "1,16", 1e-200);
    set_real(NETREL_OPTION_REL_ERROR, 0.01);
    netrel_estimate got = estimate_by(NETREL_METHOD_TURNIP, 0, made);
    expect(was_warned("1e-308") && got.high > 0 && got.stopped == NETREL_STOP_COMPLETE);
    free_network(made);
}
END_TEST

START_TEST(threads_change_nothing)
{
    network made = grid(6, "1,36", 1e-3);
    set_real(NETREL_OPTION_REL_ERROR, 0.01);
    expect_same_for_any_threads(NETREL_METHOD_TURNIP, 0, made);
    importances three = gradient_by(NETREL_METHOD_TURNIP, 1000, made);
    set_integer(NETREL_OPTION_THREADS, 1);
    importances one = gradient_by(NETREL_METHOD_TURNIP, 1000, made);
    for (int32_t i = 0; i < one.count; i++)
        expect(one.birnbaum[i] == three.birnbaum[i] && one.error[i] == three.error[i]);
    free_network(made);
}
END_TEST

static netrel_status compute_gradient(netrel_context *own, void *argument)
{
    const network *made = argument;
    netrel_gradient *gradient = NULL;
    netrel_context_set_integer(own, NETREL_OPTION_METHOD, NETREL_METHOD_TURNIP);
    netrel_context_set_integer(own, NETREL_OPTION_SAMPLES, 260);
    netrel_status status = netrel_gradient_compute(own, made->graph, made->criterion, 0, &gradient);
    netrel_gradient_free(gradient);
    return status;
}

START_TEST(it_survives_allocation_failures_and_cancels)
{
    const int32_t rules[] = {NETREL_RULE_CONNECTED, NETREL_RULE_FLOW};
    for (int32_t i = 0; i < LENGTH(rules); i++) {
        network made = generated(NETREL_TOPOLOGY_RING, 5, 0, rules[i], "1,3", 0.01);
        expect_ok(netrel_graph_set_probabilities(ctx, made.graph, NETREL_LINKS, &i, NULL,
                                                 &(double){0.99}, 1));
        expect_survives_allocation_failures(compute_gradient, &made);
        expect_survives_cancels(compute_gradient, &made);
        free_network(made);
    }
}
END_TEST

TESTS(the_road_gradient_matches_its_table, the_gradient_with_failing_nodes_matches_the_exact_one,
      large_sparse_networks_have_bounded_errors, more_cuts_than_can_be_listed_are_still_found,
      a_very_dense_network_still_gets_its_cuts, other_rules_find_their_cuts,
      a_tiny_reliability_is_summed_on_its_own, a_blind_run_says_so_and_keeps_its_interval_wide,
      an_underflow_ends_the_run_with_a_warning, threads_change_nothing,
      it_survives_allocation_failures_and_cancels)
