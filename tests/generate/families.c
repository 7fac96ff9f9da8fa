/* The generators against the example networks and the properties that define each family. */
#include "support.h"

#include "graph/graph.h"

#include <math.h>
#include <string.h>

static netrel_graph *generate(int32_t family, int32_t length, double first, double second)
{
    netrel_graph *graph = NULL;
    expect_ok(netrel_graph_generate(ctx, family, (double[]){first, second}, length, &graph));
    return graph;
}

static bool same_links(const netrel_graph *a, const netrel_graph *b)
{
    size_t bytes = (size_t)a->links.count * sizeof *a->from;
    return a->nodes.count == b->nodes.count && a->links.count == b->links.count &&
           memcmp(a->from, b->from, bytes) == 0 && memcmp(a->to, b->to, bytes) == 0;
}

static void expect_as_file(netrel_graph *graph, const char *name)
{
    netrel_graph *read = read_network(name);
    expect(same_links(graph, read));
    netrel_graph_free(read);
    netrel_graph_free(graph);
}

static int32_t links_between(const netrel_graph *graph, int32_t a, int32_t b)
{
    int32_t count = 0;
    for (int32_t i = 0; i < graph->links.count; i++)
        count += (graph->from[i] == a && graph->to[i] == b) ||
                 (graph->from[i] == b && graph->to[i] == a);
    return count;
}

static int32_t degree(const netrel_graph *graph, int32_t node)
{
    int32_t count = 0;
    for (int32_t i = 0; i < graph->links.count; i++)
        count += (graph->from[i] == node) + (graph->to[i] == node);
    return count;
}

/* Frees the graph. A negative `each` allows any degrees. */
static void expect_simple_connected(netrel_graph *graph, int32_t nodes, int32_t links, int32_t each)
{
    int32_t pieces = 0;
    expect_ok(netrel_graph_count_pieces(ctx, graph, &pieces));
    expect(graph->nodes.count == nodes && graph->links.count == links && pieces == 1);
    for (int32_t i = 0; i < links; i++)
        expect(graph->from[i] != graph->to[i] &&
               links_between(graph, graph->from[i], graph->to[i]) == 1);
    for (int32_t node = 0; each >= 0 && node < nodes; node++)
        expect(degree(graph, node) == each);
    netrel_graph_free(graph);
}

START_TEST(regular_families_match_the_example_networks)
{
    expect_as_file(generate(NETREL_TOPOLOGY_GRID, 1, 10, 0), "grid10.txt");
    expect_as_file(generate(NETREL_TOPOLOGY_HYPERCUBE, 1, 5, 0), "hypercube5.txt");
    expect_as_file(generate(NETREL_TOPOLOGY_DODECAHEDRON, 0, 0, 0), "dodecahedron.txt");
}
END_TEST

START_TEST(regular_families_have_their_sizes)
{
    expect_simple_connected(generate(NETREL_TOPOLOGY_GRID, 2, 3, 5), 15, 22, -1);
    expect_simple_connected(generate(NETREL_TOPOLOGY_GRID, 2, 4, 1), 4, 3, -1);
    expect_simple_connected(generate(NETREL_TOPOLOGY_HYPERCUBE, 1, 0, 0), 1, 0, 0);
    expect_simple_connected(generate(NETREL_TOPOLOGY_COMPLETE, 1, 7, 0), 7, 21, 6);
    expect_simple_connected(generate(NETREL_TOPOLOGY_PATH, 1, 6, 0), 6, 5, -1);
    expect_simple_connected(generate(NETREL_TOPOLOGY_RING, 1, 6, 0), 6, 6, 2);
}
END_TEST

START_TEST(preferential_attachment_has_exactly_the_links_asked_for)
{
    expect_simple_connected(generate(NETREL_TOPOLOGY_PREFERENTIAL, 2, 32, 80), 32, 80, -1);
    for (int32_t nodes = 1; nodes <= 9; nodes++)
        for (int32_t links = nodes - 1; 2 * links <= nodes * (nodes - 1); links++)
            expect_simple_connected(generate(NETREL_TOPOLOGY_PREFERENTIAL, 2, nodes, links), nodes,
                                    links, -1);
}
END_TEST

/* In the Barabasi-Albert tree two nodes in three are leaves; with uniform attachment, half. */
START_TEST(preferential_attachment_follows_degree)
{
    netrel_graph *graph = generate(NETREL_TOPOLOGY_PREFERENTIAL, 2, 3000, 2999);
    double leaves = 0;
    for (int32_t node = 0; node < 3000; node++)
        leaves += degree(graph, node) == 1;
    expect_within(leaves / 3000, 2.0 / 3, 5 * sqrt(1.0 / 9 / 3000));
    netrel_graph_free(graph);
}
END_TEST

