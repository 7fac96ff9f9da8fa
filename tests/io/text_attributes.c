/* Text attributes, selecting by them, and the unit of lengths. */
#include "reading.h"

#include "command.h"

#include <stdlib.h>

static const char pipes[] = "id,from,to,kind,code,closed,name,dn\n"
                            "a,1,2,Iron,007,no,Main St,100\n"
                            "b,2,3,\"PVC, blue\",12.5,x,Main St,150\n"
                            "c,3,1,iron,A7,NA,,100\n"
                            "d,1,4,,1.50,,,\n";

/* The values of all links, as "x|y||". */
static const char *texts_of(const netrel_graph *graph, const char *name)
{
    static char text[SKETCH_SIZE];
    *text = '\0';
    for (int32_t i = 0; i < graph->links.count; i++) {
        const char *value = netrel_graph_text_attribute(graph, NETREL_LINKS, name, i);
        DRAW(text, "%s|", value ? value : "");
    }
    return text;
}

START_TEST(text_is_kept_as_spelt_and_written_back)
{
    netrel_graph *graph = parsed(pipes);
    expect(!netrel_graph_text_attribute_name(graph, NETREL_LINKS, 3));
    expect(!netrel_graph_attribute_name(graph, NETREL_LINKS, 1));
    const int32_t formats[] = {NETREL_FORMAT_CSV, NETREL_FORMAT_GRAPHML, NETREL_FORMAT_DOT};
    for (int32_t i = 0; i < LENGTH(formats); i++) {
        netrel_graph *back = NULL;
        expect_ok(netrel_graph_write(ctx, graph, scratch_path("out"), formats[i]));
        expect_ok(netrel_graph_read(ctx, scratch_path("out"), NETREL_FORMAT_AUTO, &back));
        ck_assert_str_eq(texts_of(back, "KIND"), "Iron|PVC, blue|iron||");
        ck_assert_str_eq(texts_of(back, "code"), "007|12.5|A7|1.50|");
        netrel_graph_free(back);
    }
    netrel_graph_free(graph);
}
END_TEST

START_TEST(written_text_changes_no_other_value)
{
    netrel_graph *graph = parsed("from,to,length\na,b,1.234\nb,c,2\n");
    const char *const names[] = {"ducts", "cost", "length"}, *const texts[] = {"1,5", "=a\033b"};
    for (int32_t i = 0; i < LENGTH(names); i++)
        expect_ok(netrel_graph_set_text_attribute(ctx, graph, NETREL_LINKS, names[i], texts, 2));
    expect_ok(netrel_graph_write(ctx, graph, scratch_path("out.csv"), NETREL_FORMAT_AUTO));
    expect(strstr(file_text(scratch_path("out.csv")), "\"'=a b\""));
    netrel_graph *back = parsed(file_text(scratch_path("out.csv")));
    expect_sketch(back, "a, b, c | a-b length=1.234, b-c length=2");
    ck_assert_str_eq(texts_of(back, "text_cost"), "1,5|=a b|");
    netrel_graph_free(back);
    netrel_graph_free(graph);
}
END_TEST

START_TEST(names_and_values_select_links)
{
    static const char *const cases[][2] = {
        {"kind=iron", "ac"}, {"kind", "abc"},        {"kind=", "d"},
        {"closed", "b"},     {"closed=false", "a"},  {"code=1.5", "d"},
        {"dn=1e2", "ac"},    {"name=main st", "ab"}, {"b", "b"}};
    netrel_graph *graph = parsed(pipes);
    int32_t found[4], count = 0;
    for (int32_t i = 0; i < LENGTH(cases); i++) {
        char names[5] = "";
        expect_ok(netrel_graph_find_all(ctx, graph, NETREL_LINKS, cases[i][0], found, 4, &count));
        for (int32_t at = 0; at < count; at++)
            names[at] = *netrel_graph_name(graph, NETREL_LINKS, found[at]);
        ck_assert_str_eq(names, cases[i][1]);
    }
    expect_error(netrel_graph_find_all(ctx, graph, NETREL_LINKS, "kind=lead", found, 4, &count),
                 NETREL_ERROR_NOT_FOUND, "no link with kind=lead");
    expect_error(netrel_graph_find_all(ctx, graph, NETREL_LINKS, "sort=a", found, 4, &count),
                 NETREL_ERROR_NOT_FOUND, "as text: kind, code");
    netrel_graph *rest = NULL;
    expect_error(netrel_graph_drop_links(ctx, graph, (int32_t[]){4}, 1, &rest),
                 NETREL_ERROR_ARGUMENT, "out of range");
    netrel_graph_free(graph);
}
END_TEST

