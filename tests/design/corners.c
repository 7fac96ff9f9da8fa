/* Costs, budgets, targets and gradients at their awkward values; and searches that are cut short.
 */
#include "planning.h"

static const int32_t heuristics[] = {NETREL_STRATEGY_BEST, NETREL_STRATEGY_KNAPSACK,
                                     NETREL_STRATEGY_GRADIENT};

static outcome solve_text(const char *text, const char *terminals, double raise_to,
                          int32_t strategy, int32_t goal, double amount)
{
    netrel_design *design = design_for(parse_graph(text), terminals, raise_to, false);
    describe_case("strategy %d, amount %g", (int)strategy, amount);
    expect_ok(netrel_design_set_strategy(ctx, design, strategy, 1));
    outcome got = solve(design, goal, amount);
    netrel_design_free(design);
    return got;
}

static outcome spend_on_two(double first, double second, double budget)
{
    netrel_design *design = design_for(parse_graph("from,to,p\na,b,0.5\nb,c,0.6\n"), NULL, 1, true);
    expect_ok(netrel_design_set_candidates(ctx, design, NETREL_LINKS, NULL,
                                           (double[]){first, second}, (double[]){1, 1}, NULL, 2));
    outcome got = solve(design, NETREL_GOAL_BUDGET, budget);
    expect(got.summary.cost <= budget && got.summary.optimal);
    netrel_design_free(design);
    return got;
}

START_TEST(fractional_costs_add_as_written)
{
    expect(spend_on_two(0.1, 0.2, 0.3).count == 2 && spend_on_two(0.1, 0.2, 1).summary.cost == 0.3);
    expect(spend_on_two(0.1, 0.7, 0.1 + 0.7).count == 2);
    expect(spend_on_two(1.0 / 3, 2.0 / 3, 1).count == 2);
    expect(spend_on_two(0.1, 0.2, 0.29999999999999).count == 1);
    expect(spend_on_two(1.0 / 3, 2.0 / 3, 0.99999999999999).count == 1);
    expect(spend_on_two(1e-300, 1e-300, 0).count == 0);
    expect(spend_on_two(1e300, 1, 1).after.reliability == 0.5);
    expect(spend_on_two(1e12, 0.01, 1e12).count == 1);
}
END_TEST

START_TEST(a_zero_budget_buys_what_is_free_and_useful)
{
    const char *text = "from,to,p,cost\na,b,0.5,0\nb,c,0.5,1\nc,d,0.5,0\n";
    for (int32_t i = 0; i < LENGTH(heuristics); i++) {
        outcome got = solve_text(text, "a,c", 0.9, heuristics[i], NETREL_GOAL_BUDGET, 0);
        expect(acted_on(&got, NETREL_ACTION_REINFORCE) == SET_OF(1) && got.summary.optimal);
        expect_within(got.after.reliability, 0.45, 1e-15);
    }
}
END_TEST

/* Two ways of new links from s to t: four that cost 1 each, and three that cost 2 each. */
static const char unbuilt[] = "from,to,p,cost\ns,x,0,2\nx,y,0,2\ny,t,0,2\ns,dead,0,1\n"
                              "s,a,0,1\na,b,0,1\nb,c,0,1\nc,t,0,1\n";

START_TEST(new_links_are_built_though_no_one_of_them_helps)
{
    for (int32_t i = 0; i < LENGTH(heuristics); i++) {
        outcome got = solve_text(unbuilt, "s,t", 0.9, heuristics[i], NETREL_GOAL_BUDGET, 5);
        expect(acted_on(&got, NETREL_ACTION_REINFORCE) == SET_OF(5, 6, 7, 8));
        expect_within(got.after.reliability, 0.6561, 1e-15);
        got = solve_text(unbuilt, "s,t", 0.9, heuristics[i], NETREL_GOAL_BUDGET, 3);
        expect(got.count == 0 && got.after.reliability == 0 && got.summary.optimal);
        got = solve_text(unbuilt, "s,t", 0.9, heuristics[i], NETREL_GOAL_RELIABILITY, 0.6);
        expect(got.summary.cost == 4 && got.summary.reached);
    }
}
END_TEST

