/* netrel info: what a file holds, as netrel reads it. */
#include "commands/commands.h"

#include "app/characters.h"
#include "app/options.h"
#include "app/run.h"
#include "input/devices.h"
#include "input/groups.h"
#include "input/network.h"
#include "output/json.h"
#include "output/table.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const char *const source_attributes[] = {"supply", "reservoirs", "tanks", "inflows",
                                                "generators"};

typedef struct fact {
    const char *key, *title;
    int32_t value;
} fact;

enum { FACTS = 8, ALWAYS_SHOWN = 3, EXAMPLES = 3, EXAMPLE_BYTES = 18 };

/* The values that links or nodes have of one attribute, or of q. */
typedef struct value_range {
    int32_t count, nonzero;
    double least, most;
} value_range;

static value_range range_of(cli *app, const netrel_graph *graph, int32_t kind, const char *name,
                            double *values)
{
    int32_t size = netrel_graph_count(graph, kind);
    cli_check(app,
              name ? netrel_graph_get_attribute(app->context, graph, kind, name, values, size)
                   : netrel_graph_get_probabilities(app->context, graph, kind, NULL, values, size));
    value_range found = {0, 0, NAN, NAN};
    for (int32_t i = 0; i < size; i++) {
        found.count += !isnan(values[i]);
        found.nonzero += fabs(values[i]) > 0;
        found.least = fmin(found.least, values[i]);
        found.most = fmax(found.most, values[i]);
    }
    return found;
}

static int compare_keys(const void *a, const void *b)
{
    int64_t first = *(const int64_t *)a, second = *(const int64_t *)b;
    return (first > second) - (first < second);
}

/* Those beyond the first between two nodes. */
static int32_t count_parallel(cli *app, const int32_t *from, const int32_t *to, int32_t links)
{
    int64_t *keys = CLI_NEW(app, int64_t, links);
    int32_t count = 0, parallel = 0;
    for (int32_t i = 0; i < links; i++)
        if (from[i] != to[i])
            keys[count++] =
                from[i] < to[i] ? (int64_t)from[i] << 32 | to[i] : (int64_t)to[i] << 32 | from[i];
    qsort(keys, (size_t)count, sizeof *keys, compare_keys);
    for (int32_t i = 1; i < count; i++)
        parallel += keys[i] == keys[i - 1];
    return parallel;
}

static void gather_facts(cli *app, const netrel_graph *graph, fact facts[FACTS])
{
    int32_t links = netrel_graph_count(graph, NETREL_LINKS), pieces = 0, one_way = 0, loops = 0;
    int32_t *from = CLI_NEW(app, int32_t, links), *to = CLI_NEW(app, int32_t, links);
    uint8_t *ways = CLI_NEW(app, uint8_t, links);
    cli_check(app, netrel_graph_count_pieces(app->context, graph, &pieces));
    cli_check(app, netrel_graph_get_links(app->context, graph, from, to, links));
    cli_check(app, netrel_graph_get_one_way(app->context, graph, ways, links));
    for (int32_t i = 0; i < links; i++) {
        one_way += ways[i];
        loops += from[i] == to[i];
    }
    const fact found[FACTS] = {
        {"nodes", "nodes", netrel_graph_count(graph, NETREL_NODES)},
        {"links", "links", links},
        {"components", "connected components", pieces},
        {"one_way_links", "one-way links", one_way},
        {"parallel_links", "parallel links", count_parallel(app, from, to, links)},
        {"loops", "loops", loops},
        {"links_with_probability", "links with a probability",
         cli_count_probabilities(app, graph, NETREL_LINKS)},
        {"nodes_with_probability", "nodes with a probability",
         cli_count_probabilities(app, graph, NETREL_NODES)},
    };
    memcpy(facts, found, sizeof found);
}

static bool is_source_attribute(const char *attribute)
{
    for (int32_t i = 0; i < CLI_COUNT(source_attributes); i++)
        if (strcmp(source_attributes[i], attribute) == 0)
            return true;
    return false;
}

static int32_t count_segments(cli *app, const netrel_graph *graph)
{
    int32_t count = 0;
    cli_segments(app, graph, &count);
    return count;
}

static void print_json(cli *app, const netrel_graph *graph, const fact *facts, double *values)
{
    json_writer json = {0};
    const char *name = NULL;
    json_object(&json, NULL);
    for (int32_t i = 0; i < FACTS; i++)
        json_integer(&json, facts[i].key, facts[i].value);
    if (cli_has_groups(graph))
        json_integer(&json, "failure_groups", netrel_graph_count(graph, NETREL_GROUPS));
    if (cli_has(app, "devices"))
        json_integer(&json, "segments", count_segments(app, graph));
    for (int32_t kind = NETREL_LINKS; kind <= NETREL_NODES; kind++) {
        json_list(&json, kind == NETREL_LINKS ? "link_attributes" : "node_attributes");
        for (int32_t i = 0; (name = netrel_graph_attribute_name(graph, kind, i)); i++)
            json_text(&json, NULL, name);
        json_end(&json);
    }
    for (int32_t kind = NETREL_LINKS; kind <= NETREL_NODES; kind++) {
        json_list(&json, kind == NETREL_LINKS ? "link_text_attributes" : "node_text_attributes");
        for (int32_t i = 0; (name = netrel_graph_text_attribute_name(graph, kind, i)); i++)
            json_text(&json, NULL, name);
        json_end(&json);
    }
    if (netrel_graph_length_unit(graph, "length"))
        json_text(&json, "length_unit", netrel_graph_length_unit(graph, "length"));
    json_object(&json, "groups");
    for (int32_t i = 0; (name = netrel_graph_attribute_name(graph, NETREL_NODES, i)); i++)
        if (is_source_attribute(name))
            json_integer(&json, name, range_of(app, graph, NETREL_NODES, name, values).nonzero);
    json_end(&json);
    json_end(&json);
}