/* A call that fails must leave the graph's texts as they were. */
static netrel_status carry_texts(netrel_context *own, void *unused)
{
    static const char table[] = "id,kind,owner\nb,steel,us\n";
    netrel_graph *graphs[4] = {NULL};
    (void)unused;
    netrel_status status = netrel_graph_parse(own, NULL, pipes, sizeof pipes - 1, 0, graphs);
    if (status == NETREL_OK)
        status = netrel_graph_copy(own, graphs[0], &graphs[1]);
    if (status == NETREL_OK) {
        status =
            netrel_graph_parse_table(own, graphs[1], NETREL_LINKS, NULL, table, sizeof table - 1);
        expect(!strcmp(texts_of(graphs[1], "kind"),
                       status ? "Iron|PVC, blue|iron||" : "Iron|steel|iron||"));
    }
    if (status == NETREL_OK)
        status = netrel_graph_drop_links(own, graphs[1], (int32_t[]){3, 0, 3}, 3, &graphs[2]);
    if (status == NETREL_OK)
        status = netrel_graph_unite(own, graphs[0], graphs[2], NETREL_UNION_KEEP, &graphs[3]);
    if (status == NETREL_OK) {
        expect(!strcmp(texts_of(graphs[3], "kind"), "Iron|PVC, blue|iron||steel|iron|"));
        expect(!strcmp(texts_of(graphs[3], "owner"), "||||us||"));
    }
    for (int32_t i = 0; i < 4; i++)
        netrel_graph_free(graphs[i]);
    return status;
}

START_TEST(text_passes_through_tables_copies_and_unions)
{
    expect_survives_allocation_failures(carry_texts, NULL);
}
END_TEST

START_TEST(sparse_text_takes_linear_room)
{
    enum { LINKS = 5000, ROOM = 40 };
    char *text = malloc((size_t)LINKS * ROOM), *at = text;
    for (int i = 0; i < LINKS; i++)
        at += snprintf(at, ROOM, "%d %d {'k%d': 'x'}\n", i, i + 1, i);
    netrel_graph *graph = parsed(text);
    expect_warning("text attributes that are left out");
    expect(graph->links.count == LINKS && graph->pool.bytes < 8000000);
    netrel_graph_free(graph);
    free(text);
}
END_TEST

START_TEST(a_format_or_a_heading_gives_the_unit_of_length)
{
#define MAIN "[JUNCTIONS]\na\nb\n[PIPES]\n1 a b 70\n"
    static const char *const cases[][3] = {
        {MAIN "[END]\n", "length", "ft"},
        {MAIN "[OPTIONS]\n Units\tLPS ; SI\n[END]\n", "length", "m"},
        {"[TITLE]\nUnits LPS\n" MAIN "[OPTIONS]\nUNITS MGD\n[END]\n", "length", "ft"},
        {"from,to,Length (miles)\na,b,1\n", "length", "mi"},
        {"<NUMBER OF LINKS> 1\n<ORIGINAL HEADER>~ Length (ft)\n<END OF METADATA>\n1 2 9 70;\n",
         "length", "ft"},
        {"from,to,length_km\na,b,1\n", "length", "km"},
        {"from,to,span_ft\na,b,1\n", "span_ft", "ft"},
        {"u,v,osmid,length\na,b,5,1\n", "length", "m"},
        {"from,to,length\na,b,1\n", "length", "none"},
        {"from,to,length (100 m)\na,b,1\n", "length", "none"}};
    for (int32_t i = 0; i < LENGTH(cases); i++) {
        netrel_graph *graph = parsed(cases[i][0]);
        const char *unit = netrel_graph_length_unit(graph, cases[i][1]);
        ck_assert_str_eq(unit ? unit : "none", cases[i][2]);
        expect_ok(netrel_graph_set_attribute(ctx, graph, NETREL_LINKS, "length", (double[]){1}, 1));
        expect(!netrel_graph_length_unit(graph, "length"));
        netrel_graph_free(graph);
    }
    expect_relative(netrel_unit_metres("Mile"), 5280 * netrel_unit_metres("ft"), 1e-15);
}
END_TEST

TESTS(text_is_kept_as_spelt_and_written_back, written_text_changes_no_other_value,
      names_and_values_select_links, text_passes_through_tables_copies_and_unions,
      sparse_text_takes_linear_room, a_format_or_a_heading_gives_the_unit_of_length)
