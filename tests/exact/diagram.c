/* The public diagram. */
#include "oracle.h"

#include <math.h>
#include <pthread.h>

enum { DODECAHEDRON_LINKS = 30, MOST_COMPONENTS = 128 };

static netrel_diagram *compile_network(const char *name, const char *terminals)
{
    netrel_graph *graph = read_network(name);
    netrel_criterion *criterion = criterion_for(graph, NETREL_RULE_CONNECTED, terminals);
    netrel_diagram *diagram = NULL;
    expect_ok(netrel_diagram_compile(ctx, graph, criterion, 0, &diagram));
    netrel_graph_free(graph);
    netrel_criterion_free(criterion);
    return diagram;
}

static void fill(double *values, double value)
{
    for (int32_t i = 0; i < MOST_COMPONENTS; i++)
        values[i] = value;
}

static double unreliability_at(const netrel_diagram *diagram, const double *q)
{
    netrel_estimate estimate = {.size = sizeof estimate};
    expect_ok(
        netrel_diagram_evaluate(ctx, diagram, NULL, q, netrel_diagram_count(diagram), &estimate));
    expect(estimate.exact && estimate.method == NETREL_METHOD_EXACT);
    return estimate.unreliability;
}

START_TEST(one_diagram_gives_the_dodecahedron_at_every_q)
{
    static const double cases[][2] = {{0.1, 2.879601253393281e-3},
                                      {1e-3, 2.006018089215433e-9},
                                      {1e-6, 2.000006000018e-18},
                                      {1e-15, 2.000000000000006e-45},
                                      {0, 0},
                                      {1, 1}};
    netrel_diagram *diagram = compile_network("dodecahedron.txt", "1,6");
    expect(netrel_diagram_count(diagram) == DODECAHEDRON_LINKS &&
           netrel_diagram_size(diagram) > 30);
    double q[MOST_COMPONENTS];
    for (int32_t i = 0; i < LENGTH(cases); i++) {
        fill(q, cases[i][0]);
        expect_relative(unreliability_at(diagram, q), cases[i][1], 1e-13);
    }
    netrel_diagram_free(diagram);
}
END_TEST

static void read_birnbaum(const netrel_diagram *diagram, const double *q, double tolerance,
                          double *birnbaum)
{
    netrel_gradient *gradient = NULL;
    expect_ok(netrel_diagram_differentiate(ctx, diagram, NULL, q, DODECAHEDRON_LINKS, tolerance,
                                           &gradient));
    expect_ok(netrel_gradient_get_measure(ctx, gradient, NETREL_MEASURE_BIRNBAUM, birnbaum,
                                          MOST_COMPONENTS));
    netrel_gradient_free(gradient);
}

/* At so small a q, a link's derivative is a whole multiple of a power of q: it counts the smallest
 * of the minimal cuts that hold the link. Those counts are read off at a q of 1e-4, where the
 * difference of two evaluations still has its digits. */
START_TEST(every_derivative_keeps_its_digits_at_a_tiny_q)
{
    netrel_diagram *diagram = compile_network("dodecahedron.txt", "1,6");
    double q[MOST_COMPONENTS], sharp[MOST_COMPONENTS], quick[MOST_COMPONENTS], least = 1;
    fill(q, 1e-15);
    read_birnbaum(diagram, q, 0, sharp);
    read_birnbaum(diagram, q, 1, quick);
    for (int32_t link = 0; link < DODECAHEDRON_LINKS; link++) {
        fill(q, 1e-4);
        q[link] = 1;
        double slope = unreliability_at(diagram, q);
        q[link] = 0;
        slope -= unreliability_at(diagram, q);
        double power = ceil(log(slope * 0.9) / log(1e-4) - 0.1),
               cuts = round(slope / pow(1e-4, power));
        expect_relative(sharp[link], cuts * pow(1e-15, power), 1e-12);
        expect(quick[link] >= 0);
        expect_within(quick[link], sharp[link], 3e-14 * (2e-45 + sharp[link]));
        least = fmin(least, sharp[link]);
    }
    expect(least < 1e-55);
    netrel_diagram_free(diagram);
}
END_TEST

START_TEST(components_and_levels_follow_the_graph_and_criterion)
{
    for (uint64_t seed = 0; seed < 60; seed++) {
        problem made = random_problem(
            seed, (wishes){.rule = NETREL_RULE_CLUSTERS, .most = 8, .extremes = true});
        truth right = oracle_solve(&made, made.levels - 1);
        netrel_diagram *diagram = NULL;
        netrel_estimate estimate = {.size = sizeof estimate};
        int32_t components[MAX_PARTS];
        double birnbaum[MAX_PARTS], worth[MAX_PARTS];
        netrel_gradient *gradient = NULL;
        expect_ok(
            netrel_diagram_compile(ctx, made.graph, made.criterion, made.levels - 1, &diagram));
        expect_ok(netrel_diagram_get_components(ctx, diagram, components, MAX_PARTS));
        expect_ok(netrel_diagram_differentiate(ctx, diagram, made.p, made.q, made.count, 1e-12,
                                               &gradient));
        expect_ok(netrel_gradient_get_estimate(ctx, gradient, &estimate));
        expect_ok(netrel_gradient_get_measure(ctx, gradient, NETREL_MEASURE_BIRNBAUM, birnbaum,
                                              MAX_PARTS));
        expect_ok(netrel_gradient_get_measure(ctx, gradient, NETREL_MEASURE_REDUCTION_WORTH, worth,
                                              MAX_PARTS));
        netrel_gradient_free(gradient);
        expect_relative(estimate.reliability, right.reliability, 1e-12);
        for (int32_t i = 0; i < made.count; i++) {
            expect(components[i] == made.component[i]);
            expect_relative(birnbaum[i], right.birnbaum[i], 1e-12);
            if (right.unreliability > 0)
                expect_relative(worth[i], right.unreliability / right.q_if_up[i], 1e-12);
        }
        netrel_diagram_free(diagram);
        free_problem(&made);
    }
}
END_TEST

