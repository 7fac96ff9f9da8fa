/* Plans from samples alone, on networks whose exact answers are known. */
#include "planning.h"

static const char road_terminals[] = "1,10,12,18";

static void sample_by(int32_t method, uint64_t samples)
{
    set_integer(NETREL_OPTION_METHOD, (uint64_t)method);
    set_integer(NETREL_OPTION_SAMPLES, samples);
}

/* The exact reliability of the network that a plan leads to. */
static netrel_estimate true_value(const netrel_plan *plan, const netrel_graph *graph,
                                  const char *terminals)
{
    netrel_graph *result = NULL;
    netrel_context *exact = NULL;
    netrel_estimate value = {.size = sizeof value};
    netrel_criterion *criterion = criterion_for(graph, NETREL_RULE_CONNECTED, terminals);
    expect_ok(netrel_context_new(NULL, &exact));
    expect_ok(netrel_plan_apply(exact, plan, graph, &result));
    expect_ok(netrel_reliability_compute(exact, result, criterion, 0, &value));
    expect(value.exact);
    netrel_criterion_free(criterion);
    netrel_graph_free(result);
    netrel_context_free(exact);
    return value;
}

/* Gives the true value in `truth`. Frees the graph. */
static outcome solve_sampled(netrel_graph *graph, const char *terminals, double raise_to,
                             int32_t goal, double amount, netrel_estimate *truth)
{
    netrel_graph *copy = NULL;
    netrel_plan *plan = NULL;
    expect_ok(netrel_graph_copy(ctx, graph, &copy));
    netrel_design *design = design_for(copy, terminals, raise_to, false);
    expect_ok(netrel_plan_compute(ctx, design, goal, amount, &plan));
    *truth = true_value(plan, graph, terminals);
    netrel_design_free(design);
    netrel_graph_free(graph);
    outcome got = read_plan(plan);
    expect(!got.after.exact && got.after.std_error > 0);
    expect_estimate(got.after.unreliability, got.after.std_error, truth->unreliability,
                    most_binomial_error(truth->unreliability, (double)got.after.samples));
    return got;
}

START_TEST(a_sampled_plan_is_nearly_best_and_claims_no_proof)
{
    netrel_estimate truth;
    sample_by(NETREL_METHOD_CRUDE, 4000);
    outcome got = solve_sampled(read_network("road-book.csv"), road_terminals, 0.9,
                                NETREL_GOAL_BUDGET, 31, &truth);
    expect(truth.reliability > 0.8743 - 0.02 && got.summary.cost <= 31 && !got.summary.optimal);
    expect(got.summary.bound_reliability > 0.8743 && got.summary.bound_reliability < 0.99);
    double value = got.before.reliability;
    for (int32_t i = 0; i < got.count; i++) {
        value += got.steps[i].gain;
        expect_within(got.steps[i].reliability, value, 1e-12);
        expect(got.steps[i].gain > 0); /* as the random numbers are common to all the steps */
    }
    expect_within(value, got.after.reliability, 1e-12);
}
END_TEST

START_TEST(a_sampled_target_is_met_with_room_to_spare)
{
    netrel_estimate truth;
    sample_by(NETREL_METHOD_CRUDE, 4000);
    outcome got = solve_sampled(read_network("road-book.csv"), road_terminals, 0.9,
                                NETREL_GOAL_RELIABILITY, 0.85, &truth);
    expect(truth.reliability > 0.85 && got.summary.cost <= 33 && !got.summary.optimal);
    expect(got.summary.bound_cost > 0 && got.summary.bound_cost <= 28);
}
END_TEST

