/* Applying a plan, uniting two graphs, and crossing them. */
#include "planning.h"

static double reliability_of(const netrel_graph *graph, const char *terminals)
{
    netrel_estimate value = {.size = sizeof value};
    netrel_criterion *criterion = criterion_for(graph, NETREL_RULE_CONNECTED, terminals);
    expect_ok(netrel_reliability_compute(ctx, graph, criterion, 0, &value));
    netrel_criterion_free(criterion);
    return value.reliability;
}

static bool is_named(const netrel_graph *graph, int32_t kind, int32_t index, const char *name)
{
    return strcmp(netrel_graph_name(graph, kind, index), name) == 0;
}

START_TEST(a_plan_leads_to_the_network_that_it_valued)
{
    const char *text = "id,from,to,p,cost\nspare,a,c,0.1,7\nab,a,b,0.5,1\nbc,b,c,0.8,2\n";
    netrel_graph *graph = parse_graph(text), *result = NULL;
    netrel_design *design = design_for(parse_graph(text), NULL, 0.9, false);
    netrel_plan *plan = NULL;
    expect_ok(netrel_graph_set_labels(ctx, graph, NETREL_LINKS, (const char *[]){0, 0, "Main"}, 3));
    expect_ok(netrel_design_set_removals(ctx, design, NETREL_LINKS, 1));
    expect_ok(netrel_plan_compute(ctx, design, NETREL_GOAL_BUDGET, 1, &plan));
    expect_ok(netrel_plan_apply(ctx, plan, graph, &result));
    double costs[2];
    expect(netrel_graph_count(result, NETREL_LINKS) == 2 &&
           is_named(result, NETREL_LINKS, 0, "ab"));
    expect(strcmp(netrel_graph_label(result, NETREL_LINKS, 1), "Main") == 0);
    expect_ok(netrel_graph_get_attribute(ctx, result, NETREL_LINKS, "cost", costs, 2));
    expect(costs[0] == 1 && costs[1] == 2);
    expect_within(reliability_of(result, NULL), 0.72, 1e-15);
    expect_error(netrel_plan_apply(ctx, plan, result, &graph), NETREL_ERROR_MISMATCH, "other");
    expect_within(read_plan(plan).after.reliability, 0.72, 1e-15);
    netrel_design_free(design);
    netrel_graph_free(graph);
    netrel_graph_free(result);
}
END_TEST

START_TEST(a_removed_node_stays_without_links)
{
    netrel_graph *graph = parse_graph("s x\nx t\ns y\ny t\n"), *result = NULL;
    netrel_criterion *criterion = criterion_for(graph, NETREL_RULE_CONNECTED, "s,t");
    netrel_design *design = NULL;
    netrel_plan *plan = NULL;
    const int32_t middle[] = {1, 3};
    expect_ok(netrel_graph_set_probabilities(ctx, graph, NETREL_NODES, middle, (double[]){0.5, 0.6},
                                             NULL, 2));
    expect_ok(netrel_design_new(ctx, graph, criterion, 0, &design));
    expect_ok(netrel_design_set_candidates(ctx, design, NETREL_NODES, middle, NULL,
                                           (double[]){0.99, 0.9}, NULL, 2));
    expect_ok(netrel_design_set_removals(ctx, design, NETREL_NODES, 1));
    expect_ok(netrel_plan_compute(ctx, design, NETREL_GOAL_BUDGET, 1, &plan));
    expect_ok(netrel_plan_apply(ctx, plan, graph, &result));
    expect(netrel_graph_count(result, NETREL_BOTH) == 2 + 4);
    expect_within(reliability_of(result, "s,t"), 0.99, 1e-15);
    netrel_plan_free(plan);
    netrel_design_free(design);
    netrel_criterion_free(criterion);
    netrel_graph_free(graph);
    netrel_graph_free(result);
}
END_TEST

START_TEST(a_union_matches_nodes_by_name)
{
    netrel_graph *first = parse_graph("from,to,p\na,b,0.1\nb,c,0.2\n");
    netrel_graph *second =
        parse_graph("from,to,p,cost\nc,d,0.3,5\nc,d,0.4,6\nb,a,0.5,7\na,b,0.6,8\nb,c,0.7,9\n");
    netrel_graph *merged = NULL, *kept = NULL;
    expect_ok(netrel_graph_set_one_way(ctx, second, (uint8_t[]){0, 0, 0, 0, 1}, 5));
    expect_ok(netrel_graph_unite(ctx, first, second, NETREL_UNION_MERGE, &merged));
    expect_ok(netrel_graph_unite(ctx, first, second, NETREL_UNION_KEEP, &kept));
    expect(netrel_graph_count(kept, NETREL_LINKS) == 7 && is_named(kept, NETREL_NODES, 3, "d"));
    expect(netrel_graph_count(merged, NETREL_LINKS) == 6);
    expect(is_named(merged, NETREL_LINKS, 2, "c-d") && is_named(merged, NETREL_LINKS, 3, "c-d#4"));
    double p[6], costs[6];
    uint8_t one_way[6];
    expect_ok(netrel_graph_get_probabilities(ctx, merged, NETREL_LINKS, p, NULL, 6));
    expect_ok(netrel_graph_get_attribute(ctx, merged, NETREL_LINKS, "cost", costs, 6));
    expect_ok(netrel_graph_get_one_way(ctx, merged, one_way, 6));
    expect(p[0] == 0.1 && p[2] == 0.3 && p[4] == 0.6 && isnan(costs[1]) && costs[5] == 9);
    expect(one_way[5] && !one_way[4]);
    netrel_graph_free(first);
    netrel_graph_free(second);
    netrel_graph_free(merged);
    netrel_graph_free(kept);
}
END_TEST

START_TEST(a_cross_beats_both_its_parents)
{
    netrel_graph *first = read_network("dodecahedron.txt"), *both = NULL;
    netrel_graph *second = read_network("modified-dodecahedron.csv");
    set_every_q(first, NETREL_LINKS, 0.3);
    set_every_q(second, NETREL_LINKS, 0.3);
    expect_ok(netrel_graph_unite(ctx, first, second, NETREL_UNION_MERGE, &both));
    int32_t surplus = netrel_graph_count(both, NETREL_LINKS) - 30;
    netrel_design *design = design_for(both, "1,17,18", 0.7, true);
    expect_ok(netrel_design_set_removals(ctx, design, NETREL_LINKS, surplus));
    expect_ok(netrel_design_set_strategy(ctx, design, NETREL_STRATEGY_GRADIENT, 1));
    outcome got = solve(design, NETREL_GOAL_BUDGET, 0);
    expect(got.count == surplus && got.after.reliability > reliability_of(first, "1,17,18"));
    expect(got.after.reliability > reliability_of(second, "1,17,18"));
    netrel_design_free(design);
    netrel_graph_free(first);
    netrel_graph_free(second);
}
END_TEST

TESTS(a_plan_leads_to_the_network_that_it_valued, a_removed_node_stays_without_links,
      a_union_matches_nodes_by_name, a_cross_beats_both_its_parents)
