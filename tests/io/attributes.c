/* What a caller can take from a file's attributes: probabilities, sources and lifetime laws. */
#include "reading.h"

#include <math.h>

static netrel_status derive_by_default(netrel_graph *graph, int32_t kind)
{
    return netrel_graph_derive_probabilities(ctx, graph, kind, NETREL_FORMULA_AUTO, NULL, NULL, 0);
}

START_TEST(mean_times_serve_only_where_there_is_no_probability)
{
    netrel_graph *graph = parsed("from,to,MTBF (days),mttr\na,b,3,24\n");
    netrel_context_clear_warnings(ctx);
    expect_ok(derive_by_default(graph, NETREL_NODES));
    expect(!nr_has_any_probability(&graph->nodes) && !netrel_context_warning(ctx, 0));
    expect_ok(derive_by_default(graph, NETREL_LINKS));
    expect_warning("links come from mtbf and mttr");
    expect(graph->links.q[0] == 0.25);
    set_every_q(graph, NETREL_LINKS, 0.5);
    expect_ok(derive_by_default(graph, NETREL_LINKS));
    expect(graph->links.q[0] == 0.5);
    expect_error(netrel_graph_derive_probabilities(ctx, graph, NETREL_LINKS, NETREL_FORMULA_AUTO,
                                                   NULL, &(double){1}, 1),
                 NETREL_ERROR_ARGUMENT, "operands");
    netrel_graph_free(graph);
}
END_TEST

START_TEST(a_name_stands_for_one_component_or_for_those_with_an_attribute)
{
    netrel_graph *graph = parsed("[JUNCTIONS]\ntanks 0\n[TANKS]\nt 5\n[RESERVOIRS]\nr "
                                 "5\n[PIPES]\n1 t tanks 70\n2 r t 0\n[END]\n");
    int32_t found[3], count = 0;
    expect_ok(netrel_graph_find_all(ctx, graph, NETREL_NODES, "Supply", found, 3, &count));
    expect(count == 2 && found[0] == 1 && found[1] == 2);
    expect_ok(netrel_graph_find_all(ctx, graph, NETREL_NODES, "tanks", found, 3, &count));
    expect(count == 1 && found[0] == 0);
    expect_ok(netrel_graph_find_all(ctx, graph, NETREL_LINKS, "length", found, 3, &count));
    expect(count == 1 && found[0] == 0);
    expect_ok(
        netrel_graph_set_attribute(ctx, graph, NETREL_NODES, "wells", (double[]){0, NAN, 0}, 3));
    expect_error(netrel_graph_find_all(ctx, graph, NETREL_NODES, "wells", found, 3, &count),
                 NETREL_ERROR_NOT_FOUND, "has no node with wells");
    expect_error(netrel_graph_find_all(ctx, graph, NETREL_NODES, "pumps", found, 3, &count),
                 NETREL_ERROR_NOT_FOUND, "\"pumps\"");
    expect_error(netrel_graph_find_all(ctx, graph, NETREL_NODES, "supply", found, 2, &count),
                 NETREL_ERROR_ARGUMENT, "indices");
    expect(count == 1 && found[0] == 0);
    netrel_graph_free(graph);
}
END_TEST

static const char mixed_laws[] = "from,to,rate,scale,shape,median,sigma,start\n"
                                 "a,b,0.5,,,,,\nb,c,,4,2,,,1\nc,d,,,,3,0.7,\nd,e,,,,,,\n";

START_TEST(laws_from_attributes_give_the_survival_of_a_series)
{
    netrel_graph *graph = parsed(mixed_laws);
    netrel_law laws[9];
    laws[0].size = laws[4].size = sizeof *laws;
    expect_ok(netrel_graph_get_laws(ctx, graph, NETREL_LINKS, laws, 4));
    expect_ok(netrel_graph_get_laws(ctx, graph, NETREL_NODES, laws + 4, 5));
    netrel_lifetime *lifetime = NULL;
    netrel_estimate estimate = {.size = sizeof estimate};
    expect_ok(netrel_lifetime_compute(ctx, graph, NULL, 0, laws, 9, &lifetime));
    expect_ok(netrel_lifetime_evaluate(ctx, lifetime, &(double){3}, 1, &estimate));
    expect_relative(estimate.reliability, exp(-1.5) * exp(-0.25) * 0.5, 1e-14);
    netrel_lifetime_free(lifetime);
    netrel_graph_free(graph);
}
END_TEST

START_TEST(faulty_laws_leave_the_array_as_it_was)
{
    static const char *const faults[][2] = {
        {"from,to,rate\na,b,1\nb,c,-1\n", "link 2: the rate is -1"},
        {"from,to,rate,median\na,b,1,\nb,c,1,2\n", "link 2 has the columns of two laws"}};
    for (int32_t i = 0; i < LENGTH(faults); i++) {
        netrel_graph *graph = parsed(faults[i][0]);
        netrel_law laws[2] = {{.size = sizeof *laws}};
        expect_error(netrel_graph_get_laws(ctx, graph, NETREL_LINKS, laws, 2),
                     NETREL_ERROR_ARGUMENT, faults[i][1]);
        expect(laws[0].family == NETREL_LAW_NONE);
        netrel_graph_free(graph);
    }
}
END_TEST

static netrel_status take_from_attributes(netrel_context *own, void *text)
{
    netrel_graph *graph = NULL;
    netrel_law law = {.size = sizeof law};
    int32_t link = 0, count = 0;
    netrel_status status =
        netrel_graph_parse(own, NULL, text, strlen(text), NETREL_FORMAT_AUTO, &graph);
    if (status == NETREL_OK)
        status = netrel_graph_get_laws(own, graph, NETREL_LINKS, &law, 1);
    if (status == NETREL_OK)
        status = netrel_graph_find_all(own, graph, NETREL_LINKS, "rate", &link, 1, &count);
    if (status == NETREL_OK)
        status = netrel_graph_derive_probabilities(own, graph, NETREL_LINKS, NETREL_FORMULA_AUTO,
                                                   NULL, NULL, 0);
    netrel_graph_free(graph);
    return status;
}

START_TEST(failed_allocations_give_a_status)
{
    expect_survives_allocation_failures(take_from_attributes,
                                        (char[]){"from,to,rate,mtbf,mttr\na,b,1,3,1\n"});
}
END_TEST

TESTS(mean_times_serve_only_where_there_is_no_probability,
      a_name_stands_for_one_component_or_for_those_with_an_attribute,
      laws_from_attributes_give_the_survival_of_a_series, faulty_laws_leave_the_array_as_it_was,
      failed_allocations_give_a_status)
