/* What holds for every format: encodings, limits, the locale and arguments. */
#include "reading.h"

#include "command.h"
#include "core/file.h"

#include <locale.h>
#include <stdlib.h>

/* "é 😀" and a CR LF, in code units. */
static const uint32_t utf16[] = {0xFEFF, 0xE9, ' ', 0xD83D, 0xDE00, '\r', '\n'};
static const uint32_t utf32[] = {0xFEFF, 0xE9, ' ', 0x1F600, '\r', '\n'};

static netrel_status parse_units(const uint32_t *units, size_t size, size_t width, bool big,
                                 netrel_graph **graph)
{
    unsigned char bytes[32];
    for (size_t i = 0; i < size; i++)
        bytes[i] =
            (unsigned char)(units[i / width] >> 8 * (big ? width - 1 - i % width : i % width));
    return netrel_graph_parse(ctx, "f", bytes, size, NETREL_FORMAT_AUTO, graph);
}

START_TEST(wide_encodings_read_with_or_without_their_mark)
{
    netrel_graph *graph = NULL;
    for (size_t choice = 0; choice < 8; choice++) {
        size_t width = choice & 1 ? 4 : 2, skip = choice >> 2, units = (width == 4 ? 6 : 7) - skip;
        expect_ok(parse_units((width == 4 ? utf32 : utf16) + skip, units * width, width, choice & 2,
                              &graph));
        expect_sketch(graph, "\xC3\xA9, \xF0\x9F\x98\x80 | \xC3\xA9-\xF0\x9F\x98\x80");
        netrel_graph_free(graph);
    }
    expect_error(parse_units(utf16, 13, 2, false, &graph), NETREL_ERROR_FORMAT,
                 "f:2: a NUL or a broken character");
    expect_error(parse_units(utf16, 8, 2, false, &graph), NETREL_ERROR_FORMAT, "broken character");
    expect_error(netrel_graph_parse(ctx, "f", "1 2\n\0\0", 6, 0, &graph), NETREL_ERROR_FORMAT,
                 "f:2: a NUL");
}
END_TEST

START_TEST(bytes_that_are_no_utf8_are_windows_1252)
{
    READS(NETREL_FORMAT_CSV,
          {"a b\n\xC3\xA9 \x80\xE9\n",
           "a, b, \xC3\xA9, \xE2\x82\xAC\xC3\xA9 | a-b, \xC3\xA9-\xE2\x82\xAC\xC3\xA9",
           "f:2: the text is not UTF-8"},
          {"a \xC0\xAF", "a, \xC3\x80\xC2\xAF | a-\xC3\x80\xC2\xAF", "Windows-1252"},
          {"a b\xE2\x80\xA8"
           "b c\xC2\x85",
           "a, b, c | a-b, b-c", NULL});
}
END_TEST

/* Parses a start, then `count` times a piece in which %d is the turn, then an end. */
static netrel_status parse_repeated(netrel_context *own, const char *start, const char *piece,
                                    int count, const char *end)
{
    nr_pool pool = nr_pool_make(ctx);
    nr_buffer text = {.pool = &pool};
    const char *mark = strstr(piece, "%d");
    nr_buffer_print(&text, "%s", start);
    for (int i = 0; i < count; i++) {
        nr_buffer_add(&text, piece, mark ? (size_t)(mark - piece) : strlen(piece));
        if (mark)
            nr_buffer_print(&text, "%d%s", i, mark + 2);
    }
    nr_buffer_print(&text, "%s", end);
    netrel_graph *graph = NULL;
    netrel_status status =
        netrel_graph_parse(own, "f", text.text, text.length, NETREL_FORMAT_AUTO, &graph);
    netrel_graph_free(graph);
    nr_pool_release(&pool);
    return status;
}

