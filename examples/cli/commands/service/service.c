/* netrel service: who is cut off, how often and for how long. */
#include "commands/commands.h"

#include "app/options.h"
#include "app/run.h"
#include "commands/service/results.h"
#include "input/consumers.h"
#include "input/network.h"
#include "input/number_or_column.h"
#include "input/repair_times.h"
#include "output/estimate.h"
#include "output/network_file.h"
#include "output/quantity.h"

#include <math.h>
#include <string.h>

enum { SHORT_TABLE = 20 };

static const cli_option options[] = {
    {"load", "NAME", "also the energy not served: this node attribute times hours a year"},
    {"exceed", "X,...", "also the chance that so much weight, or X% of it, is out at once"},
    {"top", "N", "list only the worst N (default: 20 in the table, all in JSON and CSV)"},
    {"geojson", "FILE", "also write the network with each consumer's results, for a GIS"},
    CLI_HEADING(CLI_ON_REPAIRS),
    {"mtbf", "X", "the mean up time in hours: a number or a column (default: mtbf)"},
    {NULL, NULL, NULL},
};

static netrel_quantity total_of(cli *app, const netrel_service *service, int32_t total)
{
    netrel_quantity quantity = CLI_QUANTITY;
    cli_check(app, netrel_service_get_total(app->context, service, total, &quantity));
    return quantity;
}

static const double *read_loads(cli *app, const cli_problem *problem, const cli_repair_times *times)
{
    if (!cli_has(app, "load"))
        return NULL;
    if (problem->source_count == 0)
        cli_usage(app, "--load needs --sources; the load of a pair is its weight");
    if (times->count == 0)
        cli_usage(
            app,
            "--load needs repair times: --mtbf and --mttr, --outages, or --per-length RATE,HOURS");
    return cli_values(
        app, problem->graph, NETREL_NODES,
        cli_parse_value(app, problem->graph, NETREL_NODES, "load", cli_text(app, "load")));
}

static void add_indices(cli *app, const double *loads, service_results *results)
{
    netrel_quantity down = cli_unreliability(&results->estimate), unserved = CLI_QUANTITY;
    results->saifi =
        cli_scaled(total_of(app, results->service, NETREL_TOTAL_FREQUENCY), CLI_HOURS_A_YEAR);
    results->saidi = cli_scaled(down, CLI_HOURS_A_YEAR);
    results->caidi = total_of(app, results->service, NETREL_TOTAL_OUTAGE);
    if (!loads)
        return;
    cli_check(app, netrel_service_evaluate_loads(
                       app->context, results->service, loads,
                       netrel_graph_count(results->problem.graph, NETREL_NODES), &unserved));
    results->eens = cli_scaled(unserved, CLI_HOURS_A_YEAR);
}

void cli_compute_service(cli *app, const cli_repair_times *times, service_results *results)
{
    const cli_problem *problem = &results->problem;
    const double *loads = read_loads(app, problem, times);
    netrel_service *service = NULL;
    cli_check(app, netrel_service_compute(app->context, problem->graph, problem->criterion,
                                          times->mtbf, times->mttr, times->count, &service));
    results->service = own_service(app, service);
    results->estimate = CLI_ESTIMATE;
    cli_check(app, netrel_service_get_estimate(app->context, service, &results->estimate));
    results->risks = cli_risks_new(app, problem->graph);
    cli_check(app, netrel_service_get_risks(app->context, service, results->risks.items,
                                            results->risks.count));
    results->total_weight = total_of(app, service, NETREL_TOTAL_WEIGHT);
    results->loss = total_of(app, service, NETREL_TOTAL_LOSS);
    if (times->count > 0)
        add_indices(app, loads, results);
}

static double *read_losses(cli *app, double total_weight, int32_t *count)
{
    char **words = cli_words(app, "exceed", count);
    double *losses = CLI_NEW(app, double, *count);
    for (int32_t i = 0; i < *count; i++) {
        char *percent = strrchr(words[i], '%');
        bool is_share = percent && !percent[1];
        if (is_share)
            *percent = '\0';
        losses[i] = cli_parse_real(app, "--exceed", words[i]);
        if (!(losses[i] > 0 && isfinite(losses[i])))
            cli_fail(app, "--exceed: a loss is %s; it must be finite and more than 0", words[i]);
        losses[i] = is_share ? losses[i] / 100 * total_weight : losses[i];
    }
    return losses;
}

static void add_exceedance(cli *app, const cli_repair_times *times, service_results *results)
{
    results->losses = read_losses(app, results->total_weight.value, &results->exceed_count);
    results->exceed = CLI_NEW(app, netrel_quantity, results->exceed_count);
    *results->exceed = CLI_QUANTITY;
    cli_allot_time(app, 1);
    cli_check(app, netrel_service_compute_exceedance(app->context, results->problem.graph,
                                                     results->problem.criterion, times->mtbf,
                                                     times->mttr, times->count, results->losses,
                                                     results->exceed_count, results->exceed));
}

static void run(cli *app)
{
    uint64_t top = cli_integer(app, "top", app->json || app->csv ? UINT64_MAX : SHORT_TABLE);
    int32_t exceed_count = 0;
    read_losses(app, 1, &exceed_count); /* to refuse bad ones before the work */
    cli_exclusive(app, "csv", "exceed");
    cli_exclusive(app, "csv", "load");
    if (exceed_count > 0 && cli_has(app, "scenarios"))
        cli_fail(app, "--exceed cannot serve scenarios");
    service_results results = {.problem = cli_read_problem(app)};
    cli_check_network_outputs(app, results.problem.graph);
    cli_repair_times times = cli_find_repair_times(app, &results.problem);
    cli_reserve_rows(app, netrel_graph_count(results.problem.graph, NETREL_NODES));
    cli_allot_time(app, exceed_count > 0 ? 2 : 1);
    cli_compute_service(app, &times, &results);
    int32_t count = netrel_service_count(results.service);
    results.shown = top < (uint64_t)count ? (int32_t)top : count;
    if (exceed_count > 0)
        add_exceedance(app, &times, &results);
    cli_print_service(app, &results);
    if (cli_has(app, "geojson"))
        cli_map_service(app, &results);
}

const cli_command service_command = {
    .name = "service",
    .operands = "FILE",
    .least = 1,
    .most = 1,
    .summary = "Who is cut off, how often and for how long",
    .example = "netrel service road.txt --sources 1,18 --mtbf 2000 --mttr 12",
    .tables = {options, cli_service_options, cli_criterion_options, cli_probability_options,
               cli_repair_options, cli_input_options, cli_run_options, cli_output_options},
    .run = run,
};