static void *evaluate_often(void *diagram)
{
    netrel_context *own = NULL;
    netrel_estimate estimate = {.size = sizeof estimate};
    double q[MOST_COMPONENTS];
    fill(q, 0.1);
    expect_ok(netrel_context_new(NULL, &own));
    for (int32_t i = 0; i < 2000; i++) {
        expect_ok(netrel_diagram_evaluate(own, diagram, NULL, q, DODECAHEDRON_LINKS, &estimate));
        expect_relative(estimate.unreliability, 2.879601253393281e-3, 1e-13);
    }
    netrel_context_free(own);
    return NULL;
}

START_TEST(threads_may_share_a_diagram)
{
    netrel_diagram *diagram = compile_network("dodecahedron.txt", "1,6");
    pthread_t other;
    expect(pthread_create(&other, NULL, evaluate_often, diagram) == 0);
    evaluate_often(diagram);
    expect(pthread_join(other, NULL) == 0);
    netrel_diagram_free(diagram);
}
END_TEST

START_TEST(bad_arguments_are_refused)
{
    netrel_graph *graph = read_network("dodecahedron.txt");
    netrel_diagram *diagram = compile_network("dodecahedron.txt", NULL), *none = NULL;
    netrel_estimate estimate = {.size = sizeof estimate}, unsized = {0};
    double q[MOST_COMPONENTS];
    netrel_gradient *gradient = NULL;
    int32_t components[1];
    fill(q, 0.1);
    const netrel_status bad = NETREL_ERROR_ARGUMENT;
    expect_error(netrel_diagram_compile(ctx, NULL, NULL, 0, &none), bad, "NULL");
    expect_error(netrel_diagram_compile(ctx, graph, NULL, 1, &none), bad, "level 1");
    expect_error(netrel_diagram_get_components(ctx, diagram, components, 1), bad, "components");
    expect_error(netrel_diagram_evaluate(ctx, diagram, NULL, NULL, 30, &estimate), bad,
                 "probabilities");
    expect_error(netrel_diagram_evaluate(ctx, diagram, NULL, q, 29, &estimate), bad, "29");
    expect_error(netrel_diagram_evaluate(ctx, diagram, q, q, 30, &estimate), bad, "sum to 1");
    expect_error(netrel_diagram_evaluate(ctx, diagram, NULL, q, 30, &unsized), bad, "size");
    expect_error(netrel_diagram_differentiate(ctx, diagram, NULL, q, 30, NAN, &gradient), bad,
                 "tolerance");
    expect_error(netrel_diagram_differentiate(ctx, diagram, NULL, q, 30, 1, NULL), bad, "NULL");
    q[7] = NAN;
    expect_error(netrel_diagram_differentiate(ctx, diagram, NULL, q, 30, 1, &gradient), bad,
                 "entry 7");
    expect(!none && !gradient && netrel_diagram_count(NULL) == 0 && netrel_diagram_size(NULL) == 0);
    netrel_diagram_free(NULL);
    netrel_diagram_free(diagram);
    netrel_graph_free(graph);
}
END_TEST

static netrel_status use_diagram(netrel_context *own, void *graph)
{
    netrel_diagram *diagram = NULL;
    netrel_estimate estimate = {.size = sizeof estimate};
    netrel_gradient *gradient = NULL;
    double q[MOST_COMPONENTS];
    fill(q, 1e-9);
    netrel_status status = netrel_diagram_compile(own, graph, NULL, 0, &diagram);
    int32_t count = netrel_diagram_count(diagram);
    if (status == NETREL_OK)
        status = netrel_diagram_evaluate(own, diagram, NULL, q, count, &estimate);
    if (status == NETREL_OK)
        status = netrel_diagram_differentiate(own, diagram, NULL, q, count, 0, &gradient);
    netrel_gradient_free(gradient);
    netrel_diagram_free(diagram);
    return status;
}

START_TEST(it_survives_failing_allocations_and_cancels)
{
    netrel_graph *graph = read_network("dodecahedron.txt");
    expect_survives_allocation_failures(use_diagram, graph);
    netrel_graph_free(graph);
    expect_ok(netrel_graph_generate(ctx, NETREL_TOPOLOGY_GRID, &(double){8}, 1, &graph));
    expect_survives_cancels(use_diagram, graph);
    netrel_graph_free(graph);
}
END_TEST

TESTS(one_diagram_gives_the_dodecahedron_at_every_q, every_derivative_keeps_its_digits_at_a_tiny_q,
      components_and_levels_follow_the_graph_and_criterion, threads_may_share_a_diagram,
      bad_arguments_are_refused, it_survives_failing_allocations_and_cancels)
