#include "input/component_rows.h"

#include "app/options.h"
#include "input/names.h"

#include <math.h>

const char *cli_option_for(cli *app, const cli_problem *problem, int32_t kind, const char *name)
{
    const char *own = cli_format(app, "node-%s", name);
    if (kind == NETREL_NODES && cli_has(app, own))
        return own;
    int32_t failing = problem->flags & NETREL_BOTH ? problem->flags : NETREL_LINKS;
    return failing & kind && cli_has(app, name) ? name : NULL;
}

cli_value_spec *cli_parse_values(cli *app, const netrel_graph *graph, int32_t kind,
                                 const char *option, int32_t least, int32_t most, int32_t *count)
{
    char **words = cli_words_between(app, option, least, most, count);
    cli_value_spec *specs = CLI_NEW(app, cli_value_spec, *count);
    for (int32_t i = 0; i < *count; i++)
        specs[i] = cli_parse_value(app, graph, kind, option, words[i]);
    return specs;
}

bool cli_row_is_blank(const double *row, int32_t count)
{
    for (int32_t i = 0; i < count; i++)
        if (!isnan(row[i]))
            return false;
    return true;
}

/* Numbers serve only the nodes that fail, but a column serves any node that has a value in it. */
static void blank_spared_nodes(cli *app, const cli_problem *problem, const cli_value_spec *specs,
                               int32_t count, double *rows)
{
    int32_t nodes = netrel_graph_count(problem->graph, NETREL_NODES), failing = 0;
    const int32_t *listed = cli_failing_nodes(app, problem, &failing);
    if (failing == 0 && count > 0 && !specs->column)
        cli_warn("the numbers of --%s serve no node, as each is a terminal or source; see "
                 "--terminals-fail",
                 specs->option);
    for (int32_t node = 0, next = 0; node < nodes; node++) {
        double *row = rows + (size_t)node * (size_t)count;
        bool by_option = next < failing && listed[next] == node, by_column = false;
        next += by_option;
        for (int32_t i = 0; i < count; i++) {
            by_option &= !specs[i].column || !specs[i].option;
            by_column |= specs[i].column && !isnan(row[i]);
        }
        for (int32_t i = 0; i < count && !by_option && !by_column; i++)
            row[i] = NAN;
    }
}

double *cli_rows(cli *app, const cli_problem *problem, int32_t kind, const cli_value_spec *specs,
                 int32_t count)
{
    size_t parts = (size_t)netrel_graph_count(problem->graph, kind), width = (size_t)count;
    double *rows = CLI_NEW(app, double, parts *width);
    for (size_t spec = 0; spec < width; spec++) {
        const double *values = cli_values(app, problem->graph, kind, specs[spec]);
        for (size_t i = 0; i < parts; i++)
            rows[i * width + spec] = values[i];
    }
    if (kind == NETREL_NODES)
        blank_spared_nodes(app, problem, specs, count, rows);
    return rows;
}

void cli_check_rows(cli *app, const cli_problem *problem, const bool *filled, const char *what,
                    const char *hint, bool optional)
{
    int32_t links = netrel_graph_count(problem->graph, NETREL_LINKS), blank = -1;
    int32_t counts[2] = {0, 0};
    for (int32_t c = netrel_graph_count(problem->graph, NETREL_ALL_KINDS) - 1; c >= 0; c--) {
        counts[c >= links] += filled[c];
        blank = filled[c] ? blank : c;
    }
    if (counts[0] + counts[1] == 0)
        cli_fail(app,
                 "nothing can fail: give %s (%s); options cover terminals only with "
                 "--terminals-fail",
                 what, hint);
    if (counts[0] == 0 || counts[0] == links || (problem->flags & NETREL_BOTH) == NETREL_NODES)
        return;
    const char *cause =
        cli_format(app, "only %d of %d links have %s, and link %s has none", (int)counts[0],
                   (int)links, what, cli_component_name(problem->graph, blank));
    if (!optional)
        cli_fail(app, "%s; give it to all (%s)", cause, hint);
    cli_warn("%s; links without one never fail", cause);
}

void cli_refuse_probabilities(cli *app, bool allow_repairs)
{
    static const char *const names[] = {"p-from",      "q-from",         "node-p-from",
                                        "node-q-from", "mtbf-from",      "outages",
                                        "per-length",  "node-mtbf-from", "node-outages"};
    for (int32_t i = 0; i < (allow_repairs ? 4 : CLI_COUNT(names)); i++)
        if (cli_has(app, names[i]))
            cli_usage(app, "--%s gives a fixed probability, which %s cannot use", names[i],
                      app->command->name);
}
