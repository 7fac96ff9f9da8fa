#include "input/number_or_column.h"

#include "app/options.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

bool cli_has_column(const netrel_graph *graph, int32_t kinds, const char *name)
{
    for (int32_t kind = NETREL_LINKS; kind <= NETREL_GROUPS; kind *= 2)
        for (int32_t i = 0; kinds & kind && netrel_graph_attribute_name(graph, kind, i); i++)
            if (strcasecmp(netrel_graph_attribute_name(graph, kind, i), name) == 0)
                return true;
    return false;
}

cli_value_spec cli_parse_value(cli *app, const netrel_graph *graph, int32_t kinds,
                               const char *option, const char *text)
{
    const char *what = cli_format(app, "--%s", option), *star = strrchr(text, '*');
    char *end = NULL;
    bool is_nan = isnan(strtod(text, &end)), is_number = end != text && !*end;
    if (is_number && !is_nan)
        return (cli_value_spec){option, NULL, cli_parse_real(app, what, text)};
    if (cli_has_column(graph, kinds, text))
        return (cli_value_spec){option, text, 1};
    if (is_number)
        cli_fail(app, "%s: \"%s\" is not a number", what, text);
    if (end != text && *end == ',')
        cli_parse_real(app, what, text); /* which refuses it, and asks for a decimal point */
    if (!star)
        return (cli_value_spec){option, text, 1};
    double factor = cli_parse_real(app, what, star + 1);
    if (isnan(factor))
        cli_usage(app, "%s: the factor \"%s\" is not a number", what, star + 1);
    return (cli_value_spec){option, cli_format(app, "%.*s", (int)(star - text), text), factor};
}

/* False if this kind has no such column; the context's error then lists those that it has. */
static bool read_column(cli *app, const netrel_graph *graph, int32_t kind, const char *name,
                        double *values)
{
    int32_t count = netrel_graph_count(graph, kind);
    if (netrel_graph_get_attribute(app->context, graph, kind, name, values, count) == NETREL_OK)
        return true;
    double *p = strcasecmp(name, "p") == 0 ? values : NULL;
    double *q = strcasecmp(name, "q") == 0 ? values : NULL;
    if (p || q)
        cli_check(app, netrel_graph_get_probabilities(app->context, graph, kind, p, q, count));
    for (int32_t i = 0; i < count; i++)
        if (!isnan(values[i]))
            return true;
    return false;
}

double *cli_values(cli *app, const netrel_graph *graph, int32_t kinds, cli_value_spec spec)
{
    int32_t count = netrel_graph_count(graph, kinds);
    int32_t first_node = netrel_graph_count(graph, kinds & NETREL_LINKS);
    double *values = CLI_NEW(app, double, count);
    for (int32_t i = 0; i < count; i++)
        values[i] = spec.column ? NAN : 1;
    bool found = !spec.column;
    int32_t groups = netrel_graph_count(graph, kinds & NETREL_GROUPS);
    if (spec.column && groups > 0)
        found |= read_column(app, graph, NETREL_GROUPS, spec.column, values + count - groups);
    if (spec.column && kinds & NETREL_NODES)
        found |= read_column(app, graph, NETREL_NODES, spec.column, values + first_node);
    if (spec.column && kinds & NETREL_LINKS)
        found |= read_column(app, graph, NETREL_LINKS, spec.column, values);
    if (!found && spec.option)
        cli_usage(app, "--%s: \"%s\" is not a number, nor a column of numbers: %s", spec.option,
                  spec.column, cli_error_text(app));
    for (int32_t i = 0; i < count; i++)
        values[i] *= spec.factor;
    return values;
}
