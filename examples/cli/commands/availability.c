/* netrel availability: a network whose components are repaired. */
#include "commands/commands.h"

#include "app/options.h"
#include "app/run.h"
#include "input/component_rows.h"
#include "input/consumers.h"
#include "input/network.h"
#include "input/repair_times.h"
#include "output/estimate.h"
#include "output/json.h"
#include "output/quantity.h"
#include "output/table.h"

static const cli_option options[] = {
    {"default-q", "X",
     "the unavailability of links that a formula such as --per-length leaves out"},
    {"simulate", "DURATION", "simulate failures and repairs for this long, instead of computing"},
    {NULL, NULL, NULL},
};

typedef struct availability_result {
    netrel_estimate availability;
    netrel_quantity frequency, outage;
} availability_result;

static availability_result solve(cli *app, const cli_problem *problem, int32_t level,
                                 const cli_repair_times *times)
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

static void note_availability(cli *app, const char *title, const availability_result *result)
{
    netrel_quantity down = cli_unreliability(&result->availability);
    cli_note(app, "UP means           %s", title);
    cli_note(app, "availability       %s",
             cli_chance(app, result->availability.reliability, down.value, down.std_error));
    cli_note(app, "unavailability     %s", cli_quantity_text(app, &down));
    cli_note(app, "time down          %s", cli_time_down_text(app, &result->availability));
    bool hours = cli_repairs_are_in_hours(app);
    cli_note(app, "failure frequency  %s %s", cli_quantity_text(app, &result->frequency),
             hours ? cli_format(app, "an hour, or %.4g a year",
                                CLI_HOURS_A_YEAR * result->frequency.value)
                   : "per unit of time");
    cli_note(app, "mean outage        %s %s", cli_quantity_text(app, &result->outage),
             hours ? "hours" : "units of time");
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
        netrel_quantity down = cli_unreliability(&results[level].availability);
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
    cli_repair_times times = cli_read_repair_times(app, &problem);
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
    .tables = {cli_repair_options, options, cli_criterion_options, cli_service_options,
               cli_input_options, cli_run_options, cli_output_options},
    .run = run,
};