static void print_csv(cli *app, const fact *facts)
{
    const char *headers = facts[0].key;
    for (int32_t i = 1; i < FACTS; i++)
        headers = cli_format(app, "%s,%s", headers, facts[i].key);
    table row = table_new(app, headers);
    for (int32_t i = 0; i < FACTS; i++)
        table_integer(&row, facts[i].value);
    table_print(&row);
}

static void add_range(table *rows, int32_t kind, const char *name, value_range found)
{
    if (found.count == 0)
        return;
    table_text(rows, kind == NETREL_LINKS ? "link" : "node");
    table_text(rows, name);
    table_integer(rows, found.count);
    table_real(rows, found.least, 0);
    table_real(rows, found.most, 0);
}

static void print_values(cli *app, const netrel_graph *graph, double *values)
{
    table rows = table_new(app, "kind,attribute,values,least,most");
    const table empty = rows;
    const char *name = NULL;
    for (int32_t kind = NETREL_LINKS; kind <= NETREL_NODES; kind++) {
        add_range(&rows, kind, "q", range_of(app, graph, kind, NULL, values));
        for (int32_t i = 0; (name = netrel_graph_attribute_name(graph, kind, i)); i++)
            if (kind == NETREL_LINKS || !is_source_attribute(name))
                add_range(&rows, kind, name, range_of(app, graph, kind, name, values));
    }
    if (rows.last == empty.last)
        return;
    cli_note(app, "%s", "");
    table_print(&rows);
}

/* The first few different values of a text attribute, each cut short. */
static const char *examples_of(cli *app, const netrel_graph *graph, int32_t kind, const char *name,
                               int32_t *count)
{
    const char *seen[EXAMPLES], *examples = "";
    int32_t different = 0;
    for (int32_t i = 0; i < netrel_graph_count(graph, kind); i++) {
        const char *text = netrel_graph_text_attribute(graph, kind, name, i), *cut = text;
        *count += text != NULL;
        int32_t known = 0;
        while (text && known < different && known < EXAMPLES && strcmp(seen[known], text) != 0)
            known++;
        if (!text || known < different || different > EXAMPLES)
            continue;
        if (different++ == EXAMPLES) {
            examples = cli_format(app, "%s, ...", examples);
            continue;
        }
        seen[known] = text;
        while (*cut && cut - text < EXAMPLE_BYTES)
            cli_take_character(&cut);
        examples = cli_format(app, "%s%s%.*s%s", examples, known ? ", " : "", (int)(cut - text),
                              text, *cut ? "..." : "");
    }
    return examples;
}

static void print_text_attributes(cli *app, const netrel_graph *graph)
{
    table rows = table_new(app, "kind,text attribute,values,such as");
    const table empty = rows;
    const char *name = NULL;
    for (int32_t kind = NETREL_LINKS; kind <= NETREL_NODES; kind++)
        for (int32_t i = 0; (name = netrel_graph_text_attribute_name(graph, kind, i)); i++) {
            int32_t count = 0;
            const char *examples = examples_of(app, graph, kind, name, &count);
            table_text(&rows, kind == NETREL_LINKS ? "link" : "node");
            table_text(&rows, name);
            table_integer(&rows, count);
            table_text(&rows, examples);
        }
    if (rows.last == empty.last)
        return;
    cli_note(app, "%s", "");
    table_print(&rows);
}

static void print_text(cli *app, const netrel_graph *graph, const fact *facts, double *values)
{
    const char *name = NULL;
    for (int32_t i = 0; i < FACTS; i++)
        if (i < ALWAYS_SHOWN || facts[i].value > 0)
            cli_note(app, "%-26s%d", facts[i].title, (int)facts[i].value);
    if (cli_has_groups(graph))
        cli_note(app, "%-26s%d", "groups that fail together",
                 (int)netrel_graph_count(graph, NETREL_GROUPS));
    if (cli_has(app, "devices"))
        cli_note(app, "%-26s%d", "segments", (int)count_segments(app, graph));
    for (int32_t i = 0; (name = netrel_graph_attribute_name(graph, NETREL_NODES, i)); i++)
        if (is_source_attribute(name))
            cli_note(app, "--sources %-16s%d", name,
                     (int)range_of(app, graph, NETREL_NODES, name, values).nonzero);
    if (netrel_graph_length_unit(graph, "length"))
        cli_note(app, "%-26s%s", "length unit", netrel_graph_length_unit(graph, "length"));
    print_values(app, graph, values);
    print_text_attributes(app, graph);
}

static void run(cli *app)
{
    const netrel_graph *graph = cli_read_graph(app, app->operands[0]);
    double *values = CLI_NEW(app, double, netrel_graph_count(graph, NETREL_BOTH));
    fact facts[FACTS];
    gather_facts(app, graph, facts);
    if (app->json)
        print_json(app, graph, facts, values);
    else if (app->csv)
        print_csv(app, facts);
    else
        print_text(app, graph, facts, values);
}

const cli_command info_command = {
    .name = "info",
    .operands = "FILE",
    .least = 1,
    .most = 1,
    .summary = "What a file holds: sizes, probabilities, attributes and sources",
    .example = "netrel info network.gml",
    .tables = {cli_input_options, cli_output_options},
    .run = run,
};
