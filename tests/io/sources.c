/* Probabilities from second tables, from formulas and from coordinates. */
#include "reading.h"

#define NETWORK "id,from,to,one_way\nx,a,b,0\ny,b,a,0\nz,b,c,1\nw,c,b,1\n"
#define LABELLED                                                                                   \
    "graph [ node [ id 1 label Oslo ] node [ id 2 label Rome ] node [ id 3 label Rome ] edge [ "   \
    "source 1 target 2 ] ]"

static netrel_status join(netrel_graph *graph, int32_t kind, const char *table)
{
    describe_case("%s", table);
    return netrel_graph_parse_table(ctx, graph, kind, "t", table, strlen(table));
}

static void expect_joined(const char *network, int32_t kind, reading table)
{
    netrel_graph *graph = parsed(network);
    expect_ok(join(graph, kind, table.text));
    expect_sketch(graph, table.sketch);
    expect_warning(table.warning);
    netrel_graph_free(graph);
}

START_TEST(tables_join_by_id_label_or_ends)
{
    static const reading tables[] = {
        {"Link;q;cost\nw;0,1;5\nx;20%;\nw;0,1;5\n",
         "a, b, c | x:a-b q=0.2, y:b-a, z:b>c, w:c>b q=0.1 cost=5",
         "no row and stay as they were: 2"},
        {"from,to,p\nb,a,0.9\nc,b,0.8\nb,c,0.7\n",
         "a, b, c | x:a-b q=0.1, y:b-a q=0.1, z:b>c q=0.3, w:c>b q=0.2", "share a row"},
        {"from,to,p\na,b,0.9\na,b,0.8\n", "a, b, c | x:a-b q=0.1, y:b-a q=0.2, z:b>c, w:c>b",
         "in order"},
        {"id,from,to,p\nx,b,c,0.9\n", "a, b, c | x:a-b, y:b-a, z:b>c q=0.1, w:c>b",
         "t:2: the row's id names a link with other ends"},
        {"id,from,to,p\ny,a,b,0.9\nx,a,b,0.8\n", "a, b, c | x:a-b q=0.2, y:b-a q=0.1, z:b>c, w:c>b",
         "no row"},
    };
    for (int32_t i = 0; i < LENGTH(tables); i++)
        expect_joined(NETWORK, NETREL_LINKS, tables[i]);
    expect_joined(
        LABELLED, NETREL_NODES,
        (reading){"node,p,Lat\nOslo,0.9,60\n2.0,1,42\n3,0,\n",
                  "1 'Oslo' q=0.1 latitude=60, 2 'Rome' q=0 latitude=42, 3 'Rome' q=1 | 1-2",
                  NULL});
    expect_joined("from,to,cost,oneway\n1,2,3,1\n", NETREL_LINKS,
                  (reading){"from,to,cost\n2,1,4\n", "1, 2 | 1>2 cost=4", NULL});
}
END_TEST

START_TEST(a_faulty_table_changes_nothing)
{
    static const struct {
        const char *table, *words;
        netrel_status status;
    } cases[] = {
        {"id,p\n1,0.5\n9,0.5\n", "t:3: no link has the id or label \"9\"", NETREL_ERROR_NOT_FOUND},
        {"from,to,p\n1,3,0.5\n", "t:2: no link joins \"1\" and \"3\"", NETREL_ERROR_NOT_FOUND},
        {"from,to,p\nOslo,Rome,0.5\n", "t:2: several nodes have the label", NETREL_ERROR_FORMAT},
        {"id,p\n1,0.5\n1,0.6\n", "t:3: an earlier row", NETREL_ERROR_FORMAT},
        {"from,to,p\n1,2,0.5\n2,1,0.6\n", "t:3: 2 rows with different values", NETREL_ERROR_FORMAT},
        {"id,cost,p,q\n1,3,0.5,0.6\n", "do not sum to 1", NETREL_ERROR_FORMAT},
        {"1 0.5\n", "needs a header", NETREL_ERROR_FORMAT},
        {"id,owner\n1,\n", "no column of values", NETREL_ERROR_FORMAT},
    };
    netrel_graph *graph = parsed(LABELLED);
    for (int32_t i = 0; i < LENGTH(cases); i++) {
        expect_error(join(graph, NETREL_LINKS, cases[i].table), cases[i].status, cases[i].words);
        expect_sketch(graph, "1 'Oslo', 2 'Rome', 3 'Rome' | 1-2");
    }
    expect_error(join(graph, NETREL_BOTH, "id,p\n"), NETREL_ERROR_ARGUMENT, "kind");
    expect_error(netrel_graph_read_table(ctx, graph, NETREL_LINKS, scratch_path("absent")),
                 NETREL_ERROR_IO, "absent");
    netrel_graph_free(graph);
}
END_TEST