START_TEST(geometric_graphs_link_exactly_the_near_pairs)
{
    const double radii[] = {0.01, 0.13, 0.5, 2};
    for (int32_t i = 0; i < LENGTH(radii); i++) {
        netrel_graph *graph = generate(NETREL_TOPOLOGY_GEOMETRIC, 2, 60, radii[i]);
        const double *x = nr_graph_attribute(graph, NETREL_NODES, "x");
        const double *y = nr_graph_attribute(graph, NETREL_NODES, "y");
        for (int32_t a = 0; a < 60; a++)
            for (int32_t b = 0; b < a; b++)
                expect(links_between(graph, a, b) == (hypot(x[a] - x[b], y[a] - y[b]) <= radii[i]));
        netrel_graph_free(graph);
    }
}
END_TEST

START_TEST(cubic_graphs_are_simple_and_connected)
{
    for (int32_t seed = 0; seed < 300; seed++) {
        int32_t nodes = 4 + 2 * (seed % 5);
        set_integer(NETREL_OPTION_SEED, (uint64_t)seed);
        expect_simple_connected(generate(NETREL_TOPOLOGY_CUBIC, 1, nodes, 0), nodes, 3 * nodes / 2,
                                3);
    }
}
END_TEST

START_TEST(random_families_follow_the_seed)
{
    netrel_graph *first = generate(NETREL_TOPOLOGY_PREFERENTIAL, 2, 32, 80);
    netrel_graph *again = generate(NETREL_TOPOLOGY_PREFERENTIAL, 2, 32, 80);
    set_integer(NETREL_OPTION_SEED, 2);
    netrel_graph *other = generate(NETREL_TOPOLOGY_PREFERENTIAL, 2, 32, 80);
    expect(same_links(first, again) && !same_links(first, other));
    netrel_graph_free(first);
    netrel_graph_free(again);
    netrel_graph_free(other);
}
END_TEST

START_TEST(bad_parameters_are_refused)
{
    static const struct {
        int32_t family, length;
        double parameters[2];
        netrel_status status;
        const char *words;
    } cases[] = {
        {0, 1, {3}, NETREL_ERROR_ARGUMENT, "no topology"},
        {10, 1, {3}, NETREL_ERROR_ARGUMENT, "no topology"},
        {NETREL_TOPOLOGY_GRID, 0, {0}, NETREL_ERROR_ARGUMENT, "takes rows"},
        {NETREL_TOPOLOGY_GRID, 1, {2.5}, NETREL_ERROR_ARGUMENT, "whole number"},
        {NETREL_TOPOLOGY_GRID, 1, {NAN}, NETREL_ERROR_ARGUMENT, "nan"},
        {NETREL_TOPOLOGY_GRID, 1, {1e5}, NETREL_ERROR_LIMIT, "limit"},
        {NETREL_TOPOLOGY_HYPERCUBE, 1, {5000}, NETREL_ERROR_LIMIT, "limit"},
        {NETREL_TOPOLOGY_PATH, 1, {1e12}, NETREL_ERROR_LIMIT, "limit"},
        {NETREL_TOPOLOGY_RING, 1, {2}, NETREL_ERROR_ARGUMENT, "at least 3"},
        {NETREL_TOPOLOGY_PREFERENTIAL, 2, {10, 2}, NETREL_ERROR_ARGUMENT, "at least 9"},
        {NETREL_TOPOLOGY_PREFERENTIAL, 2, {4, 7}, NETREL_ERROR_ARGUMENT, "pairs"},
        {NETREL_TOPOLOGY_GEOMETRIC, 2, {4, 0}, NETREL_ERROR_ARGUMENT, "radius"},
        {NETREL_TOPOLOGY_CUBIC, 1, {7}, NETREL_ERROR_ARGUMENT, "even"},
    };
    netrel_graph *graph = NULL;
    for (int32_t i = 0; i < LENGTH(cases); i++)
        expect_error(netrel_graph_generate(ctx, cases[i].family, cases[i].parameters,
                                           cases[i].length, &graph),
                     cases[i].status, cases[i].words);
    expect_error(netrel_graph_generate(ctx, NETREL_TOPOLOGY_PATH, NULL, 1, &graph),
                 NETREL_ERROR_ARGUMENT, "NULL");
    expect(!graph);
}
END_TEST

static netrel_status generate_random_families(netrel_context *own, void *argument)
{
    (void)argument;
    const double parameters[][2] = {{20, 40}, {20, 0.3}, {20}};
    netrel_status status = NETREL_OK;
    for (int32_t i = 0; i < 3 && status == NETREL_OK; i++) {
        netrel_graph *graph = NULL;
        status = netrel_graph_generate(own, NETREL_TOPOLOGY_PREFERENTIAL + i, parameters[i],
                                       i < 2 ? 2 : 1, &graph);
        netrel_graph_free(graph);
    }
    return status;
}

START_TEST(generating_survives_faults)
{
    expect_survives_allocation_failures(generate_random_families, NULL);
    expect_survives_cancels(generate_random_families, NULL);
}
END_TEST

TESTS(regular_families_match_the_example_networks, regular_families_have_their_sizes,
      preferential_attachment_has_exactly_the_links_asked_for,
      preferential_attachment_follows_degree, geometric_graphs_link_exactly_the_near_pairs,
      cubic_graphs_are_simple_and_connected, random_families_follow_the_seed,
      bad_parameters_are_refused, generating_survives_faults)
