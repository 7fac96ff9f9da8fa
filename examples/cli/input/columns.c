#include "input/columns.h"

#include "app/options.h"
#include "input/names.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

static const char *kind_word(int32_t kind)
{
    return kind == NETREL_LINKS ? "link" : "node";
}

const char *cli_option_for(cli *app, const cli_problem *problem, int32_t kind, const char *name)
{
    const char *own = cli_format(app, "node-%s", name);
    if (kind == NETREL_NODES && cli_has(app, own))
        return own;
    int32_t failing = problem->flags & NETREL_BOTH ? problem->flags : NETREL_LINKS;
    return failing & kind && cli_has(app, name) ? name : NULL;
}

cli_field *cli_fields(cli *app, const char *option, int32_t least, int32_t most, int32_t *count)
{
    char **words = cli_words(app, option, count);
    if (*count < least || *count > most)
        cli_usage(app, "--%s takes %s, not \"%s\"", option,
                  cli_find_option(app->command, option, strlen(option))->value,
                  cli_text(app, option));
    cli_field *fields = CLI_NEW(app, cli_field, *count);
    for (int32_t i = 0; i < *count; i++)
        fields[i] = (cli_field){words[i], option};
    return fields;
}

bool cli_has_column(const netrel_graph *graph, int32_t kind, const char *name)
{
    for (int32_t i = 0; netrel_graph_attribute_name(graph, kind, i); i++)
        if (strcasecmp(netrel_graph_attribute_name(graph, kind, i), name) == 0)
            return true;
    return false;
}

static bool is_number(const cli_field *field)
{
    char *end = NULL;
    (void)strtod(field->text, &end);
    return field->option && end != field->text && !*end;
}

/* False if there is no such column. */
static bool read_column(cli *app, const netrel_graph *graph, int32_t kind, const cli_field *field,
                        double *values)
{
    const char *star = cli_has_column(graph, kind, field->text) ? NULL : strrchr(field->text, '*');
    const char *name =
        star ? cli_format(app, "%.*s", (int)(star - field->text), field->text) : field->text;
    if (!cli_has_column(graph, kind, name))
        return false;
    int32_t count = netrel_graph_count(graph, kind);
    double factor = star ? cli_parse_real(app, field->option, star + 1) : 1;
    cli_check(app, netrel_graph_get_attribute(app->context, graph, kind, name, values, count));
    for (int32_t i = 0; i < count; i++)
        values[i] *= factor;
    return true;
}

static void read_field(cli *app, const netrel_graph *graph, int32_t kind, const cli_field *field,
                       double *values)
{
    if (!is_number(field) && read_column(app, graph, kind, field, values))
        return;
    if (field->option && !is_number(field))
        cli_usage(app, "--%s: \"%s\" is not a number, nor a column of the %ss", field->option,
                  field->text, kind_word(kind));
    double value = field->option ? cli_parse_real(app, field->option, field->text) : NAN;
    if (field->option && isnan(value))
        cli_fail(app, "--%s: %s is not a number", field->option, field->text);
    for (int32_t i = 0; i < netrel_graph_count(graph, kind); i++)
        values[i] = value;
}

bool cli_row_is_blank(const double *row, int32_t count)
{
    for (int32_t i = 0; i < count; i++)
        if (!isnan(row[i]))
            return false;
    return true;
}

static void blank_spared_nodes(cli *app, const cli_problem *problem, const cli_field *fields,
                               int32_t count, double *rows)
{
    int32_t nodes = netrel_graph_count(problem->graph, NETREL_NODES), failing = 0;
    const int32_t *listed = cli_failing_nodes(app, problem, &failing);
    if (failing == 0 && count > 0 && is_number(fields))
        cli_warn("the numbers of --%s serve no node, as each is a terminal or source; see "
                 "--terminals-fail",
                 fields->option);
    for (int32_t node = 0, next = 0; node < nodes; node++) {
        double *row = rows + (size_t)node * (size_t)count;
        bool by_option = next < failing && listed[next] == node, by_column = false;
        next += by_option;
        for (int32_t i = 0; i < count; i++) {
            by_option &= is_number(&fields[i]) || !fields[i].option;
            by_column |= !is_number(&fields[i]) && !isnan(row[i]);
        }
        for (int32_t i = 0; i < count && !by_option && !by_column; i++)
            row[i] = NAN;
    }
}

double *cli_rows(cli *app, const cli_problem *problem, int32_t kind, const cli_field *fields,
                 int32_t count)
{
    size_t parts = (size_t)netrel_graph_count(problem->graph, kind), width = (size_t)count;
    double *rows = CLI_NEW(app, double, parts *width), *values = CLI_NEW(app, double, parts);
    for (size_t field = 0; field < width; field++) {
        read_field(app, problem->graph, kind, &fields[field], values);
        for (size_t i = 0; i < parts; i++)
            rows[i * width + field] = values[i];
    }
    if (kind == NETREL_NODES)
        blank_spared_nodes(app, problem, fields, count, rows);
    return rows;
}

void cli_check_rows(cli *app, const cli_problem *problem, const bool *filled, const char *what,
                    const char *hint)
{
    int32_t links = netrel_graph_count(problem->graph, NETREL_LINKS), blank = -1;
    int32_t counts[2] = {0, 0};
    for (int32_t c = netrel_graph_count(problem->graph, NETREL_BOTH) - 1; c >= 0; c--) {
        counts[c >= links] += filled[c];
        blank = filled[c] ? blank : c;
    }
    if (counts[0] + counts[1] == 0)
        cli_fail(app,
                 "nothing can fail: give %s (%s); options cover terminals only with "
                 "--terminals-fail",
                 what, hint);
    if (counts[0] > 0 && counts[0] < links && (problem->flags & NETREL_BOTH) != NETREL_NODES)
        cli_fail(app, "only %d of %d links have %s, and link %s has none; give it to all (%s)",
                 (int)counts[0], (int)links, what, cli_component_name(problem->graph, blank), hint);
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
