/* The cut engine on real networks: against the exact sweep where that can solve them, and against
 * independent sums over cuts where it cannot. */
#include "command.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_NODES = 1024 };

typedef struct fed_network {
    netrel_graph *graph;
    netrel_criterion *criterion;
} fed_network;

static fed_network read_fed(const char *file, const char *sources, double q)
{
    fed_network made;
    int32_t nodes[MOST_NODES], count;
    expect_ok(netrel_graph_read(ctx, corpus_path(file), NETREL_FORMAT_AUTO, &made.graph));

    set_every_q(made.graph, NETREL_LINKS, q);
    expect_ok(netrel_criterion_new(ctx, NETREL_RULE_SERVICE, &made.criterion));
    expect_ok(
        netrel_graph_find_all(ctx, made.graph, NETREL_NODES, sources, nodes, MOST_NODES, &count));
    expect_ok(netrel_criterion_set_sources(ctx, made.criterion, nodes, count));
    return made;
}

static netrel_service *service_by(fed_network network, int32_t method)
{
    netrel_service *service;
    set_integer(NETREL_OPTION_METHOD, (uint64_t)method);
    expect_ok(
        netrel_service_compute(ctx, network.graph, network.criterion, NULL, NULL, 0, &service));
    return service;
}

static netrel_consumer consumer_of(const netrel_service *service, int32_t index)
{
    netrel_consumer consumer = {.size = sizeof consumer};
    expect_ok(netrel_service_get_consumer(ctx, service, index, &consumer));
    return consumer;
}

/* One consumer in a hundred may miss the target. */
static void expect_cuts_match_sweep(const char *file, const char *sources, double q)
{
    describe_case("%s at q = %g", file, q);
    fed_network network = read_fed(file, sources, q);
    netrel_service *exact = service_by(network, NETREL_METHOD_EXACT),
                   *cuts = service_by(network, NETREL_METHOD_CUTS);
    int32_t count = netrel_service_count(exact), loose = 0, uncovered = 0;
    double by_node[MOST_NODES] = {0};
    for (int32_t i = 0; i < count; i++)
        by_node[consumer_of(exact, i).to] = consumer_of(exact, i).unreliability;
    for (int32_t i = 0; i < count; i++) {
        netrel_consumer got = consumer_of(cuts, i);
        double want = by_node[got.to];
        expect_relative(got.unreliability, want, 5 * 0.01);
        loose += got.std_error > 0.0101 * got.unreliability;
        uncovered += want < got.low * (1 - 1e-12) || want > got.high * (1 + 1e-12);
    }
    expect(loose <= count / 100 && uncovered <= 3 + count / 20);
    netrel_service_free(exact);
    netrel_service_free(cuts);
    netrel_criterion_free(network.criterion);
    netrel_graph_free(network.graph);
}

START_TEST(every_consumer_agrees_with_the_exact_sweep)
{
    set_real(NETREL_OPTION_REL_ERROR, 0.01);
    expect_cuts_match_sweep("epanet/ky4.inp", "supply", 0.01);
    expect_cuts_match_sweep("epanet/ky4.inp", "supply", 1e-7);
    expect_cuts_match_sweep("epanet/Net3.inp", "supply", 0.1);
    expect_cuts_match_sweep("sndlib/native/germany50.txt", "Berlin", 0.03);
}
END_TEST

typedef struct known_node {
    const char *name;
    double unreliability;
} known_node;

/* The sums over cuts are good to 0.05%. */
static void expect_known_values(const char *arguments, const char *file, double loss,
                                const known_node nodes[3])
{
    const char *json = output_of("netrel service '%s' %s --q 1e-4 --rel-error 3e-4 --json",
                                 corpus_path(file), arguments);
    expect(json_is(json, "method", "\"cuts\""));
    expect_relative(json_number(json, "loss"), loss, 5e-4);
    for (int i = 0; i < 3; i++) {
        const char *item = strstr(json, nodes[i].name);
        expect(item != NULL);
        expect_relative(strtod(strchr(strstr(item, "\"unreliability\""), ':') + 1, NULL),
                        nodes[i].unreliability, 5e-4);
    }
}

START_TEST(wide_networks_agree_with_sums_over_cuts)
{
    expect_known_values("--sources 2553", "power/western/power.gml", 0.25429,
                        (known_node[]){{"\"520\"", 2.00110e-8},
                                       {"\"394\"", 3.00090e-12},
                                       {"\"2534\"", 3.99960e-16}});
    expect_known_values(
        "--sources 5514 --undirected", "tntp/Philadelphia_net.tntp", 0.056620,
        (known_node[]){{"\"504\"", 1.0002e-8}, {"\"401\"", 1.0004e-12}, {"\"7046\"", 2.0006e-16}});
}
END_TEST

START_TEST(links_in_series_are_equally_important)
{
    const char *json =
        output_of("netrel importance '%s' --q 0.001 --terminals 100,2000,4000 --json",
                  corpus_path("power/western/power.gml"));
    double first = json_number(json, "components.1.birnbaum");
    expect_relative(first, 0.000998, 0.01);
    expect_relative(json_number(json, "components.2.birnbaum"), first, 1e-12);
    expect_relative(json_number(json, "components.3.birnbaum"), first, 1e-12);
}
END_TEST

CORPUS_TESTS(every_consumer_agrees_with_the_exact_sweep, wide_networks_agree_with_sums_over_cuts,
             links_in_series_are_equally_important)
