/* Exact values, shares, gradients and plans under scenarios, against enumeration. */
#include "hazard.h"

static const double rounding = 1e-12;

static void check_risks(const hazard *drawn, const netrel_risk *risks, double total)
{
    uint32_t seen = 0;
    for (int32_t rank = 0; rank <= drawn->count; rank++) {
        const netrel_risk *risk = &risks[rank];
        int32_t s = risk->scenario < 0 ? drawn->count : risk->scenario;
        double want = scenario_unreliability(drawn, s, NULL, -1);
        seen |= 1U << s;
        expect(risk->exact && (rank == 0 || risk->share <= risk[-1].share));
        expect_within(risk->probability, drawn->weights[s], rounding);
        expect_within(risk->unreliability, want, rounding);
        expect_within(risk->share * total, drawn->weights[s] * want, rounding);
    }
    expect(seen == (2U << drawn->count) - 1);
}

static void check_values(const hazard *drawn)
{
    const problem *network = &drawn->made.network;
    double want = mean_unreliability(drawn, NULL, -1);
    netrel_estimate got = {.size = sizeof got};
    netrel_risk risks[MOST_SCENARIOS + 1] = {{.size = sizeof *risks}};
    expect_ok(netrel_reliability_compute_risks(ctx, network->graph, network->criterion, 0, &got,
                                               risks, LENGTH(risks)));
    expect(got.exact && got.std_error == 0);
    expect_within(got.unreliability, want, rounding);
    expect_within(got.reliability, 1 - want, rounding);
    check_risks(drawn, risks, want);
    if (drawn->made.count == 0)
        return;
    netrel_service *service = NULL;
    expect_ok(
        netrel_service_compute(ctx, network->graph, network->criterion, NULL, NULL, 0, &service));
    expect_ok(netrel_service_get_risks(ctx, service, risks, LENGTH(risks)));
    check_risks(drawn, risks, want);
    for (int32_t i = 0; i < drawn->made.count; i++) {
        netrel_consumer consumer = {.size = sizeof consumer};
        expect_ok(netrel_service_get_consumer(ctx, service, i, &consumer));
        expect(consumer.exact);
        expect_within(consumer.unreliability, consumer_unreliability(drawn, &consumer), rounding);
        expect_within(consumer.reliability, 1 - consumer.unreliability, rounding);
    }
    netrel_service_free(service);
}

static void check_joint(const hazard *drawn)
{
    const problem *network = &drawn->made.network;
    netrel_quantity joint = {.size = sizeof joint};
    int32_t last = drawn->parts - 1;
    double want = 0;
    for (int first = 0; first < 2; first++)
        for (int second = 0; second < 2; second++) {
            hazard forced = *drawn;
            for (int32_t s = 0; s <= drawn->count; s++) {
                forced.q[s][0] = first;
                forced.q[s][last] = second;
            }
            want += (first == second ? -1 : 1) * mean_unreliability(&forced, NULL, -1);
        }
    expect_ok(netrel_gradient_compute_joint(ctx, network->graph, network->criterion, 0,
                                            drawn->component[0], drawn->component[last], &joint));
    expect_within(joint.value, want, rounding);
}

static void check_gradient(const hazard *drawn)
{
    const problem *network = &drawn->made.network;
    netrel_gradient *gradient = NULL;
    double birnbaum[MOST_FAILING], criticality[MOST_FAILING], achievement[MOST_FAILING],
        reduction[MOST_FAILING], down = mean_unreliability(drawn, NULL, -1);
    expect_ok(netrel_gradient_compute(ctx, network->graph, network->criterion, 0, &gradient));
    read_measure(drawn, gradient, NETREL_MEASURE_BIRNBAUM, birnbaum);
    read_measure(drawn, gradient, NETREL_MEASURE_CRITICALITY, criticality);
    read_measure(drawn, gradient, NETREL_MEASURE_ACHIEVEMENT_WORTH, achievement);
    read_measure(drawn, gradient, NETREL_MEASURE_REDUCTION_WORTH, reduction);
    for (int32_t i = 0; i < drawn->parts; i++) {
        double if_up = unreliability_if_up(drawn, i), if_down = mean_unreliability(drawn, NULL, i);
        expect_within(birnbaum[i], if_down - if_up, rounding);
        if (down == 0)
            continue;
        expect_within(criticality[i] * down, down - if_up, rounding);
        expect_within(achievement[i] * down, if_down, rounding);
        expect_within(down / reduction[i], if_up, rounding);
    }
    netrel_gradient_free(gradient);
    if (drawn->parts > 1)
        check_joint(drawn);
}

