/* Exact values, gradients, frequencies and plans with groups, against enumeration. */
#include "cases.h"

static void expect_values_and_gradient(const service_problem *made)
{
    const problem *network = &made->network;
    service_truth want = grouped_truth(made);
    netrel_estimate got = {.size = sizeof got};
    expect_ok(netrel_reliability_compute(ctx, network->graph, network->criterion, 0, &got));
    expect(got.exact);
    expect_relative(got.unreliability, want.unreliability, 1e-12);
    expect_relative(got.reliability, want.reliability, 1e-12);
    netrel_gradient *gradient;
    int32_t components[MAX_PARTS];
    double birnbaum[MAX_PARTS];
    expect_ok(netrel_gradient_compute(ctx, network->graph, network->criterion, 0, &gradient));
    expect(netrel_gradient_count(gradient) == network->count);
    expect_ok(netrel_gradient_get_components(ctx, gradient, components, MAX_PARTS));
    expect_ok(
        netrel_gradient_get_measure(ctx, gradient, NETREL_MEASURE_BIRNBAUM, birnbaum, MAX_PARTS));
    for (int32_t i = 0; i < network->count; i++) {
        expect(components[i] == network->component[i]);
        expect_within(birnbaum[i], want.birnbaum[i],
                      1e-12 * (want.birnbaum[i] + want.unreliability));
    }
    netrel_gradient_free(gradient);
}

START_TEST(values_and_gradients_agree_with_enumeration)
{
    for (uint64_t seed = 0; seed < 2500; seed++) {
        wishes wish = {
            .most = seed % 11 ? 7 : 10, .extremes = seed % 13 < 3, .q = seed % 17 < 2 ? 1e-7 : 0};
        service_problem made = random_grouped(seed, wish);
        expect_values_and_gradient(&made);
        free_problem(&made.network);
    }
}
END_TEST

START_TEST(consumers_and_their_frequencies_agree_with_enumeration)
{
    for (uint64_t seed = 1; seed < 2000; seed += 2) {
        service_problem made = random_grouped(seed, (wishes){.most = 8});
        service_truth want = oracle_service(&made);
        repair_times times = repair_times_of(&made.network);
        netrel_service *service;
        expect_ok(netrel_service_compute(ctx, made.network.graph, made.network.criterion,
                                         times.mtbf, times.mttr, times.rows, &service));
        for (int32_t i = 0; i < made.count; i++) {
            netrel_consumer got;
            int32_t c = fetch_consumer(&made, service, i, &got);
            expect(got.exact);
            expect_relative(got.unreliability, want.q[c], 1e-12);
            expect_within(got.frequency,
                          weighted_sum(times.cycles, want.consumer_birnbaum[c], made.network.count),
                          1e-12);
        }
        netrel_service_free(service);
        free_problem(&made.network);
    }
}
END_TEST

static double cost_of_slot(int32_t slot)
{
    return 1 + slot % 2;
}

/* Reinforcing divides q by ten. */
static double best_by_enumeration(const service_problem *made, double budget)
{
    double best = 1;
    for (uint32_t set = 0; set < 1U << made->network.count; set++) {
        service_problem tried = *made;
        double cost = 0;
        for (int32_t i = 0; i < made->network.count; i++)
            if (set >> i & 1) {
                cost += cost_of_slot(i);
                tried.network.p[i] = 1 - (tried.network.q[i] /= 10);
            }
        if (cost <= budget)
            best = fmin(best, grouped_truth(&tried).unreliability);
    }
    return best;
}

static netrel_plan *plan_within(const problem *made, double budget)
{
    netrel_design *design;
    netrel_plan *plan;
    expect_ok(netrel_design_new(ctx, made->graph, made->criterion, 0, &design));
    for (int32_t i = 0; i < made->count; i++) {
        int32_t c = made->component[i], node = c - made->links, group = node - made->nodes;
        int32_t kind = node < 0 ? NETREL_LINKS : group < 0 ? NETREL_NODES : NETREL_GROUPS;
        int32_t index = node < 0 ? c : group < 0 ? node : group;
        expect_ok(netrel_design_set_candidates(ctx, design, kind, &index,
                                               &(double){cost_of_slot(i)}, NULL,
                                               &(double){made->q[i] / 10}, 1));
    }
    expect_ok(netrel_plan_compute(ctx, design, NETREL_GOAL_BUDGET, budget, &plan));
    netrel_design_free(design);
    return plan;
}

START_TEST(plans_are_the_best_of_all_and_apply_to_groups)
{
    for (uint64_t seed = 0; seed < 120; seed++) {
        service_problem made = random_grouped(seed, (wishes){.most = 5});
        netrel_plan *plan = plan_within(&made.network, 3);
        netrel_plan_summary summary = {.size = sizeof summary};
        netrel_estimate applied = {.size = sizeof applied};
        netrel_graph *after;
        expect_ok(netrel_plan_get_summary(ctx, plan, &summary));
        expect(summary.optimal && summary.cost <= 3);
        expect_ok(netrel_plan_apply(ctx, plan, made.network.graph, &after));
        expect_ok(netrel_reliability_compute(ctx, after, made.network.criterion, 0, &applied));
        expect_relative(applied.unreliability, best_by_enumeration(&made, 3), 1e-9);
        netrel_graph_free(after);
        netrel_plan_free(plan);
        free_problem(&made.network);
    }
}
END_TEST