static netrel_status derive(netrel_graph *graph, int32_t formula, int32_t length, const char *first,
                            const char *second, double factor)
{
    return netrel_graph_derive_probabilities(
        ctx, graph, NETREL_LINKS, formula, (const char *[]){first, second, NULL},
        (double[]){1, length == 2 ? factor : 1, factor}, length);
}

START_TEST(formulas_match_their_closed_forms)
{
    netrel_graph *graph =
        parsed("from,to,up,rate,hours,km\n1,2,0.999999999,0.24,16,100\n1,2,0,0,0,0\n1,2,,,,\n");
    const nr_part *links = &graph->links;
    expect_ok(derive(graph, NETREL_FORMULA_P, 1, "UP", NULL, 1));
    expect(links->q[0] == 1e-9 && links->q[1] == 1 && isnan(links->q[2]));
    expect_warning("lack a value to derive their probability from: 1 of 3");
    expect_ok(derive(graph, NETREL_FORMULA_Q, 1, "up", NULL, 1));
    expect(links->p[0] == 1e-9);
    expect_ok(derive(graph, NETREL_FORMULA_MTBF, 2, "km", NULL, 1e-18));
    expect_relative(links->q[0], 1e-20, 1e-15);
    expect(links->p[1] == 0);
    expect_ok(derive(graph, NETREL_FORMULA_OUTAGES, 2, "rate", "hours", 1));
    expect_relative(links->q[0], 0.24 * 16 / (8760 + 0.24 * 16), 1e-15);
    expect(links->q[1] == 0 && nr_graph_attribute(graph, NETREL_LINKS, "mtbf")[0] == 36500);
    expect_ok(derive(graph, NETREL_FORMULA_LENGTH, 2, "km", NULL, 1e-22));
    expect_relative(links->q[0], 1e-20, 1e-15);
    expect_ok(derive(graph, NETREL_FORMULA_LENGTH, 2, "km", "rate", 2));
    expect_relative(links->p[0], exp(-48), 1e-14);
    expect_ok(derive(graph, NETREL_FORMULA_OUTAGES_BY_LENGTH, 3, "km", "rate", 10));
    expect_relative(links->q[0], 240.0 / 9000, 1e-15);
    netrel_graph_free(graph);
}
END_TEST

START_TEST(operands_go_by_their_headings)
{
    netrel_graph *graph = parsed("from,to,p,up (%)\n1,2,0.99999999999999999999,75\n");
    const nr_part *links = &graph->links;
    expect_ok(derive(graph, NETREL_FORMULA_Q, 1, "p", NULL, 1));
    expect(links->p[0] == 1e-20 && links->q[0] == 1);
    expect_ok(derive(graph, NETREL_FORMULA_P, 1, "up (%)", NULL, 1));
    expect(links->q[0] == 0.25);
    expect_ok(netrel_graph_derive_probabilities(ctx, graph, NETREL_LINKS, NETREL_FORMULA_Q,
                                                (const char *[]){"q"}, (double[]){2}, 1));
    expect(links->p[0] == 0.5 && links->q[0] == 0.5);
    expect_error(netrel_graph_derive_probabilities(ctx, graph, NETREL_NODES, NETREL_FORMULA_Q,
                                                   (const char *[]){"p"}, NULL, 1),
                 NETREL_ERROR_NOT_FOUND, "\"p\"");
    netrel_graph_free(graph);
}
END_TEST

