/* The papers' problems: their proven optima, and what their heuristics give. */
#include "planning.h"

#include <stdlib.h>

static const char road_terminals[] = "1,10,12,18";

static netrel_design *road_design(const char *file, bool unit_costs)
{
    return design_for(read_network(file), road_terminals, 0.9, unit_costs);
}

static netrel_design *scenario_a(void)
{
    netrel_graph *graph = read_network("road.txt");
    set_every_q(graph, NETREL_LINKS, 0.3);
    return design_for(graph, road_terminals, 0.9, true);
}

static netrel_design *dodecahedron_design(void)
{
    return design_for(read_network("modified-dodecahedron.csv"), "1,17,18", 0.95, true);
}

/* Frees the design. */
static outcome solve_by(netrel_design *design, int32_t strategy, int32_t step, int32_t goal,
                        double amount)
{
    expect_ok(netrel_design_set_strategy(ctx, design, strategy, step));
    set_real(NETREL_OPTION_TIME_LIMIT, 500);
    outcome got = solve(design, goal, amount);
    netrel_design_free(design);
    return got;
}

static outcome expect_proof(netrel_design *design, int32_t goal, double amount, double cost,
                            double value)
{
    outcome got = solve_by(design, NETREL_STRATEGY_BEST, 1, goal, amount);
    expect(got.summary.optimal && got.summary.reached && got.after.exact);
    expect(got.summary.stopped == NETREL_STOP_COMPLETE && got.summary.cost == cost);
    expect_within(got.after.reliability, value, 1e-12);
    expect(goal == NETREL_GOAL_BUDGET ? got.summary.bound_reliability == got.after.reliability
                                      : got.summary.bound_cost == cost);
    return got;
}

START_TEST(istanbul_is_proven)
{
    outcome got = expect_proof(istanbul_design(NETREL_OBJECTIVE_LEAST), NETREL_GOAL_BUDGET, 1700,
                               1680, 0.7353421328695);
    expect(acted_on(&got, NETREL_ACTION_REINFORCE) == SET_OF(5, 10, 14, 20, 21, 22));
    expect_within(got.before.reliability, 0.3265831175865, 1e-12);
}
END_TEST

START_TEST(the_road_scenarios_are_proven)
{
    expect_proof(scenario_a(), NETREL_GOAL_BUDGET, 11, 11, 0.8391958949522);
    expect_proof(scenario_a(), NETREL_GOAL_RELIABILITY, 0.85, 12, 0.8620595784955);
    expect_proof(road_design("road-book.csv", true), NETREL_GOAL_RELIABILITY, 0.85, 11,
                 0.8580728762918);
    expect_proof(road_design("road-book.csv", false), NETREL_GOAL_RELIABILITY, 0.85, 28,
                 0.8558591797290);
    expect_proof(road_design("road-book.csv", false), NETREL_GOAL_BUDGET, 31, 31, 0.8743035276160);
    expect_proof(road_design("road-paper.csv", false), NETREL_GOAL_RELIABILITY, 0.85, 21,
                 0.8545764461401);
}
END_TEST

START_TEST(the_dodecahedron_is_proven)
{
    expect_proof(dodecahedron_design(), NETREL_GOAL_RELIABILITY, 0.95, 6, 0.9557387505122);
}
END_TEST

START_TEST(the_knapsack_matches_the_published_plans)
{
    const int32_t greedy = NETREL_STRATEGY_KNAPSACK, budget = NETREL_GOAL_BUDGET;
    outcome got = solve_by(istanbul_design(NETREL_OBJECTIVE_LEAST), greedy, 1, budget, 1700);
    expect(got.after.reliability > 0.68343 - 0.01 && got.summary.cost <= 1700);
    expect(!got.summary.optimal && got.summary.bound_reliability > 0.7353421328695);
    expect(solve_by(scenario_a(), greedy, 1, budget, 12).after.reliability > 0.79010);
    got = solve_by(road_design("road-book.csv", true), greedy, 1, budget, 12);
    expect(got.after.reliability > 0.85125);
    got = solve_by(road_design("road-book.csv", false), greedy, 1, budget, 31);
    expect(got.after.reliability > 0.87226 - 0.01);
    got = solve_by(road_design("road-book.csv", false), greedy, 1, NETREL_GOAL_RELIABILITY, 0.85);
    expect(got.after.reliability >= 0.85 && got.summary.cost <= 31);
    expect(got.summary.bound_cost <= 28 && got.summary.bound_cost > 14);
}
END_TEST

START_TEST(steps_of_three_start_as_published)
{
    outcome got = solve_by(road_design("road-book.csv", false), NETREL_STRATEGY_KNAPSACK, 3,
                           NETREL_GOAL_RELIABILITY, 0.85);
    expect(got.after.reliability >= 0.85 && got.summary.cost <= 31);
    got.count = 3;
    expect(acted_on(&got, NETREL_ACTION_REINFORCE) == SET_OF(21, 26, 32));
    got = solve_by(road_design("road-paper.csv", false), NETREL_STRATEGY_KNAPSACK, 3,
                   NETREL_GOAL_BUDGET, 22);
    expect(got.after.reliability > 0.848 - 0.01);
    got.count = 3;
    expect(acted_on(&got, NETREL_ACTION_REINFORCE) == SET_OF(13, 25, 29));
}
END_TEST

