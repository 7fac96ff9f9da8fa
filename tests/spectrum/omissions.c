/* A spectrum warns when it leaves out components that have probabilities. */
#include "support.h"

#include <string.h>

/* Links and nodes fail with 0.1; the terminals are 1 and 4. */
static netrel_graph *bridge(void)
{
    netrel_graph *graph = NULL;
    expect_ok(netrel_graph_new(ctx, 4, (int32_t[]){0, 0, 1, 1, 2}, (int32_t[]){1, 2, 2, 3, 3}, 5,
                               &graph));
    set_every_q(graph, NETREL_LINKS, 0.1);
    set_every_q(graph, NETREL_NODES, 0.1);
    return graph;
}

/* NULL expects no warning. */
static void take_warning(const char *words)
{
    const char *warning = netrel_context_warning(ctx, 0);
    expect(words ? warning && strstr(warning, words) : !warning);
    netrel_context_clear_warnings(ctx);
}

static double by_spectrum(const netrel_graph *graph, const netrel_criterion *criterion)
{
    netrel_spectrum *spectrum = NULL;
    netrel_estimate estimate = {.size = sizeof estimate};
    expect_ok(netrel_spectrum_compute(ctx, graph, criterion, 0, &spectrum));
    expect_ok(netrel_spectrum_evaluate(ctx, spectrum, 0, NULL, &(double){0.1}, &estimate));
    netrel_spectrum_free(spectrum);
    return estimate.unreliability;
}

START_TEST(the_spectrum_warns_just_where_it_differs_from_the_reliability)
{
    double p = 0.9, of_links = p * p * (2 + p * (2 + p * (2 * p - 5)));
    double of_both = p * p * (p * p * of_links + 2 * p * (1 - p) * p * p);
    netrel_graph *graph = bridge();
    netrel_criterion *criterion = criterion_for(graph, NETREL_RULE_CONNECTED, "1,4");
    netrel_estimate estimate = {.size = sizeof estimate};
    expect_ok(netrel_reliability_compute(ctx, graph, criterion, 0, &estimate));
    expect_relative(estimate.reliability, of_both, 1e-14);
    expect_relative(by_spectrum(graph, criterion), 1 - of_links, 1e-13);
    take_warning("the nodes have probabilities, but are left out of the spectrum");
    expect_ok(netrel_criterion_set_flags(ctx, criterion, NETREL_FAIL_NODES));
    by_spectrum(graph, criterion);
    take_warning("the links have probabilities");
    expect_ok(netrel_criterion_set_flags(ctx, criterion, NETREL_FAIL_LINKS | NETREL_FAIL_NODES));
    expect_relative(by_spectrum(graph, criterion), 1 - of_both, 1e-13);
    take_warning(NULL);
    netrel_criterion_free(criterion);
    netrel_graph_free(graph);
}
END_TEST

START_TEST(every_kind_of_spectrum_warns)
{
    netrel_graph *graph = bridge();
    netrel_importance_spectrum *importance = NULL;
    netrel_ternary *ternary = NULL;
    netrel_spectrum *shard = NULL, *extended = NULL;
    expect_ok(netrel_importance_spectrum_compute(ctx, graph, NULL, 0, NULL, 0, &importance));
    take_warning("left out");
    expect_ok(netrel_ternary_compute(ctx, graph, NULL, 0, NULL, 0, &ternary));
    take_warning("left out");
    set_integer(NETREL_OPTION_SAMPLES, 1000);
    expect_ok(netrel_spectrum_compute_shard(ctx, graph, NULL, 0, 0, 1, &shard));
    take_warning("left out");
    expect_ok(netrel_spectrum_extend(ctx, shard, graph, NULL, &extended));
    take_warning("left out");
    netrel_spectrum_free(extended);
    netrel_spectrum_free(shard);
    netrel_ternary_free(ternary);
    netrel_importance_spectrum_free(importance);
    netrel_graph_free(graph);
}
END_TEST

START_TEST(a_lifetime_warns_once_and_not_of_its_spectrum)
{
    netrel_graph *graph = bridge();
    netrel_law law = {.size = sizeof law, .family = NETREL_LAW_EXPONENTIAL, .scale = 1};
    netrel_lifetime *lifetime = NULL;
    set_integer(NETREL_OPTION_METHOD, NETREL_METHOD_SPECTRUM);
    set_integer(NETREL_OPTION_SAMPLES, 1000);
    expect_ok(netrel_lifetime_compute(ctx, graph, NULL, 0, &law, 1, &lifetime));
    expect(netrel_context_warning(ctx, 1) == NULL);
    take_warning("is not used");
    netrel_lifetime_free(lifetime);
    netrel_graph_free(graph);
}
END_TEST

TESTS(the_spectrum_warns_just_where_it_differs_from_the_reliability, every_kind_of_spectrum_warns,
      a_lifetime_warns_once_and_not_of_its_spectrum)
