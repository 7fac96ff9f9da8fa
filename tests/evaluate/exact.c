/* Exact reliability and gradients through the public API, against enumeration and reference values.
 */
#include "oracle.h"

#include <math.h>

static netrel_estimate reliability_of(const netrel_graph *graph, const netrel_criterion *criterion,
                                      int32_t level)
{
    netrel_estimate estimate = {.size = sizeof estimate};
    expect_ok(netrel_reliability_compute(ctx, graph, criterion, level, &estimate));
    expect(estimate.exact && estimate.std_error == 0 && estimate.stopped == NETREL_STOP_COMPLETE);
    return estimate;
}

static void compare_gradient(const problem *made, int32_t level, const truth *want)
{
    netrel_gradient *gradient = NULL;
    int32_t components[MAX_PARTS];
    double birnbaum[MAX_PARTS], worth[MAX_PARTS];
    expect_ok(netrel_gradient_compute(ctx, made->graph, made->criterion, level, &gradient));
    expect(netrel_gradient_count(gradient) == made->count);
    expect_ok(netrel_gradient_get_components(ctx, gradient, components, MAX_PARTS));
    expect_ok(
        netrel_gradient_get_measure(ctx, gradient, NETREL_MEASURE_BIRNBAUM, birnbaum, MAX_PARTS));
    expect_ok(netrel_gradient_get_measure(ctx, gradient, NETREL_MEASURE_REDUCTION_WORTH, worth,
                                          MAX_PARTS));
    for (int32_t i = 0; i < made->count; i++) {
        expect(components[i] == made->component[i]);
        expect_relative(birnbaum[i], want->birnbaum[i], 1e-11);
        if (want->unreliability > 0)
            expect_relative(worth[i], want->unreliability / want->q_if_up[i], 1e-11);
    }
    netrel_gradient_free(gradient);
}

static void compare_problems(wishes wish, uint64_t count)
{
    wish.most = 10;
    for (uint64_t seed = 0; seed < count; seed++) {
        wish.extremes = seed % 2;
        problem made = random_problem(seed, wish);
        for (int32_t level = 0; level < made.levels; level++) {
            truth want = oracle_solve(&made, level);
            netrel_estimate got = reliability_of(made.graph, made.criterion, level);
            expect_relative(got.reliability, want.reliability, 1e-12);
            expect_relative(got.unreliability, want.unreliability, 1e-12);
            compare_gradient(&made, level, &want);
        }
        free_problem(&made);
    }
}

START_TEST(every_rule_agrees_with_enumeration)
{
    for (int32_t rule = NETREL_RULE_CONNECTED; rule <= NETREL_RULE_FUNCTION; rule++)
        compare_problems((wishes){.rule = rule}, rule == NETREL_RULE_CONNECTED ? 400 : 100);
    compare_problems((wishes){.sources = true}, 200);
    compare_problems((wishes){.one_way = true}, 200);
    compare_problems((wishes){.one_way = true, .sources = true}, 200);
    compare_problems((wishes){.rule = NETREL_RULE_FLOW, .one_way = true}, 60);
}
END_TEST

static netrel_estimate solve(netrel_graph *graph, const char *terminals, double q)
{
    if (q > 0)
        set_every_q(graph, NETREL_LINKS, q);
    netrel_criterion *criterion = criterion_for(graph, NETREL_RULE_CONNECTED, terminals);
    netrel_estimate estimate = reliability_of(graph, criterion, 0);
    netrel_criterion_free(criterion);
    netrel_graph_free(graph);
    return estimate;
}

START_TEST(the_papers_networks_match_their_reference_values)
{
    static const struct {
        const char *file, *terminals;
        double q, reliability;
    } cases[] = {
        {"road.txt", "1,10,12,18", 0.3, 0.4747084916513},
        {"road-book.csv", "1,10,12,18", 0, 0.5006149046473},
        {"road-paper.csv", "1,10,12,18", 0, 0.4685092969284},
        {"modified-dodecahedron.csv", "1,17,18", 0, 0.7750047621140},
        {"istanbul.csv", "14,20", 0, 0.4611220384882},
        {"istanbul.csv", "14,7", 0, 0.3265831175865},
        {"istanbul.csv", "12,18", 0, 0.3870005541263},
        {"istanbul.csv", "9,7", 0, 0.6969402003914},
        {"istanbul.csv", "4,8", 0, 0.6705661041229},
    };
    for (int32_t i = 0; i < LENGTH(cases); i++)
        expect_within(
            solve(read_network(cases[i].file), cases[i].terminals, cases[i].q).reliability,
            cases[i].reliability, 1e-13);
}
END_TEST

START_TEST(rare_failures_keep_twelve_digits)
{
    static const double cases[][2] = {{0.1, 2.879601253393281e-3},
                                      {1e-3, 2.006018089215433e-9},
                                      {1e-6, 2.000006000018e-18},
                                      {1e-15, 2.000000000000006e-45}};
    for (int32_t i = 0; i < LENGTH(cases); i++)
        expect_relative(solve(read_network("dodecahedron.txt"), "1,6", cases[i][0]).unreliability,
                        cases[i][1], 1e-12);
}
END_TEST

START_TEST(grids_and_complete_graphs_match_their_reference_values)
{
    expect_within(solve(generate_network(NETREL_TOPOLOGY_GRID, 8), NULL, 0.1).reliability,
                  0.9250282165299385, 1e-13);
    expect_within(solve(generate_network(NETREL_TOPOLOGY_GRID, 10), NULL, 0.1).reliability,
                  0.9143210467948011, 1e-13);
    expect_within(solve(generate_network(NETREL_TOPOLOGY_GRID, 12), NULL, 0.1).reliability,
                  0.9030027351374212, 1e-13);
    expect_within(solve(generate_network(NETREL_TOPOLOGY_GRID, 6), "1,36", 0.1).reliability,
                  0.9756449952851631, 1e-13);
    expect_within(solve(generate_network(NETREL_TOPOLOGY_GRID, 8), "1,64", 0.1).reliability,
                  0.9756612644820716, 1e-13);
    expect_within(solve(generate_network(NETREL_TOPOLOGY_GRID, 10), "1,100", 0.1).reliability,
                  0.9756616231415576, 1e-13);
    expect_relative(solve(generate_network(NETREL_TOPOLOGY_COMPLETE, 12), NULL, 0.1).unreliability,
                    1.200000005280002e-10, 1e-12);
}
END_TEST

START_TEST(cluster_levels_match_their_reference_values)
{
    netrel_graph *graph = read_network("road.txt");
    set_every_q(graph, NETREL_LINKS, 0.2);
    netrel_criterion *criterion = criterion_for(graph, NETREL_RULE_CLUSTERS, "1,10,12,18");
    expect_ok(netrel_criterion_set_levels(ctx, criterion, (double[]){1, 2, 3}, 3));
    expect_within(reliability_of(graph, criterion, 0).reliability, 0.816795583588, 1e-12);
    expect_within(reliability_of(graph, criterion, 1).reliability, 0.816795583588 + 0.160192565889,
                  1e-12);
    expect_within(reliability_of(graph, criterion, 2).unreliability, 0.001617403598, 1e-12);
    netrel_criterion_free(criterion);
    netrel_graph_free(graph);
}
END_TEST

TESTS(every_rule_agrees_with_enumeration, the_papers_networks_match_their_reference_values,
      rare_failures_keep_twelve_digits, grids_and_complete_graphs_match_their_reference_values,
      cluster_levels_match_their_reference_values)
