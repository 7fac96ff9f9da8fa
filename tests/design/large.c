/* Plans from batches, on networks whose best plans are known by their structure. */
#include "planning.h"

#include <stdio.h>

enum { PAIRS = 260 };

static double q_of_pair(int i)
{
    return 0.01 / sqrt(1 + i);
}

/* Pairs of parallel links in series. Both links of a pair lead the gradient, but one is enough. */
static netrel_design *chain_of_pairs(void)
{
    static char text[PAIRS * 80];
    int length = snprintf(text, sizeof text, "from,to,q\n");
    for (int i = 0; i < 2 * PAIRS; i++)
        length += snprintf(text + length, sizeof text - (size_t)length, "%d,%d,%.17g\n", i / 2,
                           i / 2 + 1, q_of_pair(i / 2));
    set_integer(NETREL_OPTION_METHOD, NETREL_METHOD_CUTS);
    set_integer(NETREL_OPTION_SAMPLES, 100000);
    return design_for(parse_graph(text), NULL, 1, true);
}

/* With the pairs made perfect that have a link in the plan, or without one the first so many. */
static double loss_of_chain(const outcome *got, int first)
{
    bool perfect[PAIRS] = {0};
    double log_up = 0;
    for (int32_t i = 0; got && i < got->count; i++)
        perfect[got->steps[i].component / 2] = true;
    for (int i = first; i < PAIRS; i++)
        log_up += perfect[i] ? 0 : log1p(-pow(q_of_pair(i), 2));
    return -expm1(log_up);
}

START_TEST(links_of_one_cut_are_bought_and_counted_once)
{
    netrel_design *design = chain_of_pairs();
    outcome got = solve(design, NETREL_GOAL_BUDGET, 10);
    double before = loss_of_chain(NULL, 0), best = loss_of_chain(NULL, 10);
    expect(got.count == 10 && loss_of_chain(&got, 0) < best * (1 + 1e-9));
    /* The gradient alone counts both links of the first five pairs: 0.27 of the loss too much. */
    expect(got.summary.bound_unreliability < best &&
           got.summary.bound_unreliability > best - 0.01 * before);
    netrel_design_free(design);
}
END_TEST

START_TEST(a_grid_needs_a_link_at_each_corner)
{
    netrel_graph *graph = NULL;
    expect_ok(netrel_graph_generate(ctx, NETREL_TOPOLOGY_GRID, (double[]){30, 30}, 2, &graph));
    set_every_q(graph, NETREL_LINKS, 1e-3);
    set_integer(NETREL_OPTION_METHOD, NETREL_METHOD_CUTS);
    set_integer(NETREL_OPTION_SAMPLES, 100000);
    netrel_design *design = design_for(graph, NULL, 1, true);
    outcome got = solve(design, NETREL_GOAL_UNRELIABILITY, 5e-7);
    expect(got.summary.reached && got.summary.cost == 4 && got.summary.bound_cost == 4);
    expect(got.after.high <= 5e-7);
    netrel_design_free(design);
}
END_TEST

START_TEST(a_few_samples_buy_nothing)
{
    netrel_design *design = chain_of_pairs();
    set_integer(NETREL_OPTION_METHOD, NETREL_METHOD_TURNIP);
    set_integer(NETREL_OPTION_SAMPLES, 1);
    for (int32_t strategy = NETREL_STRATEGY_BEST; strategy <= NETREL_STRATEGY_GRADIENT;
         strategy++) {
        expect_ok(netrel_design_set_strategy(ctx, design, strategy, 1));
        netrel_context_clear_warnings(ctx);
        outcome got = solve(design, NETREL_GOAL_BUDGET, 10);
        expect(got.count == 0 && got.summary.bound_unreliability == 0);
        bool said = false;
        for (int32_t i = 0; netrel_context_warning(ctx, i); i++)
            said |= strstr(netrel_context_warning(ctx, i), "too few samples") != NULL;
        expect(said);
    }
    netrel_design_free(design);
}
END_TEST

/* Every stage then meets the limit at its first poll, the ordering of the links included. */
START_TEST(a_limit_that_has_run_out_gives_no_claim)
{
    netrel_graph *graph = NULL;
    expect_ok(netrel_graph_generate(ctx, NETREL_TOPOLOGY_GRID, (double[]){60, 60}, 2, &graph));
    set_every_q(graph, NETREL_LINKS, 0.01);
    netrel_design *design = design_for(graph, NULL, 1, true);
    expect_ok(netrel_context_set_real(ctx, NETREL_OPTION_TIME_LIMIT, 1e-9));
    outcome got = solve(design, NETREL_GOAL_UNRELIABILITY, 1e-5);
    expect(!got.summary.reached && !got.summary.optimal && netrel_context_warning(ctx, 0));
    netrel_design_free(design);
}
END_TEST

static netrel_status plan_in_batches(netrel_context *own, void *design)
{
    netrel_plan *plan = NULL;
    netrel_context_set_integer(own, NETREL_OPTION_METHOD, NETREL_METHOD_CRUDE);
    netrel_context_set_integer(own, NETREL_OPTION_SAMPLES, 16);
    netrel_status status = netrel_plan_compute(own, design, NETREL_GOAL_BUDGET, 2, &plan);
    netrel_plan_free(plan);
    return status;
}

START_TEST(faults_are_survived)
{
    netrel_design *design = chain_of_pairs();
    expect_survives_allocation_failures(plan_in_batches, design);
    expect_survives_cancels(plan_in_batches, design);
    netrel_design_free(design);
}
END_TEST

TESTS(links_of_one_cut_are_bought_and_counted_once, a_grid_needs_a_link_at_each_corner,
      a_few_samples_buy_nothing, a_limit_that_has_run_out_gives_no_claim, faults_are_survived)
