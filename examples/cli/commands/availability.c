/* netrel availability: a network whose components are repaired. */
#include "commands/commands.h"

#include "app/options.h"
#include "app/run.h"
#include "input/component_rows.h"
#include "input/network.h"
#include "input/number_or_column.h"
#include "input/problem.h"
#include "output/estimate.h"
#include "output/json.h"
#include "output/quantity.h"
#include "output/table.h"

#include <math.h>
#include <strings.h>

static const cli_option options[] = {
    {"mtbf", "X", "the mean up time: a number or a column (default: mtbf)"},
    {"mttr", "X", "the mean repair time, in the same unit (default: the column mttr)"},
    {"node-mtbf", "X", "the mean up time of nodes alone"},
    {"node-mttr", "X", "their mean repair time"},
    {"simulate", "DURATION", "simulate failures and repairs for this long, instead of computing"},
    {NULL, NULL, NULL},
};

typedef struct repair_times {
    int32_t count;
    double *mtbf, *mttr; /* by component number */
    bool *filled;
} repair_times;

typedef struct availability_result {
    netrel_estimate availability;
    netrel_quantity frequency, outage;
} availability_result;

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
    for (int32_t i = 0; i < CLI_COUNT(names); i++) {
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
static const double *derived_rows(cli *app, const cli_problem *problem, int32_t kind,
                                  const char *option)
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

static void add_repair_times(cli *app, const cli_problem *problem, int32_t kind,
                             repair_times *times)
{
    const cli_value_spec specs[] = {time_spec(app, problem, kind, "mtbf"),
                                    time_spec(app, problem, kind, "mttr")};
    const char *deriving = deriving_option(app, kind);
    for (int32_t i = 0; i < 2 && deriving; i++)
        if (specs[i].option)
            cli_exclusive(app, deriving, specs[i].option);
    const double *row = deriving ? derived_rows(app, problem, kind, deriving)
                                 : cli_rows(app, problem, kind, specs, 2);
    for (int32_t i = 0; i < netrel_graph_count(problem->graph, kind); i++, row += 2) {
        times->mtbf[times->count] = row[0];
        times->mttr[times->count] = row[1];
        times->filled[times->count++] = !cli_row_is_blank(row, 2);
    }
}

static repair_times read_repair_times(cli *app, const cli_problem *problem)
{
    int32_t parts = netrel_graph_count(problem->graph, NETREL_BOTH);
    repair_times times = {0, CLI_NEW(app, double, parts), CLI_NEW(app, double, parts),
                          CLI_NEW(app, bool, parts)};
    add_repair_times(app, problem, NETREL_LINKS, &times);
    add_repair_times(app, problem, NETREL_NODES, &times);
    cli_check_rows(app, problem, times.filled, "mean up and repair times",
                   "--mtbf and --mttr, or columns of those names");
    return times;
}

static availability_result solve(cli *app, const cli_problem *problem, int32_t level,
                                 const repair_times *times)
{
    availability_result result = {CLI_ESTIMATE, CLI_QUANTITY, CLI_QUANTITY};
    cli_allot_time(app, problem->levels - level);
    if (cli_has(app, "simulate"))
        cli_check(app, netrel_availability_simulate(
                           app->context, problem->graph, problem->criterion, level, times->mtbf,
                           times->mttr, times->count, cli_real(app, "simulate", 0),
                           &result.availability, &result.frequency, &result.outage));
    else
        cli_check(app, netrel_availability_compute(app->context, problem->graph, problem->criterion,
                                                   level, times->mtbf, times->mttr, times->count,
                                                   &result.availability, &result.frequency,
                                                   &result.outage));
    return result;
}

static void write_availability(cli *app, json_writer *json, const void *results, int32_t level)
{
    const availability_result *result = (const availability_result *)results + level;
    const netrel_estimate *share = &result->availability;
    json_real(json, "availability", share->reliability);
    json_real(json, "unavailability", share->unreliability);
    json_real(json, "std_error", share->std_error);
    json_reals(json, "interval", (double[]){share->low, share->high}, 2);
    json_quantity(json, "failure_frequency", &result->frequency);
    json_quantity(json, "mean_outage", &result->outage);
    json_bool(json, "simulated", cli_has(app, "simulate"));
    json_method(json, &result->outage);
}

static netrel_quantity unavailability(const netrel_estimate *share)
{
    return (netrel_quantity){.value = share->unreliability,
                             .std_error = share->std_error,
                             .low = share->low,
                             .high = share->high,
                             .exact = share->exact};
}

static void note_availability(cli *app, const char *title, const availability_result *result)
{
    netrel_quantity down = unavailability(&result->availability);
    cli_note(app, "UP means           %s", title);
    cli_note(app, "availability       %s",
             cli_number(app, result->availability.reliability, down.std_error));
    cli_note(app, "unavailability     %s", cli_quantity_text(app, &down));
    cli_note(app, "failure frequency  %s", cli_quantity_text(app, &result->frequency));
    cli_note(app, "mean outage        %s", cli_quantity_text(app, &result->outage));
    cli_note(
        app, "method             %s",
        cli_has(app, "simulate")
            ? cli_format(app, "simulated in %.0f batches%s", (double)result->outage.samples,
                         result->outage.stopped > NETREL_STOP_SAMPLES ? ", and stopped early" : "")
            : cli_method_text(app, &result->outage));
}

static void print_rows(cli *app, const char *const *titles, const availability_result *results,
                       int32_t levels)
{
    table rows =
        table_new(app, "criterion,availability,unavailability,std_error,low,high,"
                       "failure_frequency,frequency_std_error,frequency_low,frequency_high,"
                       "mean_outage,outage_std_error,outage_low,outage_high");
    for (int32_t level = 0; level < levels; level++) {
        netrel_quantity down = unavailability(&results[level].availability);
        table_text(&rows, titles[level]);
        table_real(&rows, results[level].availability.reliability, down.std_error);
        table_quantity(&rows, &down);
        table_quantity(&rows, &results[level].frequency);
        table_quantity(&rows, &results[level].outage);
    }
    table_print(&rows);
}

static void run(cli *app)
{
    cli_exclusive(app, "simulate", "samples");
    cli_refuse_probabilities(app, true);
    cli_problem problem = cli_read_problem(app);
    repair_times times = read_repair_times(app, &problem);
    availability_result *results = CLI_NEW(app, availability_result, problem.levels);
    for (int32_t level = 0; level < problem.levels; level++)
        results[level] = solve(app, &problem, level, &times);
    const char **titles = cli_level_titles(app, &problem);
    if (app->json)
        json_levels(app, titles, problem.levels, write_availability, results);
    if (app->csv)
        print_rows(app, titles, results, problem.levels);
    for (int32_t level = 0; level < problem.levels; level++) {
        if (level > 0)
            cli_note(app, "%s", "");
        note_availability(app, titles[level], &results[level]);
    }
}

const cli_command availability_command = {
    .name = "availability",
    .operands = "FILE",
    .least = 1,
    .most = 1,
    .summary = "Availability, failure frequency and mean outage, with repairs",
    .example = "netrel availability road.txt --terminals 1,10,12,18 --mtbf 1000 --mttr 24",
    .tables = {options, cli_criterion_options, cli_input_options, cli_run_options,
               cli_output_options},
    .run = run,
};