START_TEST(the_knapsack_sees_a_pair_that_beats_every_single)
{
    const char *text = "from,to,p,cost\ns,t,0.5,2\ns,a,0,1\na,t,0,1\n";
    netrel_design *design = design_for(parse_graph(text), "s,t", 0.9, false);
    expect_ok(netrel_design_set_candidates(ctx, design, NETREL_LINKS, &(int32_t){0}, NULL,
                                           &(double){0.6}, NULL, 1));
    expect_ok(netrel_design_set_strategy(ctx, design, NETREL_STRATEGY_KNAPSACK, 1));
    expect_within(solve(design, NETREL_GOAL_BUDGET, 2).after.reliability, 0.905, 1e-15);
    netrel_design_free(design);
}
END_TEST

START_TEST(targets_at_the_ends_and_out_of_reach)
{
    const char *text = "from,to,p,cost\na,b,0.5,2\nb,c,0.5,3\nc,d,0.5,4\n";
    for (int32_t i = 0; i < LENGTH(heuristics); i++) {
        outcome got = solve_text(text, "a,c", 0.9, heuristics[i], NETREL_GOAL_RELIABILITY, 0.82);
        expect(!got.summary.reached && got.summary.optimal && got.summary.cost == 5);
        expect_within(got.summary.bound_reliability, 0.81, 1e-15);
        got = solve_text(text, "a,c", 0.9, heuristics[i], NETREL_GOAL_RELIABILITY, 0.81);
        expect(got.summary.reached && got.summary.cost == 5);
        got = solve_text(text, "a,c", 0.9, heuristics[i], NETREL_GOAL_RELIABILITY, 0);
        expect(got.summary.reached && got.summary.optimal && got.count == 0);
        got = solve_text(text, "a,c", 1, heuristics[i], NETREL_GOAL_RELIABILITY, 1);
        expect(got.summary.reached && got.summary.cost == 5 && got.after.unreliability == 0);
    }
}
END_TEST

/* Every value here rounds to a reliability of 1. */
START_TEST(very_reliable_networks_are_told_apart)
{
    const char *text = "from,to,q\na,b,1e-9\na,b,2e-9\nb,c,3e-9\nb,c,1e-9\nc,d,1e-9\nc,d,1e-9\n";
    for (int32_t i = 0; i < LENGTH(heuristics); i++) {
        outcome got = solve_text(text, NULL, 1, heuristics[i], NETREL_GOAL_BUDGET, 2);
        expect_relative(got.after.unreliability, 1e-18, 1e-12);
        expect_relative(got.steps[0].gain, 3e-18, 1e-12);
        got = solve_text(text, NULL, 1, heuristics[i], NETREL_GOAL_UNRELIABILITY, 3.5e-18);
        expect(got.summary.cost == 1 && got.summary.optimal);
    }
}
END_TEST

static int32_t cancel_the_search(void *user, const char *stage, double fraction)
{
    (void)fraction;
    return strstr(stage, "plan") && --*(int *)user == 0;
}

START_TEST(a_search_that_is_cut_short_has_a_plan_and_a_valid_bound)
{
    netrel_design *design = design_for(read_network("road-book.csv"), "1,10,12,18", 0.9, false);
    for (int polls = 1; polls < 8; polls += 3) {
        int left = polls;
        expect_ok(netrel_context_set_progress(ctx, cancel_the_search, &left));
        outcome got = solve(design, NETREL_GOAL_BUDGET, 31);
        expect(got.summary.optimal || got.summary.stopped == NETREL_STOP_CANCELLED);
        expect(got.summary.cost <= 31 && got.after.reliability > 0.8);
        expect(got.summary.bound_reliability > 0.8743035276 && (polls > 1 || !got.summary.optimal));
        left = polls;
        got = solve(design, NETREL_GOAL_RELIABILITY, 0.85);
        expect(got.summary.reached && got.summary.cost >= 28 && got.summary.bound_cost <= 28);
        expect(got.summary.optimal == (got.summary.bound_cost == got.summary.cost));
    }
    netrel_design_free(design);
}
END_TEST