START_TEST(input_past_a_limit_is_refused)
{
    static const struct {
        const char *start, *piece;
        int count;
        const char *end, *words;
    } cases[] = {
        {"graph [", " a [", 100000, "", "100 levels"},
        {"<graphml>", "<a>", 100000, "", "100 levels"},
        {"{\"a\":", "[", 100000, "", "100 levels"},
        {"graph ", "{", 100000, "", "100 levels"},
        {"NODES ", "(", 100000, "", "100 levels"},
        {"a b\nb ", "0123456789abcdef", 65536, "\n", "f:2: the line is longer"},
        {"from,to\nb,\"", "0123456789abcdef", 65536, "\"\n", "f:2: the line is longer"},
        {"a b\n", "c ", 4097, "\n", "4096 cells"},
        {"a ", "b", 4097, "\n", "4096 bytes"},
        {"graph [ node [ id 1 ", "a", 257, " 1 ] ]", "256 bytes"},
        {"graph [ node [ id 1", " a%d 1", 1025, "] ]", "1024 numeric attributes"},
        {"graph { a [", " a%d=x", 1025, "] }", "1024 attributes"},
        {"<graphml>", "<key id='%d'><default>x</default></key>", 1025, "", "1024 defaults"},
        {"*Vertices 100000001", "", 0, "", "100000000 nodes"},
        {"p edge 99999999 0", "", 0, "", "memory limit"},
    };
    for (int32_t i = 0; i < LENGTH(cases); i++)
        expect_error(
            parse_repeated(ctx, cases[i].start, cases[i].piece, cases[i].count, cases[i].end),
            NETREL_ERROR_LIMIT, cases[i].words);
    netrel_graph *graph = NULL;
    expect_error(netrel_graph_parse(ctx, "f", "", UINT64_C(1) << 31, 0, &graph), NETREL_ERROR_LIMIT,
                 "larger than");
    set_integer(NETREL_OPTION_MEMORY_LIMIT, 100000);
    expect_error(parse_repeated(ctx, "graph [", "node [ id %d a 1 b 2 ]", 10000, "]"),
                 NETREL_ERROR_LIMIT, "attributes");
}
END_TEST

static netrel_status parse_long_list(netrel_context *own, void *argument)
{
    (void)argument;
    return parse_repeated(own, "", "x %d\n", 9000, "");
}

START_TEST(reading_can_be_cancelled)
{
    expect_survives_cancels(parse_long_list, NULL);
}
END_TEST

START_TEST(bad_arguments_are_refused)
{
    netrel_graph *graph = NULL;
    expect_error(netrel_graph_read(ctx, scratch_path("absent.csv"), 0, &graph), NETREL_ERROR_IO,
                 "absent.csv: cannot open");
    expect_error(netrel_graph_read(ctx, NULL, 0, &graph), NETREL_ERROR_ARGUMENT, "NULL");
    expect_error(netrel_graph_parse(ctx, NULL, NULL, 1, 0, &graph), NETREL_ERROR_ARGUMENT, "NULL");
    expect_error(netrel_graph_parse(ctx, NULL, NULL, 0, 0, &graph), NETREL_ERROR_FORMAT,
                 "input: the file is empty");
    expect_error(parse_as("1 2", -1, &graph), NETREL_ERROR_ARGUMENT, "no format");
    expect_error(netrel_graph_read_table(ctx, NULL, NETREL_LINKS, "t"), NETREL_ERROR_ARGUMENT,
                 "NULL");
    expect_error(netrel_graph_measure_lengths(ctx, NULL), NETREL_ERROR_ARGUMENT, "NULL");
    expect(!graph && strcmp(netrel_format_name(NETREL_FORMAT_DIMACS), "dimacs") == 0 &&
           !netrel_format_name(NETREL_FORMAT_GEOJSON + 1));
}
END_TEST

static bool enter_decimal_comma_locale(void)
{
    if (!setlocale(LC_ALL, "de_DE.UTF-8")) {
        write_file(
            scratch_path("comma.def"),
            "LC_NUMERIC\ndecimal_point \",\"\nthousands_sep \".\"\ngrouping 3\nEND LC_NUMERIC\n");
        run_line("localedef -c -i \"$SCRATCH/comma.def\" \"$SCRATCH/comma\"");
        setenv("LOCPATH", scratch_path("."), 1);
        setlocale(LC_NUMERIC, "comma");
    }
    return *localeconv()->decimal_point == ',';
}

static int32_t compare_text(void *user, const char *text, uint64_t size)
{
    return strlen(user) != size || memcmp(user, text, size) != 0;
}

START_TEST(a_decimal_comma_locale_changes_nothing)
{
    static char table[] = "id,from,to,p,q,cost\n1,a,b,0.875,0.125,1234.5678901234567\n";
    if (!enter_decimal_comma_locale()) {
        fputs("skipped: no locale with a decimal comma can be had\n", stderr);
        return;
    }
    netrel_graph *graph = parsed(table), *other = NULL;
    expect(graph->links.q[0] == 0.125 &&
           graph->links.attributes[0].values[0] == 1234.5678901234567);
    expect_ok(netrel_graph_print(ctx, graph, NETREL_FORMAT_CSV, compare_text, table));
    expect_error(parse_as("from;to;p;q\na;b;0,5;0,25\n", 0, &other), NETREL_ERROR_FORMAT,
                 "p is 0.5 and q is 0.25");
    netrel_graph_free(graph);
    setlocale(LC_ALL, "C");
}
END_TEST

TESTS(wide_encodings_read_with_or_without_their_mark, bytes_that_are_no_utf8_are_windows_1252,
      input_past_a_limit_is_refused, reading_can_be_cancelled, bad_arguments_are_refused,
      a_decimal_comma_locale_changes_nothing)
