/* The public graph. */
#include "support.h"

#include <math.h>
#include <string.h>

static const int32_t from[] = {0, 1, 1}, to[] = {1, 2, 1};
static const char *const names[] = {"a", "b", "c", "d"};
static const char *const labels[] = {"Paris", "Rome", "Rome", NULL};
static const double values[] = {0.5, 0.25, 1};

static netrel_graph *small_graph(void)
{
    netrel_graph *graph = NULL;
    expect_ok(netrel_graph_new(ctx, 4, from, to, 3, &graph));
    return graph;
}

START_TEST(the_shape_reads_back)
{
    netrel_graph *graph = small_graph();
    int32_t ends[2][3], pieces = 0;
    uint8_t one_way[] = {0, 7, 0};
    expect(netrel_graph_count(graph, NETREL_BOTH) == 7 && netrel_graph_count(graph, 0) == 0);
    expect_ok(netrel_graph_get_links(ctx, graph, ends[0], ends[1], 3));
    expect(memcmp(ends[0], from, sizeof from) == 0 && memcmp(ends[1], to, sizeof to) == 0);
    expect_ok(netrel_graph_count_pieces(ctx, graph, &pieces));
    expect(pieces == 2);
    expect_ok(netrel_graph_set_one_way(ctx, graph, one_way, 3));
    expect_ok(netrel_graph_get_one_way(ctx, graph, one_way, 3));
    expect(one_way[0] == 0 && one_way[1] == 1);
    expect_error(netrel_graph_get_links(ctx, graph, ends[0], ends[1], 2), NETREL_ERROR_ARGUMENT,
                 "needs 3");
    netrel_graph_free(graph);
}
END_TEST

START_TEST(a_bad_shape_is_refused)
{
    netrel_graph *graph = NULL;
    expect_error(netrel_graph_new(ctx, 2, from, to, 3, &graph), NETREL_ERROR_ARGUMENT,
                 "link index 1");
    expect_error(netrel_graph_new(ctx, -1, from, to, 0, &graph), NETREL_ERROR_ARGUMENT, "negative");
    expect_error(netrel_graph_new(ctx, 4, NULL, to, 3, &graph), NETREL_ERROR_ARGUMENT, "NULL");
    expect_error(netrel_graph_new(ctx, INT32_MAX, from, to, 3, &graph), NETREL_ERROR_LIMIT,
                 "at most");
    expect(!graph && !netrel_graph_name(NULL, NETREL_NODES, 0));
}
END_TEST

START_TEST(names_come_before_labels)
{
    netrel_graph *graph = small_graph();
    int32_t index = -1;
    expect_ok(netrel_graph_find(ctx, graph, NETREL_LINKS, "3", &index));
    expect(index == 2);
    expect_error(netrel_graph_find(ctx, graph, NETREL_LINKS, "03", &index), NETREL_ERROR_NOT_FOUND,
                 "\"03\"");
    expect_ok(netrel_graph_set_names(ctx, graph, NETREL_NODES, names, 4));
    expect_ok(netrel_graph_set_labels(ctx, graph, NETREL_NODES, labels, 4));
    expect_ok(netrel_graph_find(ctx, graph, NETREL_NODES, "Paris", &index));
    expect(index == 0 && !netrel_graph_label(graph, NETREL_NODES, 3));
    expect_error(netrel_graph_find(ctx, graph, NETREL_NODES, "Rome", &index), NETREL_ERROR_ARGUMENT,
                 "id: b, c");
    expect_error(netrel_graph_find(ctx, graph, NETREL_NODES, "", &index), NETREL_ERROR_NOT_FOUND,
                 "no node");
    expect_error(netrel_graph_set_names(ctx, graph, NETREL_NODES, labels, 4), NETREL_ERROR_ARGUMENT,
                 "named \"Rome\"");
    ck_assert_str_eq(netrel_graph_name(graph, NETREL_NODES, 1), "b");
    netrel_graph_free(graph);
}
END_TEST

