/* Diagrams of real networks, which get no reductions. */
#include "support.h"

START_TEST(real_networks_have_small_and_right_diagrams)
{
    static const struct {
        const char *name;
        double unreliability;
    } cases[] = {{"zoo/gml/Cogentco.gml", 0.27830422720139},
                 {"zoo/gml/Kdl.gml", 0.58007246773363},
                 {"epanet/ky4.inp", 0.97706893375488}};
    static double q[2000];
    for (int32_t i = 0; i < LENGTH(q); i++)
        q[i] = 0.01;
    netrel_criterion *two_way = NULL;
    expect_ok(netrel_criterion_new(ctx, NETREL_RULE_CONNECTED, &two_way));
    expect_ok(netrel_criterion_set_flags(ctx, two_way, NETREL_UNDIRECTED));
    for (int32_t i = 0; i < LENGTH(cases); i++) {
        netrel_graph *graph = NULL;
        netrel_diagram *diagram = NULL;
        netrel_estimate estimate = {.size = sizeof estimate};
        expect_ok(netrel_graph_read(ctx, corpus_path(cases[i].name), NETREL_FORMAT_AUTO, &graph));
        expect_ok(netrel_diagram_compile(ctx, graph, two_way, 0, &diagram));
        expect(netrel_diagram_size(diagram) < 1000000);
        expect_ok(netrel_diagram_evaluate(ctx, diagram, NULL, q, netrel_diagram_count(diagram),
                                          &estimate));
        expect_relative(estimate.unreliability, cases[i].unreliability, 1e-12);
        netrel_diagram_free(diagram);
        netrel_graph_free(graph);
    }
    netrel_criterion_free(two_way);
}
END_TEST

CORPUS_TESTS(real_networks_have_small_and_right_diagrams)
