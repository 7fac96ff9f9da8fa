#include "input/network.h"

#include "app/options.h"
#include "input/file.h"
#include "input/number_or_column.h"

#include <math.h>
#include <string.h>

enum { MOST_OPERANDS = 3 };

const cli_option cli_input_options[] = {
    {"format", "F", "the file's format, such as csv or gml (default: by its content)"},
    {"link-table", "FILE", "a table of p, q or other numbers, keyed by link id or by both ends"},
    {"node-table", "FILE", "the same, keyed by node"},
    {"p-from", "NAME", "take each link's probability of working from this attribute"},
    {"q-from", "NAME", "the same for its probability of failing"},
    {"mtbf-from", "UP,REPAIR", "derive it from mean times: each an attribute, NAME*X or a number"},
    {"outages", "RATE,HOURS", "derive it from outages a year and their duration"},
    {"per-length", "RATE[,HOURS]", "the same for a unit of length; alone, p = exp(-RATE * length)"},
    {"length", "NAME", "the attribute for --per-length (default: length, else coordinates, in km)"},
    {"node-p-from", "NAME", "as --p-from, for nodes"},
    {"node-q-from", "NAME", "as --q-from, for nodes"},
    {"node-mtbf-from", "UP,REPAIR", "as --mtbf-from, for nodes"},
    {"node-outages", "RATE,HOURS", "as --outages, for nodes"},
    {NULL, NULL, NULL},
};

static const struct derivation {
    const char *option;
    int32_t kind, formula, operands;
} derivations[] = {
    {"p-from", NETREL_LINKS, NETREL_FORMULA_P, 1},
    {"q-from", NETREL_LINKS, NETREL_FORMULA_Q, 1},
    {"mtbf-from", NETREL_LINKS, NETREL_FORMULA_MTBF, 2},
    {"outages", NETREL_LINKS, NETREL_FORMULA_OUTAGES, 2},
    {"per-length", NETREL_LINKS, NETREL_FORMULA_OUTAGES_BY_LENGTH, 2},
    {"node-p-from", NETREL_NODES, NETREL_FORMULA_P, 1},
    {"node-q-from", NETREL_NODES, NETREL_FORMULA_Q, 1},
    {"node-mtbf-from", NETREL_NODES, NETREL_FORMULA_MTBF, 2},
    {"node-outages", NETREL_NODES, NETREL_FORMULA_OUTAGES, 2},
};

typedef struct operands {
    const char *names[MOST_OPERANDS];
    double factors[MOST_OPERANDS];
    int32_t count;
} operands;

int32_t cli_network_format(cli *app, const char *option)
{
    const char *names = netrel_format_name(0);
    for (int32_t format = 1; netrel_format_name(format); format++)
        names = cli_format(app, "%s|%s", names, netrel_format_name(format));
    return cli_choice(app, option, names, NETREL_FORMAT_AUTO);
}

int32_t cli_count_probabilities(cli *app, const netrel_graph *graph, int32_t kind)
{
    int32_t size = netrel_graph_count(graph, kind), count = 0;
    double *q = CLI_NEW(app, double, size);
    cli_check(app, netrel_graph_get_probabilities(app->context, graph, kind, NULL, q, size));
    for (int32_t i = 0; i < size; i++)
        count += !isnan(q[i]);
    return count;
}

static void join_table(cli *app, netrel_graph *graph, int32_t kind, const char *option)
{
    if (!cli_has(app, option))
        return;
    const cli_text_file *file = cli_read_file(app, cli_text(app, option));
    cli_check(app, netrel_graph_parse_table(app->context, graph, kind, file->name, file->data,
                                            file->size));
}

static void add_operand(operands *list, cli_value_spec spec)
{
    list->names[list->count] = spec.column;
    list->factors[list->count++] = spec.factor;
}

static void add_length_operand(cli *app, netrel_graph *graph, operands *list)
{
    if (!cli_has(app, "length") && !cli_has_column(graph, NETREL_LINKS, "length"))
        cli_check(app, netrel_graph_measure_lengths(app->context, graph));
    const char *text = cli_has(app, "length") ? cli_text(app, "length") : "length";
    add_operand(list, cli_parse_value(app, graph, NETREL_LINKS, "length", text));
}

static void apply_derivation(cli *app, netrel_graph *graph, const struct derivation *derivation)
{
    bool by_length = derivation->formula == NETREL_FORMULA_OUTAGES_BY_LENGTH;
    int32_t count = 0;
    char **words = cli_words_between(app, derivation->option, by_length ? 1 : derivation->operands,
                                     derivation->operands, &count);
    operands list = {.count = 0};
    if (by_length)
        add_length_operand(app, graph, &list);
    for (int32_t i = 0; i < count; i++)
        add_operand(&list,
                    cli_parse_value(app, graph, derivation->kind, derivation->option, words[i]));
    int32_t formula = by_length && count == 1 ? NETREL_FORMULA_LENGTH : derivation->formula;
    cli_check(app, netrel_graph_derive_probabilities(app->context, graph, derivation->kind, formula,
                                                     list.names, list.factors, list.count));
}

/* The library's default formula, for a command that takes probabilities (so it has --default-q) and
 * was given none.  */
static void derive_by_default(cli *app, netrel_graph *graph, int32_t kind)
{
    bool links = kind == NETREL_LINKS;
    if (cli_find_option(app->command, "default-q", strlen("default-q")) &&

        !cli_has(app, links ? "p" : "node-p") && !cli_has(app, links ? "q" : "node-q"))
        cli_check(app, netrel_graph_derive_probabilities(app->context, graph, kind,
                                                         NETREL_FORMULA_AUTO, NULL, NULL, 0));
}

static void check_derivation_options(cli *app)
{
    for (int32_t i = 0; i < CLI_COUNT(derivations); i++)
        for (int32_t other = 0; other < i; other++)
            if (derivations[i].kind == derivations[other].kind)
                cli_exclusive(app, derivations[other].option, derivations[i].option);
    if (cli_has(app, "length") && !cli_has(app, "per-length"))
        cli_usage(app, "--length needs --per-length");
}

netrel_graph *cli_read_graph(cli *app, const char *path)
{
    int32_t format = cli_network_format(app, "format");
    check_derivation_options(app);
    const cli_text_file *file = cli_read_file(app, path);
    netrel_graph *graph = NULL;
    cli_check(app,
              netrel_graph_parse(app->context, file->name, file->data, file->size, format, &graph));
    own_graph(app, graph);
    join_table(app, graph, NETREL_LINKS, "link-table");
    join_table(app, graph, NETREL_NODES, "node-table");
    for (int32_t i = 0; i < CLI_COUNT(derivations); i++)
        if (cli_has(app, derivations[i].option))
            apply_derivation(app, graph, &derivations[i]);
    derive_by_default(app, graph, NETREL_LINKS);
    derive_by_default(app, graph, NETREL_NODES);
    return graph;
}
