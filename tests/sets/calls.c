/* The public calls under bad arguments, limits, cancels and failed allocations. */
#include "support.h"

#include <string.h>

typedef struct request {
    netrel_graph *graph;
    netrel_criterion *criterion;
    int32_t type, bound;
    int32_t count, stop_at, stopped;
} request;

static request request_for(const char *network, int32_t rule, const char *terminals)
{
    request made = {.graph = read_network(network), .type = NETREL_SETS_CUTS, .stopped = -1};
    made.criterion = criterion_for(made.graph, rule, terminals);
    return made;
}

static void free_request(request *made)
{
    netrel_criterion_free(made->criterion);
    netrel_graph_free(made->graph);
}

static int32_t count_set(void *user, const int32_t *components, int32_t length)
{
    request *made = user;
    expect(components && length > 0);
    return ++made->count == made->stop_at;
}

static netrel_status list_sets(netrel_context *own, void *argument)
{
    request *made = argument;
    made->count = 0;
    return netrel_sets_enumerate(own, made->graph, made->criterion, 0, made->type, made->bound,
                                 count_set, made, &made->stopped);
}

static netrel_status find_smallest(netrel_context *own, void *argument)
{
    const request *made = argument;
    netrel_smallest_cuts cuts = {.size = sizeof cuts};
    return netrel_smallest_cuts_compute(own, made->graph, made->criterion, 0, &cuts);
}

START_TEST(bad_arguments_are_refused)
{
    request made = request_for("road.txt", NETREL_RULE_CONNECTED, NULL);
    netrel_smallest_cuts cuts = {0};
    const int32_t bad = NETREL_ERROR_ARGUMENT;
    int32_t *stopped = &made.stopped;
    expect(list_sets(NULL, &made) == bad && find_smallest(NULL, &made) == bad);
    expect_error(netrel_sets_enumerate(ctx, NULL, NULL, 0, 0, 0, count_set, NULL, stopped), bad,
                 "NULL");
    expect_error(netrel_sets_enumerate(ctx, made.graph, NULL, 0, 0, 0, NULL, NULL, stopped), bad,
                 "NULL");
    expect_error(netrel_sets_enumerate(ctx, made.graph, NULL, 0, 0, 0, count_set, NULL, NULL), bad,
                 "NULL");
    expect_error(netrel_sets_enumerate(ctx, made.graph, NULL, 1, 0, 0, count_set, NULL, stopped),
                 bad, "level 1");
    expect_error(netrel_sets_enumerate(ctx, made.graph, NULL, 0, 2, 0, count_set, NULL, stopped),
                 bad, "type");
    expect_error(netrel_sets_enumerate(ctx, made.graph, NULL, 0, 0, -1, count_set, NULL, stopped),
                 bad, "negative");
    expect_error(netrel_smallest_cuts_compute(ctx, made.graph, NULL, 0, NULL), bad, "NULL");
    expect_error(netrel_smallest_cuts_compute(ctx, made.graph, NULL, 0, &cuts), bad, "sizeof");
    cuts.size = sizeof cuts;
    expect_error(netrel_smallest_cuts_compute(ctx, made.graph, NULL, -1, &cuts), bad, "level -1");
    expect(made.stopped == -1 && cuts.count == 0);
    free_request(&made);
}
END_TEST

START_TEST(a_short_list_says_why)
{
    request made = request_for("grid10.txt", NETREL_RULE_CONNECTED, "1,100");
    made.stop_at = 5;
    for (made.type = NETREL_SETS_PATHS; made.type <= NETREL_SETS_CUTS; made.type++) {
        expect_ok(list_sets(ctx, &made));
        expect(made.count == 5 && made.stopped == NETREL_STOP_CANCELLED);
    }
    made.type = NETREL_SETS_CUTS;
    made.stop_at = 0;
    set_real(NETREL_OPTION_TIME_LIMIT, 0.02);
    expect_ok(list_sets(ctx, &made));
    expect(made.stopped == NETREL_STOP_TIME);
    set_real(NETREL_OPTION_TIME_LIMIT, 0);
    set_integer(NETREL_OPTION_MEMORY_LIMIT, 10);
    expect_ok(list_sets(ctx, &made));
    expect(made.stopped == NETREL_STOP_MEMORY);
    expect_error(find_smallest(ctx, &made), NETREL_ERROR_LIMIT, "memory limit");
    free_request(&made);
}
END_TEST

START_TEST(failing_nodes_that_the_cuts_leave_out_get_a_warning)
{
    request made = request_for("road.txt", NETREL_RULE_CONNECTED, "1,10");
    set_every_q(made.graph, NETREL_NODES, 0.1);
    expect_ok(netrel_criterion_set_flags(ctx, made.criterion, NETREL_BOTH));
    expect_ok(find_smallest(ctx, &made));
    expect(!netrel_context_warning(ctx, 0));
    expect_ok(netrel_criterion_set_flags(ctx, made.criterion, 0));
    expect_ok(find_smallest(ctx, &made));
    expect(netrel_context_warning(ctx, 0) &&
           strstr(netrel_context_warning(ctx, 0), "left out of the cuts"));
    free_request(&made);
}
END_TEST

START_TEST(every_search_survives_faults)
{
    for (int32_t variant = 0; variant < 4; variant++) {
        bool flow = variant >= 2;
        request made =
            request_for("dodecahedron.txt", flow ? NETREL_RULE_FLOW : NETREL_RULE_CONNECTED, "1,6");
        made.type = variant % 2;
        made.bound = flow ? 5 : 9;
        expect_survives_allocation_failures(list_sets, &made);
        expect_survives_cancels(list_sets, &made);
        expect_survives_allocation_failures(find_smallest, &made);
        expect_survives_cancels(find_smallest, &made);
        free_request(&made);
    }
}
END_TEST

TESTS(bad_arguments_are_refused, a_short_list_says_why,
      failing_nodes_that_the_cuts_leave_out_get_a_warning, every_search_survives_faults)
