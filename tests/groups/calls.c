/* Setting and reading groups, what is refused, and failed allocations. */
#include "support.h"

#include <math.h>
#include <string.h>

static const char ring[] = "id,from,to,duct\nab,A,B,north; river\nbc,B,C,north\nca,C,A,-\n";

static netrel_status parse_ring(netrel_context *own, netrel_graph **graph)
{
    return netrel_graph_parse(own, "ring", ring, strlen(ring), NETREL_FORMAT_CSV, graph);
}

static netrel_status parse_groups(netrel_context *own, netrel_graph *graph, const char *attribute,
                                  const char *table)
{
    return netrel_graph_parse_groups(own, graph, attribute, "groups", table,
                                     table ? strlen(table) : 0);
}

static void expect_members(const netrel_graph *graph, const char *name, const int32_t *want,
                           int32_t count)
{
    int32_t group = 0, members[8];
    expect_ok(netrel_graph_find(ctx, graph, NETREL_GROUPS, name, &group));
    expect(netrel_graph_count_members(graph, group) == count);
    expect_ok(netrel_graph_get_members(ctx, graph, group, members, LENGTH(members)));
    expect(memcmp(members, want, (size_t)count * sizeof *want) == 0);
}

START_TEST(groups_follow_the_links_and_nodes_and_leave_their_counts_alone)
{
    netrel_graph *graph, *rest;
    expect_ok(parse_ring(ctx, &graph));
    expect_ok(netrel_graph_set_groups(ctx, graph, 2, (int32_t[]){1, 0, 1, 1, 1},
                                      (int32_t[]){4, 0, 2, 0, 2}, 5));
    expect(netrel_graph_count(graph, NETREL_BOTH) == 6 &&
           netrel_graph_count(graph, NETREL_ALL_KINDS) == 8);
    expect_members(graph, "2", (int32_t[]){0, 2, 4}, 3);
    expect_error(netrel_graph_set_groups(ctx, graph, 1, &(int32_t){1}, &(int32_t){0}, 1),
                 NETREL_ERROR_ARGUMENT, "group index 1");
    expect_error(netrel_graph_set_groups(ctx, graph, 1, &(int32_t){0}, &(int32_t){6}, 1),
                 NETREL_ERROR_ARGUMENT, "no link or node");
    expect_ok(netrel_graph_drop_links(ctx, graph, &(int32_t){0}, 1, &rest));
    expect_members(rest, "2", (int32_t[]){1, 3}, 2);
    expect(netrel_graph_count_members(rest, 0) == 0 && netrel_graph_count_members(rest, 2) == 0);
    netrel_graph_free(rest);
    netrel_graph_free(graph);
}
END_TEST

START_TEST(a_table_and_an_attribute_name_the_same_groups)
{
    netrel_graph *graph;
    double q[3], cost[3];
    expect_ok(parse_ring(ctx, &graph));
    expect_ok(
        parse_groups(ctx, graph, "duct",
                     "group;from;to;node;q;cost\nnorth;;;;0,25;\nhut;A;C;;;7\nhut;;;B;0,5;7\n"));
    expect_members(graph, "north", (int32_t[]){0, 1}, 2);
    expect_members(graph, "river", (int32_t[]){0}, 1);
    expect_members(graph, "hut", (int32_t[]){2, 4}, 2);
    expect_ok(netrel_graph_get_probabilities(ctx, graph, NETREL_GROUPS, NULL, q, 3));
    expect_ok(netrel_graph_get_attribute(ctx, graph, NETREL_GROUPS, "cost", cost, 3));
    expect(q[0] == 0.25 && isnan(q[1]) && q[2] == 0.5 && cost[2] == 7);
    netrel_estimate estimate = {.size = sizeof estimate};
    expect_error(netrel_reliability_compute(ctx, graph, NULL, 0, &estimate), NETREL_ERROR_ARGUMENT,
                 "group river has no probability");
    netrel_graph_free(graph);
}
END_TEST