START_TEST(attributes_ignore_case)
{
    netrel_graph *graph = small_graph();
    double read[3];
    expect_ok(netrel_graph_set_attribute(ctx, graph, NETREL_LINKS, "Cost", (double[]){1, 2, 3}, 3));
    expect_ok(netrel_graph_set_attribute(ctx, graph, NETREL_LINKS, "cost", values, 3));
    expect_ok(netrel_graph_get_attribute(ctx, graph, NETREL_LINKS, "COST", read, 3));
    expect(read[1] == 0.25 && !netrel_graph_attribute_name(graph, NETREL_LINKS, 1));
    expect_error(netrel_graph_get_attribute(ctx, graph, NETREL_LINKS, "km", read, 3),
                 NETREL_ERROR_NOT_FOUND, "have: Cost");
    expect_error(netrel_graph_set_attribute(ctx, graph, NETREL_BOTH, "km", read, 3),
                 NETREL_ERROR_ARGUMENT, "kind");
    netrel_graph_free(graph);
}
END_TEST

START_TEST(p_and_q_keep_their_own_digits)
{
    netrel_graph *graph = small_graph();
    double p[4], q[4];
    set_every_q(graph, NETREL_NODES, 1e-18);
    expect_ok(netrel_graph_set_probabilities(ctx, graph, NETREL_NODES, &from[1],
                                             &(double){0.999999999999}, NULL, 1));
    expect_ok(netrel_graph_set_probabilities(ctx, graph, NETREL_NODES, &to[1], NULL, NULL, 1));
    expect_ok(netrel_graph_get_probabilities(ctx, graph, NETREL_NODES, p, q, 4));
    expect(p[0] == 1 && q[0] == 1e-18 && q[1] == 1e-12 && isnan(p[2]) && isnan(q[2]));
    netrel_graph_free(graph);
}
END_TEST

START_TEST(a_bad_probability_changes_nothing)
{
    netrel_graph *graph = small_graph();
    double q[3];
    set_every_q(graph, NETREL_LINKS, 0.1);
    expect_error(netrel_graph_set_probabilities(ctx, graph, NETREL_LINKS, NULL,
                                                (double[]){0.5, 1.2, 0.5}, NULL, 3),
                 NETREL_ERROR_ARGUMENT, "link 2: p is 1.2");
    expect_error(
        netrel_graph_set_probabilities(ctx, graph, NETREL_LINKS, NULL, NULL, &(double){NAN}, 1),
        NETREL_ERROR_ARGUMENT, "q is nan");
    expect_error(netrel_graph_set_probabilities(ctx, graph, NETREL_LINKS, NULL, values, values, 3),
                 NETREL_ERROR_ARGUMENT, "do not sum to 1");
    expect_error(netrel_graph_set_probabilities(ctx, graph, NETREL_LINKS, (int32_t[]){0, 3}, values,
                                                NULL, 2),
                 NETREL_ERROR_ARGUMENT, "index 3");
    expect_error(netrel_graph_set_probabilities(ctx, graph, NETREL_LINKS, NULL, values, NULL, 2),
                 NETREL_ERROR_ARGUMENT, "needs 3");
    expect_ok(netrel_graph_get_probabilities(ctx, graph, NETREL_LINKS, NULL, q, 3));
    expect(q[0] == 0.1);
    netrel_graph_free(graph);
}
END_TEST

static netrel_status dress_and_copy(netrel_context *own, void *unused)
{
    (void)unused;
    netrel_graph *graph = NULL, *copy = NULL;
    int32_t index = 0;
    netrel_status status = netrel_graph_new(own, 4, from, to, 3, &graph);
    status = status ? status : netrel_graph_set_names(own, graph, NETREL_NODES, names, 4);
    status = status ? status : netrel_graph_set_labels(own, graph, NETREL_NODES, labels, 4);
    status =
        status ? status : netrel_graph_set_attribute(own, graph, NETREL_LINKS, "km", values, 3);
    status = status
                 ? status
                 : netrel_graph_set_probabilities(own, graph, NETREL_LINKS, NULL, values, NULL, 3);
    status = status ? status : netrel_graph_count_pieces(own, graph, &index);
    status = status ? status : netrel_graph_copy(own, graph, &copy);
    netrel_graph_free(graph);
    status = status ? status : netrel_graph_find(own, copy, NETREL_NODES, "d", &index);
    expect(status ||
           (index == 3 && strcmp(netrel_graph_attribute_name(copy, NETREL_LINKS, 0), "km") == 0));
    netrel_graph_free(copy);
    return status;
}

START_TEST(every_allocation_may_fail)
{
    expect_survives_allocation_failures(dress_and_copy, NULL);
}
END_TEST

TESTS(the_shape_reads_back, a_bad_shape_is_refused, names_come_before_labels,
      attributes_ignore_case, p_and_q_keep_their_own_digits, a_bad_probability_changes_nothing,
      every_allocation_may_fail)
