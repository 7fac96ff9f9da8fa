/* The importance measures, each against its definition by enumeration. */
#include "oracle.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static truth truth_with(problem made, int32_t i, bool up)
{
    made.p[i] = up;
    made.q[i] = !up;
    return oracle_solve(&made, 0);
}

static double measure_of(const netrel_gradient *gradient, int32_t measure, int32_t i)
{
    double values[64];
    expect_ok(netrel_gradient_get_measure(ctx, gradient, measure, values, LENGTH(values)));
    return values[i];
}

static void compare_measures(const problem *made, const netrel_gradient *gradient, int32_t i)
{
    truth now = oracle_solve(made, 0), up = truth_with(*made, i, true),
          down = truth_with(*made, i, false);
    double birnbaum = up.reliability - down.reliability, q = now.unreliability;
    const double wanted[] = {birnbaum,
                             0,
                             birnbaum * made->q[i] / q,
                             (q - up.unreliability) / q,
                             1 - down.reliability / now.reliability,
                             down.unreliability / q,
                             q / up.unreliability};
    for (int32_t measure = 0; measure < LENGTH(wanted); measure++) {
        double got = measure_of(gradient, measure, i);
        if (isnan(wanted[measure]))
            expect(isnan(got));
        else
            expect_within(got, wanted[measure], 1e-10 * (1 + fabs(wanted[measure])));
    }
}

START_TEST(each_measure_follows_its_definition)
{
    for (uint64_t seed = 0; seed < 60; seed++) {
        problem made = random_problem(seed, (wishes){.most = 8});
        netrel_gradient *gradient = NULL;
        expect_ok(netrel_gradient_compute(ctx, made.graph, made.criterion, 0, &gradient));
        for (int32_t i = 0; i < made.count; i++)
            compare_measures(&made, gradient, i);
        netrel_gradient_free(gradient);
        free_problem(&made);
    }
}
END_TEST

static void compare_joint(uint64_t seed)
{
    problem made = random_problem(seed, (wishes){.failing = NETREL_BOTH, .most = 9});
    int32_t last = made.count - 1;
    netrel_quantity joint = {.size = sizeof joint};
    expect_ok(netrel_gradient_compute_joint(ctx, made.graph, made.criterion, 0, made.component[0],
                                            made.component[last], &joint));
    double up = truth_with(made, 0, true).birnbaum[last],
           down = truth_with(made, 0, false).birnbaum[last];
    if (joint.exact)
        expect_within(joint.value, up - down, 1e-12);
    else
        expect_estimate(joint.value, joint.std_error, up - down,
                        sqrt(2) *
                            most_binomial_error(0.5, (double)joint.samples)); /* of two runs */
    free_problem(&made);
}

START_TEST(joint_importance_is_the_second_derivative)
{
    for (uint64_t seed = 0; seed < 100; seed++)
        compare_joint(seed);
    set_integer(NETREL_OPTION_METHOD, NETREL_METHOD_CRUDE);
    set_integer(NETREL_OPTION_SAMPLES, 20000);
    for (uint64_t seed = 0; seed < 20; seed++)
        compare_joint(seed);
}
END_TEST

START_TEST(the_road_gradient_matches_its_table)
{
    netrel_graph *graph = read_network("road-book.csv");
    netrel_criterion *criterion = criterion_for(graph, NETREL_RULE_CONNECTED, "1,10,12,18");
    netrel_gradient *gradient = NULL;
    expect_ok(netrel_gradient_compute(ctx, graph, criterion, 0, &gradient));
    FILE *table = fopen(network_path("road-book-gradient.tsv"), "r");
    char line[128];
    expect(table && fgets(line, sizeof line, table));
    for (int32_t link = 0; link < netrel_graph_count(graph, NETREL_LINKS); link++) {
        expect(fgets(line, sizeof line, table));
        expect_within(measure_of(gradient, NETREL_MEASURE_BIRNBAUM, link),
                      strtod(line + strcspn(line, "\t"), NULL), 1e-13);
    }
    fclose(table);
    netrel_gradient_free(gradient);
    netrel_criterion_free(criterion);
    netrel_graph_free(graph);
}
END_TEST

TESTS(each_measure_follows_its_definition, joint_importance_is_the_second_derivative,
      the_road_gradient_matches_its_table)