static double best_within_budget(const hazard *drawn, const double *costs, const double *raised,
                                 double budget)
{
    double best = 1;
    for (uint32_t chosen = 0; chosen < 1U << drawn->parts; chosen++) {
        double most[MOST_FAILING], cost = 0;
        for (int32_t i = 0; i < drawn->parts; i++) {
            cost += chosen >> i & 1 ? costs[i] : 0;
            most[i] = chosen >> i & 1 ? raised[i] : 1;
        }
        if (cost <= budget)
            best = fmin(best, mean_unreliability(drawn, most, -1));
    }
    return best;
}

static void check_plan(const hazard *drawn, uint64_t state)
{
    const problem *network = &drawn->made.network;
    double costs[MOST_FAILING], raised[MOST_FAILING], budget = 2 + draw_below(&state, 4);
    netrel_design *design = NULL;
    expect_ok(netrel_design_new(ctx, network->graph, network->criterion, 0, &design));
    for (int32_t i = 0; i < drawn->parts; i++) {
        int32_t node = drawn->component[i] - network->links, group = node - network->nodes;
        int32_t kind = node < 0 ? NETREL_LINKS : group < 0 ? NETREL_NODES : NETREL_GROUPS;
        int32_t index = node < 0 ? drawn->component[i] : group < 0 ? node : group;
        costs[i] = 1 + draw_below(&state, 3);
        raised[i] = fmax(draw_unit(&state) - 0.5, 0);
        expect_ok(netrel_design_set_candidates(ctx, design, kind, &index, &costs[i], NULL,
                                               &raised[i], 1));
    }
    netrel_plan *plan = NULL;
    netrel_graph *planned = NULL;
    netrel_plan_summary summary = {.size = sizeof summary};
    netrel_estimate before = {.size = sizeof before}, after = before, applied = before;
    double best = best_within_budget(drawn, costs, raised, budget);
    expect_ok(netrel_plan_compute(ctx, design, NETREL_GOAL_BUDGET, budget, &plan));
    expect_ok(netrel_plan_get_summary(ctx, plan, &summary));
    expect_ok(netrel_plan_get_estimates(ctx, plan, -1, &before, &after));
    expect(summary.optimal && summary.cost <= budget);
    expect_within(before.unreliability, mean_unreliability(drawn, NULL, -1), rounding);
    expect_within(after.unreliability, best, 10 * rounding);
    expect_ok(netrel_plan_apply(ctx, plan, network->graph, &planned));
    expect_ok(netrel_reliability_compute(ctx, planned, network->criterion, 0, &applied));
    expect_within(applied.unreliability, best, 10 * rounding);
    netrel_graph_free(planned);
    netrel_plan_free(plan);
    netrel_design_free(design);
}

static void check_hazards(uint64_t seeds, bool with_groups)
{
    for (uint64_t seed = 0; seed < seeds; seed++) {
        hazard drawn = random_hazard(seed, 1 + (int32_t)(seed % 9), with_groups);
        check_values(&drawn);
        check_gradient(&drawn);
        check_plan(&drawn, seed);
        free_problem(&drawn.made.network);
    }
}

START_TEST(scenarios_agree_with_enumeration)
{
    check_hazards(200, false);
}
END_TEST

START_TEST(groups_under_scenarios_agree_with_enumeration)
{
    check_hazards(84, true);
}
END_TEST

TESTS(scenarios_agree_with_enumeration, groups_under_scenarios_agree_with_enumeration)
