/* The writers: what they write reads back, and names stay text. */
#include "reading.h"

#include "../fuzz/round_trip.h"

static const int32_t whole_formats[] = {NETREL_FORMAT_CSV, NETREL_FORMAT_GRAPHML,
                                        NETREL_FORMAT_DOT};

static int32_t keep_text(void *user, const char *text, uint64_t size)
{
    snprintf(user, SKETCH_SIZE, "%.*s", (int)size, text);
    return 0;
}

static const char *printed(const netrel_graph *graph, int32_t format)
{
    static char text[SKETCH_SIZE];
    expect_ok(netrel_graph_print(ctx, graph, format, keep_text, text));
    return text;
}

static void expect_round_trips(const netrel_graph *graph)
{
    for (int32_t i = 0; i < LENGTH(whole_formats); i++) {
        describe_case("%s", printed(graph, whole_formats[i]));
        expect(reads_back_unchanged(ctx, graph, whole_formats[i]));
    }
}

static netrel_graph *one_link(const char *from, const char *to)
{
    netrel_graph *graph = NULL;
    expect_ok(netrel_graph_new(ctx, 2, (int32_t[]){0}, (int32_t[]){1}, 1, &graph));
    expect_ok(netrel_graph_set_names(ctx, graph, NETREL_NODES, (const char *[]){from, to}, 2));
    return graph;
}

START_TEST(every_part_of_a_graph_reads_back)
{
    netrel_graph *graph = parsed("element,id,from,to,label,one_way,p,q,cost,x\nnode,9,,,Nine,,0.5,,"
                                 "1,-inf\nnode,lone,,,,,,,,1.234\n"
                                 "link,a,9,3,,1,,1e-20,0.1,\nlink,b,3,9,\"1,5\",1,1e-300,,,\nlink,"
                                 "c,3,3,,,0.1234567890123456789,,,2\n");
    expect_sketch(graph, "9 'Nine' q=0.5 cost=1 x=-inf, lone x=1.234, 3 | a:9>3 q=1e-20 cost=0.1, "
                         "b:3>9 '1,5' q=1, c:3-3 q=0.876543210987654 x=2");
    expect_round_trips(graph);
    netrel_graph_free(graph);
}
END_TEST

START_TEST(awkward_names_read_back)
{
    const char *const names[] = {"=1+1",  "'=1", "-1",    "-",        "--",   "@a",  "<script>",
                                 "a,b",   "\"",  " a ",   "a\nb",     "a\tb", "#1",  "%",
                                 "\\N",   "a\\", "&amp;", "from",     "node", "1.0", "10",
                                 "Total", "{",   "(a",    "\xC2\xA0", "a;b|c"};
    for (int32_t i = 0; i < LENGTH(names); i++) {
        netrel_graph *graph = one_link(names[i], i % 2 ? "2" : "\xE2\x80\x93");
        expect_ok(netrel_graph_set_names(ctx, graph, NETREL_LINKS, &names[i], 1));
        expect_round_trips(graph);
        if (strcmp(names[i], "\\N") != 0) /* which in DOT is the label that a node has anyway */
            expect_ok(netrel_graph_set_labels(ctx, graph, NETREL_NODES,
                                              (const char *[]){NULL, names[i]}, 2));
        expect_round_trips(graph);
        netrel_graph_free(graph);
    }
}
END_TEST

START_TEST(names_stay_text)
{
    netrel_graph *graph = one_link("<script>", "=1+1 \"x\"");
    expect(strcmp(printed(graph, NETREL_FORMAT_AUTO),
                  "id,from,to\n1,<script>,\"'=1+1 \"\"x\"\"\"\n") == 0);
    expect(strcmp(printed(graph, NETREL_FORMAT_EDGELIST),
                  "# from to\n<script> \"'=1+1 \"\"x\"\"\"\n") == 0);
    expect(strstr(printed(graph, NETREL_FORMAT_GRAPHML),
                  "source=\"&lt;script&gt;\" target=\"=1+1 &quot;x&quot;\""));
    expect(strstr(printed(graph, NETREL_FORMAT_DOT), "\"<script>\" -- \"=1+1 \\\"x\\\"\""));
    expect(reads_back_unchanged(ctx, graph, NETREL_FORMAT_EDGELIST));
    netrel_graph_free(graph);
}
END_TEST