/* All plans are equally good here, so the one that looks best in 100 samples was just lucky. */
START_TEST(the_final_value_is_not_flattered)
{
    const int runs = 150;
    const double truth = pow(0.9, 9);
    double excess = 0;
    sample_by(NETREL_METHOD_CRUDE, 100);
    netrel_design *design =
        design_for(parse_graph("from,to,p\n1,2,.9\n2,3,.9\n3,4,.9\n4,5,.9\n5,6,.9\n6,7,.9\n7,8,.9\n"
                               "8,9,.9\n9,10,.9\n10,11,.9\n11,12,.9\n12,13,.9\n"),
                   NULL, 1, true);
    for (int seed = 0; seed < runs; seed++) {
        set_integer(NETREL_OPTION_SEED, (uint64_t)seed);
        excess += solve(design, NETREL_GOAL_BUDGET, 3).after.reliability - truth;
    }
    expect_within(excess / runs, 0, 3.5 * sqrt(truth * (1 - truth) / 100 / runs));
    netrel_design_free(design);
}
END_TEST

START_TEST(rare_failures_are_planned_for_without_a_diagram)
{
    netrel_estimate truth;
    netrel_graph *graph = read_network("dodecahedron.txt");
    set_every_q(graph, NETREL_LINKS, 1e-6);
    sample_by(NETREL_METHOD_TURNIP, 500);
    outcome got = solve_sampled(graph, "1,6", 1, NETREL_GOAL_BUDGET, 2, &truth);
    expect(got.count == 2 && truth.unreliability < 1e-22);
}
END_TEST

START_TEST(sampled_pairs_have_intervals_that_cover)
{
    static const double truths[] = {0.3265831175865, 0.5084424029431};
    sample_by(NETREL_METHOD_CRUDE, 4000);
    for (int32_t objective = 0; objective < 2; objective++) {
        netrel_design *design = istanbul_design(objective);
        expect_ok(netrel_design_set_strategy(ctx, design, NETREL_STRATEGY_KNAPSACK, 1));
        outcome got = solve(design, NETREL_GOAL_BUDGET, 1700);
        expect_estimate(got.before.reliability, got.before.std_error, truths[objective],
                        most_binomial_error(truths[objective], 4000));
        expect(got.before.low < got.before.unreliability && !got.before.exact);
        expect(got.before.high > got.before.unreliability && got.after.reliability > 0.6);
        netrel_design_free(design);
    }
}
END_TEST

START_TEST(a_diagram_that_does_not_fit_gives_way_to_samples)
{
    netrel_graph *graph = read_network("grid10.txt");
    set_every_q(graph, NETREL_LINKS, 0.2);
    netrel_design *design = design_for(graph, "1,100", 1, true);
    set_integer(NETREL_OPTION_MEMORY_LIMIT, 300000);
    sample_by(NETREL_METHOD_AUTO, 400);
    outcome got = solve(design, NETREL_GOAL_BUDGET, 2);
    expect(!got.after.exact && got.count == 2 &&
           got.after.unreliability < 0.7 * got.before.unreliability);
    sample_by(NETREL_METHOD_EXACT, 0);
    expect_error(netrel_plan_compute(ctx, design, NETREL_GOAL_BUDGET, 2, &(netrel_plan *){NULL}),
                 NETREL_ERROR_LIMIT, "memory");
    netrel_design_free(design);
}
END_TEST

START_TEST(samples_that_meet_no_failure_say_so)
{
    netrel_design *design =
        design_for(parse_graph("from,to,q\na,b,1e-12\nb,c,1e-12\n"), NULL, 1, 1);
    sample_by(NETREL_METHOD_CRUDE, 1000);
    outcome got = solve(design, NETREL_GOAL_BUDGET, 1);
    expect(!got.summary.optimal && got.after.high > 0);
    expect(strstr(netrel_context_warning(ctx, 0), "no failure"));
    netrel_design_free(design);
}
END_TEST

TESTS(a_sampled_plan_is_nearly_best_and_claims_no_proof, a_sampled_target_is_met_with_room_to_spare,
      the_final_value_is_not_flattered, rare_failures_are_planned_for_without_a_diagram,
      sampled_pairs_have_intervals_that_cover, a_diagram_that_does_not_fit_gives_way_to_samples,
      samples_that_meet_no_failure_say_so)