/* With no time, one gradient must serve for all the removals. */
START_TEST(hurried_removals_keep_apart)
{
    netrel_graph *graph = parse_graph("a b\na b\nb c\nb c\nb c\nc d\nc d\nc d\nd e\nd e\nd e\n");
    set_every_q(graph, NETREL_LINKS, 0.1);
    netrel_design *design = design_for(graph, NULL, 0.9, true);
    expect_ok(netrel_design_set_removals(ctx, design, NETREL_LINKS, 3));
    expect_ok(netrel_context_set_progress(ctx, cancel_the_search, &(int){1}));
    expect_within(solve(design, NETREL_GOAL_BUDGET, 0).after.reliability, pow(0.99, 4), 1e-15);
    netrel_design_free(design);
}
END_TEST

START_TEST(the_memory_limit_ends_a_search_but_keeps_its_plan)
{
    netrel_design *design = design_for(read_network("road-book.csv"), "1,10,12,18", 0.9, false);
    expect_ok(netrel_design_set_removals(ctx, design, NETREL_LINKS, 4));
    set_integer(NETREL_OPTION_MEMORY_LIMIT, 300000);
    set_real(NETREL_OPTION_TIME_LIMIT, 500);
    outcome got = solve(design, NETREL_GOAL_BUDGET, 12);
    expect(got.after.exact && got.summary.stopped == NETREL_STOP_MEMORY && !got.summary.optimal);
    expect(got.summary.bound_reliability > got.after.reliability && got.summary.cost <= 12);
    netrel_design_free(design);
    design = istanbul_design(NETREL_OBJECTIVE_LEAST);
    set_integer(NETREL_OPTION_MEMORY_LIMIT, 1000);
    expect_error(netrel_plan_compute(ctx, design, NETREL_GOAL_BUDGET, 1, &(netrel_plan *){NULL}),
                 NETREL_ERROR_LIMIT, "by pair");
    netrel_design_free(design);
}
END_TEST

/* The way s-a-b-t adds 1e-45 to 1e-10, so its gradient rounds to 0, yet it is the one to build. */
START_TEST(a_gradient_lost_to_rounding_proves_nothing)
{
    const char *text = "from,to,p\ns,t,1e-10\ns,a,1e-15\na,b,1e-15\nb,t,1e-15\n";
    netrel_design *design = design_for(parse_graph(text), "s,t", 1, true);
    expect_ok(netrel_design_set_candidates(ctx, design, NETREL_LINKS, &(int32_t){0}, NULL,
                                           &(double){2e-10}, NULL, 1));
    outcome got = solve(design, NETREL_GOAL_BUDGET, 3);
    expect(got.after.unreliability == 0 && got.summary.optimal);
    netrel_design_free(design);
}
END_TEST

START_TEST(a_built_link_lets_a_node_lose_its_old_one)
{
    const char *text = "from,to,q\nA,B,.1\nB,C,.1\nC,A,.1\nA,D,.5\nB,D,1\n";
    netrel_design *design = design_for(parse_graph(text), NULL, 0.01, true);
    expect_ok(netrel_design_set_candidates(ctx, design, NETREL_LINKS, &(int32_t){4}, NULL,
                                           &(double){0.999}, NULL, 1));
    expect_ok(netrel_design_set_removals(ctx, design, NETREL_LINKS, 1));
    outcome got = solve(design, NETREL_GOAL_BUDGET, 1);
    expect_relative(got.after.reliability, 0.972 * 0.999, 1e-14);
    expect(got.summary.optimal && acted_on(&got, NETREL_ACTION_REMOVE) == SET_OF(4));
    netrel_design_free(design);
}
END_TEST

TESTS(a_built_link_lets_a_node_lose_its_old_one, a_gradient_lost_to_rounding_proves_nothing,
      the_memory_limit_ends_a_search_but_keeps_its_plan, hurried_removals_keep_apart,
      fractional_costs_add_as_written, a_zero_budget_buys_what_is_free_and_useful,
      new_links_are_built_though_no_one_of_them_helps,
      the_knapsack_sees_a_pair_that_beats_every_single, targets_at_the_ends_and_out_of_reach,
      very_reliable_networks_are_told_apart,
      a_search_that_is_cut_short_has_a_plan_and_a_valid_bound)
