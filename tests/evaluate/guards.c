/* Bad problems, limits, failed allocations and cancels. */
#include "oracle.h"

static netrel_status try_reliability(const netrel_graph *graph, const netrel_criterion *criterion,
                                     int32_t level)
{
    netrel_estimate estimate = {.size = sizeof estimate, .reliability = 7};
    netrel_status status = netrel_reliability_compute(ctx, graph, criterion, level, &estimate);
    expect((status == NETREL_OK) == (estimate.reliability != 7));
    return status;
}

START_TEST(missing_probabilities_get_a_hint)
{
    netrel_graph *graph = read_network("road.txt");
    expect_error(try_reliability(graph, NULL, 0), NETREL_ERROR_ARGUMENT, "nothing can fail");
    expect_ok(netrel_graph_set_probabilities(ctx, graph, NETREL_LINKS, &(int32_t){0},
                                             &(double){0.5}, NULL, 1));
    expect_error(try_reliability(graph, NULL, 0), NETREL_ERROR_ARGUMENT,
                 "only 1 of 34 links have a probability, and link 2");
    netrel_graph_free(graph);
}
END_TEST

START_TEST(bad_arguments_are_refused)
{
    netrel_graph *graph = read_network("road-book.csv");
    netrel_criterion *criterion = criterion_for(graph, NETREL_RULE_FLOW, "1,2,3");
    netrel_quantity joint = {.size = sizeof joint};
    expect_error(try_reliability(graph, criterion, 0), NETREL_ERROR_ARGUMENT,
                 "two different terminals");
    expect_ok(netrel_criterion_set_terminals(ctx, criterion, (int32_t[]){0, 99}, 2));
    expect_error(try_reliability(graph, criterion, 0), NETREL_ERROR_ARGUMENT, "node index 99");
    expect_error(try_reliability(graph, NULL, 1), NETREL_ERROR_ARGUMENT, "level 1");
    expect_error(try_reliability(NULL, NULL, 0), NETREL_ERROR_ARGUMENT, "NULL");
    expect_error(netrel_reliability_compute(ctx, graph, NULL, 0, &(netrel_estimate){0}),
                 NETREL_ERROR_ARGUMENT, "size");
    expect_error(netrel_gradient_compute_joint(ctx, graph, NULL, 0, 3, 3, &joint),
                 NETREL_ERROR_ARGUMENT, "different");
    expect_error(netrel_gradient_compute_joint(ctx, graph, NULL, 0, 3, 34, &joint),
                 NETREL_ERROR_ARGUMENT, "node 1 cannot fail");
    expect_error(netrel_gradient_compute_joint(ctx, graph, NULL, 0, -1, 3, &joint),
                 NETREL_ERROR_ARGUMENT, "no component");
    netrel_criterion_free(criterion);
    netrel_graph_free(graph);
}
END_TEST

START_TEST(exact_past_the_memory_limit_says_what_to_use)
{
    netrel_graph *graph = read_network("grid10.txt");
    netrel_gradient *gradient = NULL;
    set_every_q(graph, NETREL_LINKS, 0.1);
    set_integer(NETREL_OPTION_MEMORY_LIMIT, 100000);
    set_integer(NETREL_OPTION_METHOD, NETREL_METHOD_EXACT);
    expect_error(try_reliability(graph, NULL, 0), NETREL_ERROR_LIMIT, "use the method auto");
    expect_error(netrel_gradient_compute(ctx, graph, NULL, 0, &gradient), NETREL_ERROR_LIMIT,
                 "use the method auto");
    set_integer(NETREL_OPTION_METHOD, NETREL_METHOD_AUTO);
    netrel_estimate estimate = {.size = sizeof estimate};
    expect_ok(netrel_reliability_compute(ctx, graph, NULL, 0, &estimate));
    expect(!estimate.exact && estimate.stopped == NETREL_STOP_REL_ERROR);
    expect_estimate(estimate.reliability, estimate.std_error, 0.9143210467948011,
                    0.01 * estimate.unreliability); /* the default target */
    netrel_graph_free(graph);
}
END_TEST

typedef struct trial {
    netrel_graph *graph;
    netrel_criterion *criterion;
    int32_t method;
    uint64_t memory, samples;
} trial;

static netrel_status analyse(netrel_context *own, void *argument)
{
    const trial *run = argument;
    netrel_estimate estimate = {.size = sizeof estimate};
    netrel_gradient *gradient = NULL;
    netrel_quantity joint = {.size = sizeof joint};
    netrel_context_set_integer(own, NETREL_OPTION_METHOD, (uint64_t)run->method);
    netrel_context_set_integer(own, NETREL_OPTION_MEMORY_LIMIT, run->memory);
    netrel_context_set_integer(own, NETREL_OPTION_SAMPLES,
                               run->method == NETREL_METHOD_SWEEP ? 4 : run->samples);
    netrel_status status =
        netrel_reliability_compute(own, run->graph, run->criterion, 0, &estimate);
    if (run->method == NETREL_METHOD_SWEEP || run->method == NETREL_METHOD_OVERLAP)
        return status;
    status =
        status ? status : netrel_gradient_compute(own, run->graph, run->criterion, 0, &gradient);
    netrel_gradient_free(gradient);
    if (run->method == NETREL_METHOD_EXACT && status == NETREL_OK)
        status = netrel_gradient_compute_joint(own, run->graph, run->criterion, 0, 0, 1, &joint);
    return status;
}

START_TEST(every_method_survives_failed_allocations)
{
    trial run = {.graph = read_network("dodecahedron.txt"), .memory = 1 << 30, .samples = 64};
    run.criterion = criterion_for(run.graph, NETREL_RULE_CONNECTED, "1,6");
    set_every_q(run.graph, NETREL_LINKS, 0.1);
    for (run.method = NETREL_METHOD_AUTO; run.method <= NETREL_METHOD_SWEEP; run.method++)
        if (run.method != NETREL_METHOD_OVERLAP)
            expect_survives_allocation_failures(analyse, &run);
    netrel_criterion_free(run.criterion);
    netrel_graph_free(run.graph);
}
END_TEST

START_TEST(falling_back_survives_failed_allocations_and_cancels)
{
    trial run = {.graph = read_network("road.txt"),
                 .method = NETREL_METHOD_AUTO,
                 .memory = 1,
                 .samples = 64};
    set_every_q(run.graph, NETREL_LINKS, 0.1);
    expect_survives_allocation_failures(analyse, &run);
    run.samples = 20000;
    expect_survives_cancels(analyse, &run);
    netrel_graph_free(run.graph);
}
END_TEST

TESTS(missing_probabilities_get_a_hint, bad_arguments_are_refused,
      exact_past_the_memory_limit_says_what_to_use, every_method_survives_failed_allocations,
      falling_back_survives_failed_allocations_and_cancels)