START_TEST(faulty_operands_change_nothing)
{
    netrel_graph *graph = parsed("from,to,a,b\n1,2,0.5,1\n1,2,0,-1\n");
    expect_error(derive(graph, NETREL_FORMULA_P, 1, "c", NULL, 1), NETREL_ERROR_NOT_FOUND, "\"c\"");
    expect_error(derive(graph, NETREL_FORMULA_P, 1, "b", NULL, 1), NETREL_ERROR_ARGUMENT,
                 "link 2: p is -1");
    expect_error(derive(graph, NETREL_FORMULA_MTBF, 2, "a", "a", 1), NETREL_ERROR_ARGUMENT,
                 "link 2: the mean up time is 0");
    expect_error(derive(graph, NETREL_FORMULA_MTBF, 2, "a", NULL, NAN), NETREL_ERROR_ARGUMENT,
                 "cannot be nan");
    expect_error(derive(graph, NETREL_FORMULA_MTBF, 1, "a", NULL, 1), NETREL_ERROR_ARGUMENT,
                 "operands");
    expect_error(derive(graph, 7, 1, "a", NULL, 1), NETREL_ERROR_ARGUMENT, "no formula");
    expect_error(netrel_graph_measure_lengths(ctx, graph), NETREL_ERROR_NOT_FOUND, "coordinates");
    expect_sketch(graph, "1, 2 | 1-2 a=0.5 b=1, 1-2 a=0 b=-1");
    netrel_graph_free(graph);
}
END_TEST

START_TEST(lengths_are_great_circles_or_plane_distances)
{
    netrel_graph *graph = parsed("a b\nc d\nd b\nd e\n");
    expect_ok(join(graph, NETREL_NODES, "node,x,y\na,0,0\nb,3,4\n"));
    expect_ok(netrel_graph_measure_lengths(ctx, graph));
    expect_warning("plane distances");
    const double *length = nr_graph_attribute(graph, NETREL_LINKS, "length"),
                 degree = 6371.0088 * acos(-1) / 180;
    expect(length[0] == 5 && isnan(length[1]));
    expect_ok(join(graph, NETREL_NODES, "node,lon,lat\na,0,0\nb,77,90\nc,179,0\nd,-179,0\n"));
    expect_ok(netrel_graph_measure_lengths(ctx, graph));
    expect_relative(length[0], 90 * degree, 1e-13);
    expect_relative(length[1], 2 * degree, 1e-13);
    expect(isnan(length[3]));
    expect_ok(join(graph, NETREL_NODES, "node,lon,lat\ne,0,91\n"));
    expect_error(netrel_graph_measure_lengths(ctx, graph), NETREL_ERROR_ARGUMENT, "node e");
    netrel_graph_free(graph);
}
END_TEST

static netrel_status change_values(netrel_context *own, netrel_graph *graph, int step)
{
    static const char links[] = "from,to,p,cost,age\n1,2,0.5,1,2\n",
                      nodes[] = "node,x,y\n1,0,0\n2,1,1\n";
    if (step < 2)
        return netrel_graph_parse_table(own, graph, step ? NETREL_NODES : NETREL_LINKS, NULL,
                                        step ? nodes : links, strlen(step ? nodes : links));
    if (step == 2)
        return netrel_graph_measure_lengths(own, graph);
    return netrel_graph_derive_probabilities(own, graph, NETREL_LINKS, NETREL_FORMULA_MTBF, NULL,
                                             (double[]){3, 1}, 2);
}

static netrel_status change_in_steps(netrel_context *own, void *argument)
{
    static const char text[] = "from,to,cost\n1,2,7\n";
    (void)argument;
    netrel_graph *graph = NULL;
    netrel_status status =
        netrel_graph_parse(own, NULL, text, strlen(text), NETREL_FORMAT_AUTO, &graph);
    for (int step = 0; step < 4 && status == NETREL_OK; step++) {
        char before[SKETCH_SIZE];
        snprintf(before, sizeof before, "%s", sketch(graph));
        status = change_values(own, graph, step);
        expect((status == NETREL_OK) == (strcmp(before, sketch(graph)) != 0));
    }
    netrel_graph_free(graph);
    return status;
}

START_TEST(a_failed_allocation_leaves_the_graph_as_it_was)
{
    expect_survives_allocation_failures(change_in_steps, NULL);
}
END_TEST

TESTS(tables_join_by_id_label_or_ends, operands_go_by_their_headings,
      a_faulty_table_changes_nothing, formulas_match_their_closed_forms,
      faulty_operands_change_nothing, lengths_are_great_circles_or_plane_distances,
      a_failed_allocation_leaves_the_graph_as_it_was)