START_TEST(one_gradient_gives_scenario_b)
{
    outcome got = solve_by(road_design("road-book.csv", true), NETREL_STRATEGY_GRADIENT, 12,
                           NETREL_GOAL_BUDGET, 12);
    /* The published gradient was sampled, and its twelfth and thirteenth links are close. */
    uint64_t published = SET_OF(2, 3, 5, 14, 17, 18, 19, 23, 24, 29, 30, 32);
    expect(__builtin_popcountll(acted_on(&got, NETREL_ACTION_REINFORCE) & published) >= 11);
    expect(got.count == 12 && got.after.reliability > 0.85125 - 0.01);
}
END_TEST

START_TEST(the_spectrum_ranking_matches_scenario_a)
{
    set_integer(NETREL_OPTION_SAMPLES, 20000);
    outcome got = solve_by(scenario_a(), NETREL_STRATEGY_SPECTRUM, 1, NETREL_GOAL_BUDGET, 12);
    expect(got.count == 12 && got.after.exact && got.after.reliability > 0.79010 - 0.01);
}
END_TEST

/* The probabilities of Book Example 2.2.1, on a dodecahedron whose nodes are numbered otherwise. */
static netrel_design *failing_nodes_design(bool equal)
{
    static const double q[] = {0,    0.3,  0.25, 0.3, 0.3,  0.25, 0.25, 0.25, 0.25, 0.3,
                               0.25, 0.25, 0.2,  0.2, 0.25, 0.25, 0,    0,    0.2,  0.2};
    netrel_graph *graph = read_network("dodecahedron.txt");
    netrel_criterion *criterion = criterion_for(graph, NETREL_RULE_CONNECTED, "1,17,18");
    netrel_design *design = NULL;
    for (int32_t node = 0; node < LENGTH(q); node++) {
        double own = q[strtol(netrel_graph_name(graph, NETREL_NODES, node), NULL, 10) - 1];
        if (own > 0)
            expect_ok(netrel_graph_set_probabilities(ctx, graph, NETREL_NODES, &node, NULL,
                                                     equal ? &q[1] : &own, 1));
    }
    expect_ok(netrel_design_new(ctx, graph, criterion, 0, &design));
    expect_ok(netrel_design_set_candidates(ctx, design, NETREL_NODES, NULL, NULL, &(double){0.9},
                                           NULL, 1));
    expect_ok(netrel_design_set_removals(ctx, design, NETREL_NODES, 2));
    netrel_criterion_free(criterion);
    netrel_graph_free(graph);
    return design;
}

START_TEST(nodes_are_reorganized)
{
    for (int equal = 0; equal < 2; equal++) {
        int32_t strategy = equal ? NETREL_STRATEGY_SPECTRUM : NETREL_STRATEGY_GRADIENT;
        set_integer(NETREL_OPTION_SAMPLES, 20000);
        outcome greedy = solve_by(failing_nodes_design(equal), strategy, 1, NETREL_GOAL_BUDGET, 3);
        outcome best =
            solve_by(failing_nodes_design(equal), NETREL_STRATEGY_BEST, 1, NETREL_GOAL_BUDGET, 3);
        expect(greedy.count == 5 && greedy.steps[3].action == NETREL_ACTION_REMOVE);
        expect(best.summary.optimal && best.after.reliability >= greedy.after.reliability - 1e-12);
        expect(greedy.after.reliability > greedy.before.reliability);
    }
}
END_TEST

START_TEST(links_are_reorganized)
{
    for (int32_t strategy = 0; strategy <= NETREL_STRATEGY_GRADIENT; strategy++) {
        netrel_design *design = dodecahedron_design();
        expect_ok(netrel_design_set_removals(ctx, design, NETREL_LINKS, 2));
        outcome got = solve_by(design, strategy, 1, NETREL_GOAL_BUDGET, 7);
        expect(got.count == 9 && got.summary.optimal == (strategy == NETREL_STRATEGY_BEST));
        expect(got.after.reliability > 0.9550331874833 - (got.summary.optimal ? 0 : 0.01));
    }
}
END_TEST

START_TEST(the_curve_is_that_of_single_plans)
{
    const double budgets[] = {0, 300, 300, 900, INFINITY};
    netrel_plan *plans[LENGTH(budgets)];
    netrel_design *design = istanbul_design(NETREL_OBJECTIVE_MEAN);
    set_real(NETREL_OPTION_TIME_LIMIT, 500);
    expect_ok(netrel_plan_compute_curve(ctx, design, budgets, LENGTH(budgets), plans));
    for (int32_t i = 0; i < LENGTH(budgets); i++) {
        outcome got = read_plan(plans[i]), single = solve(design, NETREL_GOAL_BUDGET, budgets[i]);
        expect(got.summary.optimal && got.summary.cost <= budgets[i]);
        expect_within(got.after.reliability, single.after.reliability, 1e-12);
        expect_within(got.before.reliability,
                      (0.4611220384882 + 0.3265831175865 + 0.3870005541263 + 0.6969402003914 +
                       0.6705661041229) /
                          5,
                      1e-12);
    }
    netrel_design_free(design);
}
END_TEST

TESTS(istanbul_is_proven, the_road_scenarios_are_proven, the_dodecahedron_is_proven,
      the_knapsack_matches_the_published_plans, steps_of_three_start_as_published,
      one_gradient_gives_scenario_b, the_spectrum_ranking_matches_scenario_a, nodes_are_reorganized,
      links_are_reorganized, the_curve_is_that_of_single_plans)