START_TEST(what_cannot_be_kept_is_reported)
{
    netrel_graph *graph = one_link("a", "b");
    expect_ok(netrel_graph_set_attribute(ctx, graph, NETREL_LINKS, "p%", (double[]){7}, 1));
    expect(strcmp(printed(graph, NETREL_FORMAT_CSV), "id,from,to,attribute_ppct\n1,a,b,7\n") == 0);
    expect_warning("\"p%\" is written as");
    printed(graph, NETREL_FORMAT_EDGELIST);
    expect_warning("only the ends");
    expect_ok(netrel_graph_set_names(ctx, graph, NETREL_NODES, (const char *[]){"a\nb", "c"}, 2));
    expect_error(netrel_graph_write(ctx, graph, scratch_path("x.txt"), 0), NETREL_ERROR_UNSUPPORTED,
                 "line break");
    expect_ok(
        netrel_graph_set_names(ctx, graph, NETREL_LINKS, (const char *[]){"a\xE2\x80\xA8"}, 1));
    expect_error(netrel_graph_write(ctx, graph, scratch_path("x"), 0), NETREL_ERROR_UNSUPPORTED,
                 "control character");
    expect_ok(netrel_graph_set_names(ctx, graph, NETREL_LINKS, (const char *[]){"\x1B"}, 1));
    expect_error(netrel_graph_write(ctx, graph, scratch_path("x"), 0), NETREL_ERROR_UNSUPPORTED,
                 "control character");
    netrel_graph_free(graph);
}
END_TEST

static int32_t refuse_text(void *user, const char *text, uint64_t size)
{
    return !user && text && size;
}

START_TEST(files_take_the_format_of_their_extension)
{
    static const struct {
        const char *name;
        int32_t format;
    } files[] = {{"a.GraphML", NETREL_FORMAT_GRAPHML},
                 {"a.gv", NETREL_FORMAT_DOT},
                 {"a.txt", NETREL_FORMAT_EDGELIST},
                 {"a", NETREL_FORMAT_CSV}};
    netrel_graph *graph = read_network("road.txt"), *back = NULL;
    for (int32_t i = 0; i < LENGTH(files); i++) {
        expect_ok(netrel_graph_write(ctx, graph, scratch_path(files[i].name), NETREL_FORMAT_AUTO));
        expect_ok(netrel_graph_read(ctx, scratch_path(files[i].name), files[i].format, &back));
        expect(same_graph(graph, back, true));
        netrel_graph_free(back);
    }
    expect_error(netrel_graph_write(ctx, graph, scratch_path("a.gml"), 0), NETREL_ERROR_UNSUPPORTED,
                 "not gml");
    expect_error(netrel_graph_write(ctx, graph, scratch_path("no/a.csv"), 0), NETREL_ERROR_IO,
                 "no/a.csv");
    expect_error(netrel_graph_print(ctx, graph, 0, refuse_text, NULL), NETREL_ERROR_IO, "written");
    expect_error(netrel_graph_print(ctx, graph, 99, refuse_text, NULL), NETREL_ERROR_ARGUMENT,
                 "no format");
    expect_error(netrel_graph_print(ctx, graph, 0, NULL, NULL), NETREL_ERROR_ARGUMENT, "NULL");
    netrel_graph_free(graph);
}
END_TEST

static netrel_status print_in_all_formats(netrel_context *own, void *graph)
{
    char text[SKETCH_SIZE];
    for (int32_t i = 0; i < LENGTH(whole_formats); i++)
        NR_TRY(netrel_graph_print(own, graph, whole_formats[i], keep_text, text));
    return netrel_graph_print(own, graph, NETREL_FORMAT_EDGELIST, keep_text, text);
}

START_TEST(writing_survives_faults)
{
    netrel_graph *graph =
        parsed("graph [ node [ id 1 x 1 ] node [ id 2 ] edge [ source 1 target 2 p 0.5 from 3 ] ]");
    expect_survives_allocation_failures(print_in_all_formats, graph);
    netrel_graph_free(graph);
    expect_ok(netrel_graph_generate(ctx, NETREL_TOPOLOGY_COMPLETE, (double[]){92}, 1, &graph));
    expect_survives_cancels(print_in_all_formats, graph);
    netrel_graph_free(graph);
}
END_TEST

TESTS(every_part_of_a_graph_reads_back, awkward_names_read_back, names_stay_text,
      what_cannot_be_kept_is_reported, files_take_the_format_of_their_extension,
      writing_survives_faults)
