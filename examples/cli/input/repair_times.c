#include "input/repair_times.h"

#include "app/options.h"
#include "input/component_rows.h"
#include "input/names.h"

#include <math.h>
#include <string.h>
#include <strings.h>

const cli_option cli_repair_options[] = {
    CLI_HEADING(CLI_ON_REPAIRS),
    {"mtbf", "X", "the mean up time: a number or a column (default: mtbf)"},
    {"mttr", "X", "the mean repair time, in the same unit (default: the column mttr)"},
    {"node-mtbf", "X", "the mean up time of nodes alone"},
    {"node-mttr", "X", "their mean repair time"},
    {NULL, NULL, NULL},
};

static cli_value_spec time_spec(cli *app, const cli_problem *problem, int32_t kind,
                                const char *name)
{
    const char *option = cli_option_for(app, problem, kind, name);
    if (!option)
        return (cli_value_spec){NULL, name, 1};
    return cli_parse_value(app, problem->graph, kind, option, cli_text(app, option));
}

/* The input option, if any, that derived a kind's probabilities from a repair time. */
static const char *deriving_option(cli *app, int32_t kind)
{
    static const char *const names[] = {"mtbf-from", "outages", "per-length"};
    for (int32_t i = 0; kind != NETREL_GROUPS && i < CLI_COUNT(names); i++) {
        const char *name = cli_format(app, "%s%s", kind == NETREL_NODES ? "node-" : "", names[i]);
        if (cli_has(app, name))
            return name;
    }
    return NULL;
}

/* The columns that deriving a probability replaces. */
static bool is_derived_column(const char *name)
{
    return strcasecmp(name, "mtbf") == 0 || strcasecmp(name, "mttr") == 0 ||
           strcasecmp(name, "p") == 0 || strcasecmp(name, "q") == 0;
}

/* The option's last word is the repair time, and the up time is that times p / q. */
static double *derived_rows(cli *app, const cli_problem *problem, int32_t kind, const char *option)
{
    int32_t count = 0, parts = netrel_graph_count(problem->graph, kind);
    cli_value_spec repair = cli_parse_values(app, problem->graph, kind, option, 2, 2, &count)[1];
    if (repair.column && is_derived_column(repair.column)) /* its factor is applied already */
        repair = (cli_value_spec){NULL, "mttr", 1};
    double *rows = CLI_NEW(app, double, 2 * parts), *p = CLI_NEW(app, double, parts),
           *q = CLI_NEW(app, double, parts);
    cli_problem everywhere = *problem;
    everywhere.flags |= NETREL_FAIL_TERMINALS;
    const double *mttr = cli_rows(app, &everywhere, kind, &repair, 1);
    cli_check(app, netrel_graph_get_probabilities(app->context, problem->graph, kind, p, q, parts));
    for (size_t i = 0; i < (size_t)parts; i++) {
        rows[2 * i] = q[i] == 0 ? INFINITY : mttr[i] * (p[i] / q[i]);
        rows[2 * i + 1] = isnan(q[i]) ? NAN : mttr[i];
    }
    return rows;
}

/* Beside a formula, --mtbf and --mttr serve what it left without times. Gives whether there is any.
 */
static bool fill_underived(cli *app, const cli_problem *problem, int32_t kind,
                           const cli_value_spec specs[2], double *rows)
{
    const double *given = cli_rows(app, problem, kind, specs, 2);
    int32_t filled = 0;
    for (size_t i = 0; i < 2 * (size_t)netrel_graph_count(problem->graph, kind); i += 2)
        if (cli_row_is_blank(rows + i, 2) && !cli_row_is_blank(given + i, 2)) {
            rows[i] = given[i];
            rows[i + 1] = given[i + 1];
            filled++;
        }
    if (filled > 0)
        cli_warn("--mtbf and --mttr serve only the %ss that the formula leaves out: %d",
                 kind == NETREL_LINKS ? "link" : "node", (int)filled);
    return filled > 0;
}

/* Gives whether it found any. */
static bool add_repair_times(cli *app, const cli_problem *problem, int32_t kind,
                             cli_repair_times *times)
{
    const cli_value_spec specs[] = {time_spec(app, problem, kind, "mtbf"),
                                    time_spec(app, problem, kind, "mttr")};
    const char *deriving = deriving_option(app, kind);
    double *row = deriving ? derived_rows(app, problem, kind, deriving)
                           : cli_rows(app, problem, kind, specs, 2);
    if (deriving && (specs[0].option || specs[1].option) &&
        !fill_underived(app, problem, kind, specs, row))
        cli_exclusive(app, deriving, specs[0].option ? specs[0].option : specs[1].option);
    int32_t first = cli_first_component(problem->graph, kind);
    bool any = false;
    for (int32_t c = first; c < first + netrel_graph_count(problem->graph, kind); c++, row += 2) {
        times->mtbf[c] = row[0];
        times->mttr[c] = row[1];
        any |= times->filled[c] = !cli_row_is_blank(row, 2);
    }
    return any;
}

static cli_repair_times blank_times(cli *app, const cli_problem *problem)
{
    int32_t parts = netrel_graph_count(problem->graph, NETREL_ALL_KINDS);
    cli_repair_times times = {parts, CLI_NEW(app, double, parts), CLI_NEW(app, double, parts),
                              CLI_NEW(app, bool, parts)};
    for (int32_t c = 0; c < parts; c++)
        times.mtbf[c] = times.mttr[c] = NAN;
    return times;
}

