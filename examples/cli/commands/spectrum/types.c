#include "commands/spectrum/types.h"

#include "app/options.h"
#include "input/names.h"
#include "input/number_or_column.h"

#include <math.h>
#include <string.h>

/* Gives whether any link, or any node, has a type. */
static bool read_kind_types(cli *app, const netrel_graph *graph, int32_t kind, const char **types)
{
    const char *column = cli_text(app, "types");
    const double *numbers = cli_values(app, graph, kind, (cli_value_spec){NULL, column, 1});
    bool any = false;
    for (int32_t i = 0; i < netrel_graph_count(graph, kind); i++) {
        types[i] = netrel_graph_text_attribute(graph, kind, column, i);
        if (!types[i] && !isnan(numbers[i]))
            types[i] = cli_format(app, "%.15g", numbers[i]);
        if (!types[i] && strcmp(column, "label") == 0)
            types[i] = netrel_graph_label(graph, kind, i);
        any |= types[i] != NULL;
    }
    return any;
}

_Noreturn static void refuse_column(cli *app, const netrel_graph *graph)
{
    const char *known = "", *name;
    for (int32_t kind = NETREL_LINKS; kind <= NETREL_NODES; kind++) {
        for (int32_t i = 0; (name = netrel_graph_text_attribute_name(graph, kind, i)); i++)
            known = cli_format(app, "%s, %s", known, name);
        for (int32_t i = 0; (name = netrel_graph_attribute_name(graph, kind, i)); i++)
            known = cli_format(app, "%s, %s", known, name);
    }
    cli_fail(app, "--types: no link or node has the attribute \"%s\"; the file has %s",
             cli_text(app, "types"), *known ? known + 2 : "none");
}

/* As in a spectrum, a terminal or source fails only if it is told to or has a probability. */
static const bool *mark_failing(cli *app, const cli_problem *problem)
{
    int32_t links = netrel_graph_count(problem->graph, NETREL_LINKS), count = 0;
    int32_t parts = netrel_graph_count(problem->graph, NETREL_BOTH);
    const double *q = cli_values(app, problem->graph, NETREL_BOTH, (cli_value_spec){NULL, "q", 1});
    const int32_t *nodes = cli_failing_nodes(app, problem, &count);
    bool *fails = CLI_NEW(app, bool, parts), of_nodes = problem->flags & NETREL_NODES;
    for (int32_t c = 0; c < parts; c++)
        fails[c] = c < links ? problem->flags & NETREL_LINKS : of_nodes && !isnan(q[c]);
    for (int32_t i = 0; i < count; i++)
        fails[links + nodes[i]] = of_nodes;
    return fails;
}

static void fill_missing_types(cli *app, const cli_problem *problem, const bool *fails,
                               const char **types)
{
    for (int32_t c = 0; c < netrel_graph_count(problem->graph, NETREL_BOTH); c++) {
        types[c] = !fails[c] ? NULL : types[c] ? types[c] : cli_text(app, "default-type");
        if (fails[c] && !types[c])
            cli_fail(app, "%s %s can fail, but has no %s; --default-type gives all such a type",
                     cli_component_kind(problem->graph, c), cli_component_name(problem->graph, c),
                     cli_text(app, "types"));
    }
}

const char **cli_read_types(cli *app, cli_problem *problem)
{
    if (!cli_has(app, "types"))
        cli_usage(app, "give --types NAME, the attribute that holds each component's type");
    const netrel_graph *graph = problem->graph;
    int32_t links = netrel_graph_count(graph, NETREL_LINKS);
    const char **types = CLI_NEW(app, const char *, netrel_graph_count(graph, NETREL_BOTH));
    bool of_links = read_kind_types(app, graph, NETREL_LINKS, types);
    bool of_nodes = read_kind_types(app, graph, NETREL_NODES, types + links);
    if (!of_links && !of_nodes)
        refuse_column(app, graph);
    if (!(problem->flags & NETREL_BOTH)) {
        if (of_links && of_nodes)
            cli_warn("the nodes have types too, but only the links fail; see --fail both");
        problem->flags |= of_links ? NETREL_LINKS : NETREL_NODES;
        cli_check(app,
                  netrel_criterion_set_flags(app->context, problem->criterion, problem->flags));
    }
    fill_missing_types(app, problem, mark_failing(app, problem), types);
    return types;
}

const char **cli_type_values(cli *app, const char *option, const char *const *names, int32_t count)
{
    int32_t given = 0;
    char **words = cli_words(app, option, &given);
    const char **values = CLI_NEW(app, const char *, count);
    for (char **word = words; word < words + given; word++) {
        char *equals = strrchr(*word, '=');
        if (!equals)
            cli_usage(app, "--%s takes %s, not \"%s\"", option,
                      cli_find_option(app->command, option, strlen(option))->value, *word);
        *equals = '\0';
        bool known = false;
        for (int32_t i = 0; i < count; i++) {
            if (!names[i] || strcmp(names[i], *word) != 0)
                continue;
            if (values[i])
                cli_usage(app, "--%s names the type \"%s\" twice", option, *word);
            values[i] = equals + 1;
            known = true;
        }
        if (!known)
            cli_fail(app, "--%s: no component that fails has the type \"%s\"", option, *word);
    }
    for (int32_t i = 0; i < count; i++)
        if (names[i] && !values[i])
            cli_fail(app, "--%s gives the type \"%s\" no value", option, names[i]);
    return values;
}

const char **cli_type_names(cli *app, const netrel_spectrum *spectrum)
{
    int32_t count = netrel_spectrum_types(spectrum);
    if (count == 0)
        cli_fail(app, "this spectrum has no types; 'netrel signature' computes one that has");
    const char **names = CLI_NEW(app, const char *, count);
    for (int32_t type = 0; type < count; type++)
        names[type] = netrel_spectrum_type_name(spectrum, type);
    return names;
}