START_TEST(a_bad_table_is_refused_with_its_line_and_changes_nothing)
{
    static const struct {
        const char *table, *words;
        netrel_status status;
    } cases[] = {
        {"group,link\ng,ab\ng,zz\n", "3: no link has the id or label \"zz\"",
         NETREL_ERROR_NOT_FOUND},
        {"group,from,to\ng,A,A\n", "2: no link joins", NETREL_ERROR_NOT_FOUND},
        {"group,from,to\ng,A,\n", "2: the row has only one end", NETREL_ERROR_FORMAT},
        {"group,link,q\ng,ab,0.1\ng,bc,0.2\n", "3: an earlier row gave group g another q",
         NETREL_ERROR_FORMAT},
        {"group,link,q,p\ng,ab,0.1,\ng,bc,,0.5\n", "2: group g", NETREL_ERROR_FORMAT},
        {"group,link,q\ng,ab,1.5\n", "2: q is 1.5", NETREL_ERROR_FORMAT},
        {"group,link\ng,ab\n,bc\n", "3: the row names no group", NETREL_ERROR_FORMAT},
        {"group,link,q\ng,ab,0.1\nh,,0.1\n", "3: group h has no member", NETREL_ERROR_FORMAT},
        {"link,q\nab,0.1\n", "needs a header", NETREL_ERROR_FORMAT},
    };
    netrel_graph *graph;
    expect_ok(parse_ring(ctx, &graph));
    expect_ok(parse_groups(ctx, graph, "duct", NULL));
    expect_error(parse_groups(ctx, graph, "dct", NULL), NETREL_ERROR_NOT_FOUND, "no attribute");
    for (int32_t i = 0; i < LENGTH(cases); i++) {
        describe_case("%s", cases[i].table);
        expect_error(parse_groups(ctx, graph, NULL, cases[i].table), cases[i].status,
                     cases[i].words);
        expect_members(graph, "north", (int32_t[]){0, 1}, 2);
    }
    netrel_graph_free(graph);
}
END_TEST

static netrel_status analyse_ring(netrel_context *own, const netrel_graph *graph)
{
    netrel_estimate estimate = {.size = sizeof estimate};
    netrel_criterion *criterion = NULL;
    netrel_service *service = NULL;
    netrel_gradient *gradient = NULL;
    netrel_status status = netrel_reliability_compute(own, graph, NULL, 0, &estimate);
    status = status ? status : netrel_gradient_compute(own, graph, NULL, 0, &gradient);
    status = status ? status : netrel_criterion_new(own, NETREL_RULE_SERVICE, &criterion);
    status = status ? status
                    : netrel_service_compute(own, graph, criterion, &(double){9}, &(double){1}, 1,
                                             &service);
    netrel_gradient_free(gradient);
    netrel_service_free(service);
    netrel_criterion_free(criterion);
    return status;
}

static netrel_status use_groups(netrel_context *own, void *method)
{
    netrel_graph *graph = NULL, *copy = NULL;
    netrel_status status =
        netrel_context_set_integer(own, NETREL_OPTION_METHOD, *(uint64_t *)method);
    status = status ? status : netrel_context_set_integer(own, NETREL_OPTION_SAMPLES, 64);
    status = status ? status : parse_ring(own, &graph);
    status = status ? status
                    : parse_groups(own, graph, "duct", "group,node,q\nnorth,,0.1\nriver,C,0.2\n");
    status = status ? status : netrel_graph_copy(own, graph, &copy);
    status = status ? status : analyse_ring(own, copy);
    netrel_graph_free(copy);
    netrel_graph_free(graph);
    return status;
}

START_TEST(failed_allocations_leak_nothing)
{
    expect_survives_allocation_failures(use_groups, &(uint64_t){NETREL_METHOD_EXACT});
    expect_survives_allocation_failures(use_groups, &(uint64_t){NETREL_METHOD_CRUDE});
}
END_TEST

TESTS(groups_follow_the_links_and_nodes_and_leave_their_counts_alone,
      a_table_and_an_attribute_name_the_same_groups,
      a_bad_table_is_refused_with_its_line_and_changes_nothing, failed_allocations_leak_nothing)