static void check_repair_times(cli *app, const cli_problem *problem, const cli_repair_times *times)
{
    cli_check_rows(app, problem, times->filled, "mean up and repair times",
                   cli_has(app, "per-length")
                       ? "--default-length, --default-q, or --mtbf and --mttr"
                       : "--mtbf and --mttr, or columns of those names",
                   false);
}

cli_repair_times cli_read_repair_times(cli *app, const cli_problem *problem)
{
    if (cli_has(app, "default-q") && !deriving_option(app, NETREL_LINKS))
        cli_usage(app,
                  "--default-q needs the repair time of --per-length, --outages or --mtbf-from");
    cli_exclusive(app, "default-q", "mtbf");
    cli_repair_times times = blank_times(app, problem);
    add_repair_times(app, problem, NETREL_LINKS, &times);
    add_repair_times(app, problem, NETREL_NODES, &times);
    add_repair_times(app, problem, NETREL_GROUPS, &times);
    check_repair_times(app, problem, &times);
    return times;
}

bool cli_repairs_are_in_hours(const cli *app)
{
    return cli_has(app, "outages") || cli_has(app, "per-length") || cli_has(app, "node-outages") ||
           cli_has(app, "switching");
}

/* The option, if any, that gives a kind probabilities with no repair time. */
static const char *fixing_option(cli *app, int32_t kind)
{
    static const char *const names[] = {"p", "q", "p-from", "q-from"};
    int32_t words = 0;
    cli_words(app, "per-length", &words);
    for (int32_t i = 0; i < CLI_COUNT(names); i++) {
        const char *name = cli_format(app, "%s%s", kind == NETREL_NODES ? "node-" : "", names[i]);
        if (cli_has(app, name))
            return name;
    }
    return kind == NETREL_LINKS && words == 1 ? "per-length" : NULL;
}

static const char *given_repair_option(const cli *app)
{
    for (const cli_option *option = cli_repair_options; option->name; option++)
        if (cli_has(app, option->name))
            return option->name;
    return NULL;
}

static bool has_repair_times(cli *app, const cli_problem *problem, int32_t kind)
{
    if (fixing_option(app, kind))
        return false;
    return deriving_option(app, kind) || cli_option_for(app, problem, kind, "mtbf") ||
           cli_option_for(app, problem, kind, "mttr") ||
           (cli_has_column(problem->graph, kind, "mtbf") &&
            cli_has_column(problem->graph, kind, "mttr"));
}

/* Gives a component that has a probability and no repair times, or -1. */
static int32_t compare_with_probabilities(cli *app, const cli_problem *problem,
                                          const cli_repair_times *times)
{
    const double *q =
        cli_values(app, problem->graph, NETREL_ALL_KINDS, (cli_value_spec){NULL, "q", 1});
    bool differ = false;
    for (int32_t c = 0; c < times->count; c++) {
        if (!isnan(q[c]) && !times->filled[c])
            return c;
        differ |= fabs(cli_share_down(times, c) - q[c]) > 1e-9 * q[c];
    }
    if (differ && !given_repair_option(app))
        cli_warn("the file's probabilities differ from those of its mtbf and mttr, which are used; "
                 "for the others, give --q-from q");
    return -1;
}

cli_repair_times cli_find_repair_times(cli *app, const cli_problem *problem)
{
    const char *given = given_repair_option(app);
    if (given)
        cli_exclusive(app, given, "default-q");
    cli_repair_times times = blank_times(app, problem);
    bool any = false;
    for (int32_t kind = NETREL_LINKS; kind <= NETREL_NODES; kind++) {
        if (given && fixing_option(app, kind))
            cli_exclusive(app, given, fixing_option(app, kind));
        if (has_repair_times(app, problem, kind))
            any |= add_repair_times(app, problem, kind, &times);
    }
    any |= add_repair_times(app, problem, NETREL_GROUPS, &times);
    if (!any && !given)
        return (cli_repair_times){0};
    if (!given && netrel_graph_count_scenarios(problem->graph) > 0) {
        cli_warn("scenarios have no repair times, so failures and hours a year are left out");
        return (cli_repair_times){0};
    }
    int32_t lacking = compare_with_probabilities(app, problem, &times);
    if (lacking < 0) {
        check_repair_times(app, problem, &times);
        return times;
    }
    const char *cause = cli_format(app, "%s %s has a probability but no repair time",
                                   cli_component_kind(problem->graph, lacking),
                                   cli_component_name(problem->graph, lacking));
    if (given)
        cli_fail(app, "%s; with --%s, all that can fail needs one", cause, given);
    cli_warn("%s, so failures and hours a year are left out", cause);
    return (cli_repair_times){0};
}

bool cli_is_availability(cli *app, const cli_problem *problem)
{
    static const int32_t kinds[] = {NETREL_LINKS, NETREL_NODES, NETREL_GROUPS};
    cli_repair_times times = blank_times(app, problem);
    for (int32_t i = 0; i < CLI_COUNT(kinds); i++)
        if (has_repair_times(app, problem, kinds[i]))
            add_repair_times(app, problem, kinds[i], &times);
    const double *q =
        cli_values(app, problem->graph, NETREL_ALL_KINDS, (cli_value_spec){NULL, "q", 1});
    for (int32_t c = 0; c < times.count; c++)
        if (q[c] > 0 && !(fabs(cli_share_down(&times, c) - q[c]) <= 1e-9 * q[c]))
            return false;
    return netrel_graph_count_scenarios(problem->graph) == 0 &&
           memchr(times.filled, true, (size_t)times.count);
}
