/* Every consumer, exactly: against enumeration, closed forms and one sweep for each. */
#include "evaluate/service.h"
#include "service_oracle.h"

#include <math.h>

static void expect_service_matches(const service_problem *made)
{
    NR_SCRATCH_POOL pool = nr_pool_make(ctx);
    nr_model model;
    expect_ok(
        nr_model_at_level(ctx, &pool, made->network.graph, made->network.criterion, 0, &model));
    double rates[MAX_PARTS];
    for (int32_t i = 0; i < model.slots; i++)
        rates[i] = model.q[i] * model.p[i] * (1 + i % 3);
    nr_consumer_value consumers[MAX_CONSUMERS];
    nr_service_values values = {rates, consumers, .total = {.birnbaum = NULL}};
    expect_ok(nr_evaluate_service(nr_begin(ctx), &model, &values));
    service_truth want = oracle_service(made);
    expect(model.consumer_count == made->count && values.total.estimate.exact);
    expect_relative(values.total.estimate.unreliability, want.unreliability, 1e-12);
    expect_relative(values.total.estimate.reliability, want.reliability, 1e-12);
    for (int32_t c = 0; c < made->count; c++) {
        double frequency = 0;
        for (int32_t i = 0; i < model.slots; i++)
            frequency += rates[i] * want.consumer_birnbaum[c][i];
        expect_relative(consumers[c].chance.q, want.q[c], 1e-12);
        expect_relative(consumers[c].chance.p, want.p[c], 1e-12);
        expect_within(consumers[c].frequency, frequency, 1e-12 * (frequency + want.q[c]));
    }
}

static void expect_gradient_matches(const service_problem *made)
{
    netrel_gradient *gradient;
    double birnbaum[MAX_PARTS], worth[MAX_PARTS];
    expect_ok(
        netrel_gradient_compute(ctx, made->network.graph, made->network.criterion, 0, &gradient));
    expect_ok(
        netrel_gradient_get_measure(ctx, gradient, NETREL_MEASURE_BIRNBAUM, birnbaum, MAX_PARTS));
    expect_ok(netrel_gradient_get_measure(ctx, gradient, NETREL_MEASURE_REDUCTION_WORTH, worth,
                                          MAX_PARTS));
    service_truth want = oracle_service(made);
    for (int32_t i = 0; i < made->network.count; i++) {
        expect_within(birnbaum[i], want.birnbaum[i],
                      1e-12 * (want.birnbaum[i] + want.unreliability));
        if (want.q_if_up[i] > 0)
            expect_relative(worth[i], want.unreliability / want.q_if_up[i], 1e-11);
    }
    netrel_gradient_free(gradient);
}

START_TEST(consumers_and_gradients_agree_with_enumeration)
{
    for (uint64_t seed = 0; seed < 1600; seed++) {
        wishes wish = {.sources = seed % 4 > 0,
                       .one_way = seed % 3 > 0,
                       .extremes = seed % 5 == 0,
                       .most = seed % 16 == 1 ? 15 : 11,
                       .q = seed % 7 == 0 ? 1e-9 : 0};
        service_problem made = random_service(seed, wish);
        expect_service_matches(&made);
        expect_gradient_matches(&made);
        free_problem(&made.network);
    }
}
END_TEST

enum { MOST_CHECKED_NODES = 128 };

/* Cores too large to enumerate, held against the connectivity sweep with one terminal at a time. */
static void expect_each_consumer_matches(netrel_graph *graph, const int32_t *sources, int32_t count)
{
    NR_SCRATCH_POOL pool = nr_pool_make(ctx);
    netrel_criterion *service = criterion_for(graph, NETREL_RULE_SERVICE, NULL);
    netrel_criterion *single = criterion_for(graph, NETREL_RULE_CONNECTED, NULL);
    expect_ok(netrel_criterion_set_sources(ctx, service, sources, count));
    expect_ok(netrel_criterion_set_sources(ctx, single, sources, count));
    nr_model model;
    nr_consumer_value consumers[MOST_CHECKED_NODES];
    nr_service_values values = {.consumers = consumers};
    expect_ok(nr_model_at_level(ctx, &pool, graph, service, 0, &model));
    expect_ok(nr_evaluate_service(nr_begin(ctx), &model, &values));
    for (int32_t c = 0; c < model.consumer_count; c++) {
        netrel_estimate want = {.size = sizeof want};
        expect_ok(netrel_criterion_set_terminals(ctx, single, &model.consumers[c].node, 1));
        expect_ok(netrel_reliability_compute(ctx, graph, single, 0, &want));
        expect_relative(consumers[c].chance.q, want.unreliability, 1e-12);
    }
    netrel_criterion_free(service);
    netrel_criterion_free(single);
}

START_TEST(wide_cores_agree_with_one_sweep_for_each_consumer)
{
    set_integer(NETREL_OPTION_METHOD, NETREL_METHOD_EXACT);
    for (uint64_t seed = 0; seed < 12; seed++) {
        describe_case("seed %d", (int)seed);
        set_integer(NETREL_OPTION_SEED, seed);
        netrel_graph *graph = seed % 2 ? generate_network(NETREL_TOPOLOGY_GRID, 5)
                                       : generate_network(NETREL_TOPOLOGY_CUBIC, 26);
        uint8_t one_way[MOST_CHECKED_NODES];
        double q[MOST_CHECKED_NODES];
        uint64_t state = seed;
        int32_t links = netrel_graph_count(graph, NETREL_LINKS);
        for (int32_t link = 0; link < links; link++) {
            one_way[link] = seed % 3 > 0 && draw_below(&state, 8) == 0;
            q[link] = pow(10, -0.3 - 9 * draw_unit(&state));
        }
        expect_ok(netrel_graph_set_one_way(ctx, graph, one_way, links));
        expect_ok(netrel_graph_set_probabilities(ctx, graph, NETREL_LINKS, NULL, NULL, q, links));
        if (seed % 4 == 0)
            set_every_q(graph, NETREL_NODES, 1e-7);
        expect_each_consumer_matches(graph, (int32_t[]){3, 17}, 1 + (int32_t)(seed / 6));
        netrel_graph_free(graph);
    }
}
END_TEST

TESTS(consumers_and_gradients_agree_with_enumeration,
      wide_cores_agree_with_one_sweep_for_each_consumer)
