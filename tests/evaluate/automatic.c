/* What auto does beyond the reach of the exact methods. */
#include "oracle.h"

#include <math.h>

/* `slack` is how far the closed form may be from the truth, relatively. */
static netrel_estimate expect_one_percent(netrel_graph *graph, const char *terminals, double q,
                                          double want, double slack)
{
    describe_case("q = %g", q);
    set_every_q(graph, NETREL_LINKS, q);
    netrel_criterion *criterion = criterion_for(graph, NETREL_RULE_CONNECTED, terminals);
    netrel_estimate got = {.size = sizeof got};
    set_real(NETREL_OPTION_REL_ERROR, 0.01); /* the default, but for its time limit */
    expect_ok(netrel_reliability_compute(ctx, graph, criterion, 0, &got));
    expect(!got.exact && got.std_error > 0 && got.std_error <= 0.01 * got.unreliability);
    expect_within(got.unreliability, want, 4.5 * got.std_error + slack * want);
    netrel_criterion_free(criterion);
    netrel_graph_free(graph);
    return got;
}

START_TEST(the_corners_of_a_large_grid_reach_one_percent)
{
    /* From 8 by 8 to 10 by 10 the value moves by 1.5e-5 of itself, and it converges fast. */
    netrel_estimate common = expect_one_percent(generate_network(NETREL_TOPOLOGY_GRID, 30), "1,900",
                                                0.1, 1 - 0.9756616231415576, 1e-5);
    expect(common.method == NETREL_METHOD_CRUDE);
    expect_one_percent(generate_network(NETREL_TOPOLOGY_GRID, 30), "1,900", 1e-3, 2e-6 + 4e-9,
                       1e-5);
    expect_one_percent(generate_network(NETREL_TOPOLOGY_GRID, 30), "1,900", 1e-6, 2e-12 + 4e-18,
                       1e-10);
}
END_TEST

START_TEST(dense_networks_reach_one_percent)
{
    expect_one_percent(generate_network(NETREL_TOPOLOGY_COMPLETE, 30), NULL, 0.5,
                       5.587935447692913e-8, 0);
    expect_one_percent(generate_network(NETREL_TOPOLOGY_HYPERCUBE, 6), NULL, 1e-3, 64e-18, 1e-10);
}
END_TEST

/* With no memory to spare nothing is solved exactly, so small problems go the way of large ones. */
static void compare_starved(wishes wish)
{
    set_integer(NETREL_OPTION_MEMORY_LIMIT, 1);
    set_real(NETREL_OPTION_REL_ERROR, 0.05);
    set_integer(NETREL_OPTION_SAMPLES, 20000);
    for (uint64_t seed = 0; seed < 30; seed++) {
        wish.q = seed % 2 ? 1e-4 : 0;
        problem made = random_problem(seed, wish);
        netrel_estimate got = {.size = sizeof got};
        expect_ok(netrel_reliability_compute(ctx, made.graph, made.criterion, 0, &got));
        double want = oracle_solve(&made, 0).unreliability;
        expect_estimate(got.unreliability, got.std_error, want,
                        got.exact ? 0 : most_binomial_error(want, (double)got.samples));
        expect(got.lower_bound <= want * (1 + 1e-12) && want <= got.upper_bound * (1 + 1e-12));
        free_problem(&made);
    }
}

START_TEST(every_rule_falls_back_to_sampling)
{
    for (int32_t rule = NETREL_RULE_CONNECTED; rule <= NETREL_RULE_FUNCTION; rule++)
        compare_starved((wishes){.rule = rule});
    compare_starved((wishes){.one_way = true, .sources = true});
}
END_TEST

/* K9 with a ring of four hung from it, and a path of two from that. */
static netrel_graph *core_with_fringe(void)
{
    int32_t from[42] = {8, 9, 10, 11, 10, 12}, to[42] = {9, 10, 11, 8, 12, 13}, links = 6;
    for (int32_t a = 0; a < 9; a++)
        for (int32_t b = 0; b < a; b++, links++)
            from[links] = a, to[links] = b;
    netrel_graph *graph = NULL;
    expect_ok(netrel_graph_new(ctx, 14, from, to, links, &graph));
    set_every_q(graph, NETREL_LINKS, 0.5);
    set_every_q(graph, NETREL_NODES, 0.1);
    return graph;
}

static netrel_estimate measures_of(const netrel_graph *graph, const netrel_criterion *criterion,
                                   double values[3][56])
{
    static const int32_t measures[] = {NETREL_MEASURE_BIRNBAUM, NETREL_MEASURE_STD_ERROR,
                                       NETREL_MEASURE_REDUCTION_WORTH};
    netrel_gradient *gradient = NULL;
    netrel_estimate estimate = {.size = sizeof estimate};
    expect_ok(netrel_gradient_compute(ctx, graph, criterion, 0, &gradient));
    for (int i = 0; i < 3; i++)
        expect_ok(netrel_gradient_get_measure(ctx, gradient, measures[i], values[i], 56));
    expect_ok(netrel_gradient_get_estimate(ctx, gradient, &estimate));
    netrel_gradient_free(gradient);
    return estimate;
}

START_TEST(only_the_core_of_a_gradient_is_sampled)
{
    netrel_graph *graph = core_with_fringe();
    netrel_criterion *criterion = criterion_for(graph, NETREL_RULE_CONNECTED, "1,2,14");
    double want[3][56], got[3][56];
    netrel_estimate exact = measures_of(graph, criterion, want);
    set_integer(NETREL_OPTION_MEMORY_LIMIT, 100000);
    set_integer(NETREL_OPTION_SAMPLES, 100000);
    netrel_estimate sampled = measures_of(graph, criterion, got);
    expect(exact.exact && !sampled.exact);
    expect_estimate(sampled.reliability, sampled.std_error, exact.reliability,
                    most_binomial_error(exact.reliability, 100000));
    for (int i = 0; i < 56; i++) {
        expect_estimate(got[0][i], got[1][i], want[0][i], most_binomial_error(want[0][i], 100000));
        expect_within(got[2][i], want[2][i], 4.5 * sampled.std_error);
    }
    /* A bridge's share of the reliability does not depend on the core, and so is exact. */
    expect_relative(got[0][5] * 0.5, sampled.reliability, 1e-12);
    netrel_criterion_free(criterion);
    netrel_graph_free(graph);
}
END_TEST

START_TEST(a_method_that_cannot_serve_names_one_that_can)
{
    problem made =
        random_problem(3, (wishes){.rule = NETREL_RULE_LARGEST, .failing = NETREL_LINKS});
    netrel_estimate got = {.size = sizeof got};
    netrel_gradient *gradient = NULL;
    netrel_graph *road = read_network("road-book.csv");
    expect_ok(netrel_criterion_set_levels(ctx, made.criterion, &(double){20}, 1));
    set_integer(NETREL_OPTION_METHOD, NETREL_METHOD_SWEEP);
    expect_error(netrel_reliability_compute(ctx, road, made.criterion, 0, &got),
                 NETREL_ERROR_UNSUPPORTED, "use the method turnip");
    expect_error(netrel_gradient_compute(ctx, road, NULL, 0, &gradient), NETREL_ERROR_UNSUPPORTED,
                 "use auto");
    netrel_graph_free(road);
    free_problem(&made);
}
END_TEST

TESTS(the_corners_of_a_large_grid_reach_one_percent, dense_networks_reach_one_percent,
      every_rule_falls_back_to_sampling, only_the_core_of_a_gradient_is_sampled,
      a_method_that_cannot_serve_names_one_that_can)