enum { SPARSE_NODES = 40, SPARSE_LINKS = 48, SPARSE_GROUPS = 12, SPARSE_MEMBERS = 40 };

/* A tree with a few more links has many blocks, and groups that span them. */
static netrel_graph *sparse_grouped_network(uint64_t state)
{
    int32_t from[SPARSE_LINKS], to[SPARSE_LINKS], groups[SPARSE_MEMBERS], members[SPARSE_MEMBERS];
    for (int32_t link = 0; link < SPARSE_LINKS; link++) {
        to[link] = link + 1 < SPARSE_NODES ? link + 1 : 1 + draw_below(&state, SPARSE_NODES - 1);
        from[link] = to[link] - 1 - draw_below(&state, to[link] < 5 ? to[link] : 5);
    }
    for (int32_t i = 0; i < SPARSE_MEMBERS; i++) {
        groups[i] = draw_below(&state, SPARSE_GROUPS);
        members[i] = draw_below(&state, SPARSE_LINKS + SPARSE_NODES);
    }
    netrel_graph *graph;
    expect_ok(netrel_graph_new(ctx, SPARSE_NODES, from, to, SPARSE_LINKS, &graph));
    expect_ok(netrel_graph_set_groups(ctx, graph, SPARSE_GROUPS, groups, members, SPARSE_MEMBERS));
    set_every_q(graph, NETREL_LINKS, 0.02);
    set_every_q(graph, NETREL_GROUPS, 0.05);
    return graph;
}

/* The tape and the diagram carry groups in different ways, and share no code for it. */
START_TEST(consumers_of_many_blocks_agree_with_a_diagram_for_each)
{
    set_integer(NETREL_OPTION_METHOD, NETREL_METHOD_EXACT);
    for (uint64_t seed = 0; seed < 25; seed++) {
        describe_case("seed %d", (int)seed);
        netrel_graph *graph = sparse_grouped_network(seed);
        netrel_criterion *every = criterion_for(graph, NETREL_RULE_SERVICE, NULL);
        netrel_criterion *one = criterion_for(graph, NETREL_RULE_CONNECTED, NULL);
        netrel_service *service;
        expect_ok(
            netrel_criterion_set_sources(ctx, every, (int32_t[]){0, 7}, 1 + (int32_t)(seed % 2)));
        expect_ok(
            netrel_criterion_set_sources(ctx, one, (int32_t[]){0, 7}, 1 + (int32_t)(seed % 2)));
        expect_ok(netrel_service_compute(ctx, graph, every, NULL, NULL, 0, &service));
        for (int32_t i = 0; i < netrel_service_count(service); i++) {
            netrel_consumer got = {.size = sizeof got};
            netrel_estimate want = {.size = sizeof want};
            expect_ok(netrel_service_get_consumer(ctx, service, i, &got));
            expect_ok(netrel_criterion_set_terminals(ctx, one, &got.to, 1));
            expect_ok(netrel_reliability_compute(ctx, graph, one, 0, &want));
            expect_relative(got.unreliability, want.unreliability, 1e-12);
        }
        netrel_service_free(service);
        netrel_criterion_free(every);
        netrel_criterion_free(one);
        netrel_graph_free(graph);
    }
}
END_TEST

enum { DUCTS = 60 };

/* Two routes from node 0 to node 1 share a duct at every step. Route by route, all the ducts would
 * be open at once. */
START_TEST(the_order_keeps_the_members_of_groups_close)
{
    int32_t from[2 * DUCTS], to[2 * DUCTS], groups[2 * DUCTS], members[2 * DUCTS];
    for (int32_t link = 0; link < 2 * DUCTS; link++) {
        int32_t inner = 2 + link - link / DUCTS;
        groups[members[link] = link] = link % DUCTS;
        from[link] = link % DUCTS == 0 ? 0 : inner - 1;
        to[link] = link % DUCTS == DUCTS - 1 ? 1 : inner;
    }
    netrel_graph *graph;
    expect_ok(netrel_graph_new(ctx, 2 * DUCTS, from, to, 2 * DUCTS, &graph));
    expect_ok(netrel_graph_set_groups(ctx, graph, DUCTS, groups, members, 2 * DUCTS));
    set_every_q(graph, NETREL_LINKS, 0.01);
    set_every_q(graph, NETREL_GROUPS, 0.001);
    set_integer(NETREL_OPTION_METHOD, NETREL_METHOD_EXACT);
    set_integer(NETREL_OPTION_MEMORY_LIMIT, 1 << 24);
    for (int32_t i = 0; i < 2; i++) {
        netrel_criterion *ends =
            criterion_for(graph, i ? NETREL_RULE_SERVICE : NETREL_RULE_CONNECTED, "1,2");
        netrel_estimate got = {.size = sizeof got};
        expect_ok(netrel_reliability_compute(ctx, graph, ends, 0, &got));
        expect_relative(got.reliability, pow(0.999, DUCTS) * (1 - pow(1 - pow(0.99, DUCTS), 2)),
                        1e-12);
        netrel_criterion_free(ends);
    }
    netrel_graph_free(graph);
}
END_TEST

TESTS(the_order_keeps_the_members_of_groups_close, values_and_gradients_agree_with_enumeration,
      consumers_and_their_frequencies_agree_with_enumeration,
      plans_are_the_best_of_all_and_apply_to_groups,
      consumers_of_many_blocks_agree_with_a_diagram_for_each)
