#include "commands/service/results.h"

#include "app/options.h"
#include "input/consumers.h"
#include "input/names.h"
#include "input/repair_times.h"
#include "output/estimate.h"
#include "output/network_file.h"
#include "output/quantity.h"

#include <math.h>
#include <stdio.h>

/* Exact values show about so many digits, to keep the page short. JSON and CSV have them all. */
static const double headline_precision = 1e-4, table_precision = 1e-2;

netrel_consumer cli_consumer_at(cli *app, const service_results *results, int32_t index)
{
    netrel_consumer consumer = {.size = sizeof consumer};
    cli_check(app, netrel_service_get_consumer(app->context, results->service, index, &consumer));
    return consumer;
}

static const char *node_name(const service_results *results, int32_t node)
{
    return netrel_graph_name(results->problem.graph, NETREL_NODES, node);
}

static bool is_by_pairs(const service_results *results)
{
    return results->problem.source_count == 0;
}

static void json_consumer(json_writer *json, const service_results *results,
                          const netrel_consumer *consumer)
{
    json_object(json, NULL);
    if (is_by_pairs(results))
        json_text(json, "from", node_name(results, consumer->from));
    json_text(json, is_by_pairs(results) ? "to" : "name", node_name(results, consumer->to));
    json_real(json, "weight", consumer->weight);
    json_real(json, "reliability", consumer->reliability);
    json_real(json, "unreliability", consumer->unreliability);
    json_real(json, "std_error", consumer->std_error);
    json_reals(json, "interval", (double[]){consumer->low, consumer->high}, 2);
    json_bool(json, "exact", consumer->exact);
    if (results->saifi.size) {
        json_real(json, "failures_per_year", CLI_HOURS_A_YEAR * consumer->frequency);
        json_real(json, "failures_per_year_std_error",
                  CLI_HOURS_A_YEAR * consumer->frequency_std_error);
        json_real(json, "hours_per_year", CLI_HOURS_A_YEAR * consumer->unreliability);
        json_real(json, "hours_per_year_std_error", CLI_HOURS_A_YEAR * consumer->std_error);
    }
    json_end(json);
}

static void json_exceedance(json_writer *json, const service_results *results)
{
    json_list(json, "exceed");
    for (int32_t i = 0; i < results->exceed_count; i++) {
        const netrel_quantity *chance = &results->exceed[i];
        json_object(json, NULL);
        json_real(json, "loss", results->losses[i]);
        json_real(json, "probability", chance->value);
        json_real(json, "std_error", chance->std_error);
        json_reals(json, "interval", (double[]){chance->low, chance->high}, 2);
        json_method(json, chance);
        json_end(json);
    }
    json_end(json);
}

static void print_json(cli *app, const service_results *results)
{
    json_writer json = {0};
    json_object(&json, NULL);
    json_estimates(&json, cli_level_titles(app, &results->problem), &results->estimate,
                   &results->risks, 1);
    json_integer(&json, "consumers", netrel_service_count(results->service));
    json_real(&json, "total_weight", results->total_weight.value);
    json_quantity(&json, "loss", &results->loss);
    if (results->saifi.size) {
        json_quantity(&json, "saifi", &results->saifi);
        json_quantity(&json, "saidi", &results->saidi);
        json_quantity(&json, "caidi", &results->caidi);
    }
    if (results->eens.size)
        json_quantity(&json, "eens", &results->eens);
    if (results->exceed_count > 0)
        json_exceedance(&json, results);
    json_list(&json, "items");
    for (int32_t i = 0; i < results->shown; i++) {
        netrel_consumer consumer = cli_consumer_at(app, results, i);
        json_consumer(&json, results, &consumer);
    }
    json_end(&json);
    json_end(&json);
}

/* The rows are streamed, as there may be millions of pairs. */
static void print_csv(cli *app, const service_results *results)
{
    printf("%s,weight,reliability,unreliability,std_error,low,high,exact%s\n",
           is_by_pairs(results) ? "from,to" : "name",
           results->saifi.size ? ",failures_per_year,failures_per_year_std_error,hours_per_year,"
                                 "hours_per_year_std_error"
                               : "");
    for (int32_t i = 0; i < results->shown; i++) {
        netrel_consumer consumer = cli_consumer_at(app, results, i);
        if (is_by_pairs(results)) {
            cli_put_csv_text(node_name(results, consumer.from));
            putchar(',');
        }
        cli_put_csv_text(node_name(results, consumer.to));
        printf(",%.17g,%.17g,%.17g,%.17g,%.17g,%.17g,%s", consumer.weight, consumer.reliability,
               consumer.unreliability, consumer.std_error, consumer.low, consumer.high,
               consumer.exact ? "true" : "false");
        if (results->saifi.size)
            printf(",%.17g,%.17g,%.17g,%.17g", CLI_HOURS_A_YEAR * consumer.frequency,
                   CLI_HOURS_A_YEAR * consumer.frequency_std_error,
                   CLI_HOURS_A_YEAR * consumer.unreliability,
                   CLI_HOURS_A_YEAR * consumer.std_error);
        putchar('\n');
    }
}

static const char *amount_text(cli *app, double amount)
{
    return cli_format(app, amount >= 1e5 && amount < 1e15 ? "%.0f" : "%.6g", amount);
}

static const char *brief_text(cli *app, const netrel_quantity *quantity)
{
    if (!quantity->exact)
        return cli_quantity_text(app, quantity);
    if (quantity->value >= 1e5)
        return amount_text(app, quantity->value);
    return cli_number(app, quantity->value, quantity->value * headline_precision);
}

/* As a percentage with enough digits to show what is missing. */
static const char *served_text(cli *app, const netrel_estimate *estimate)
{
    double p = estimate->reliability, q = estimate->unreliability;
    if (q == 0 && !estimate->exact) /* no sample met an outage */
        return cli_format(app, "all but at most %.2g%%", 100 * estimate->high);
    if (q > 0 && q < 1e-9)
        return cli_format(app, "all but %.2g%%", 100 * q);
    double error = fmax(estimate->std_error, fmin(p, q) * table_precision * 10);
    return cli_format(app, "%s%%", cli_number(app, 100 * p, 100 * fmin(error, q)));
}

static void note_totals(cli *app, const service_results *results)
{
    netrel_quantity down = cli_unreliability(&results->estimate);
    int count = (int)netrel_service_count(results->service);
    const char *kind = is_by_pairs(results) ? "pair" : "consumer", *weight = cli_weight_name(app);
    const char *consumers = cli_format(app, "%d %s%s", count, kind, count == 1 ? "" : "s");
    cli_note(app, "served         %s of %s%s", served_text(app, &results->estimate),
             weight ? cli_format(app, "the %s of ", weight) : "", consumers);
    cli_note(app, "unreliability  %s", brief_text(app, &down));
    cli_note(app, "not served     %s of %s, on average", brief_text(app, &results->loss),
             amount_text(app, results->total_weight.value));
    if (results->saifi.size) {
        cli_note(app, "time down      %s", cli_time_down_text(app, &results->estimate));
        cli_note(app, "SAIFI          %s interruptions a year", brief_text(app, &results->saifi));
        cli_note(app, "SAIDI          %s hours a year", brief_text(app, &results->saidi));
        cli_note(app, "CAIDI          %s hours an interruption", brief_text(app, &results->caidi));
    }
    if (results->eens.size)
        cli_note(app, "EENS           %s a year, in %s times hours",
                 brief_text(app, &results->eens), cli_text(app, "load"));
    cli_note(app, "method         %s", cli_accuracy_text(app, &results->estimate));
}

static void print_exceedance(cli *app, const service_results *results)
{
    table rows = table_new(app, "out at once,probability");
    for (int32_t i = 0; i < results->exceed_count; i++) {
        table_text(&rows,
                   cli_format(app, "%s or more (%.3g%%)", amount_text(app, results->losses[i]),
                              100 * results->losses[i] / results->total_weight.value));
        table_text(&rows, brief_text(app, &results->exceed[i]));
    }
    cli_note(app, "%s", "");
    table_print(&rows);
}

static void add_rounded(table *rows, double value, double std_error)
{
    table_real(rows, value, fmax(std_error, value * table_precision));
}

static const char *consumer_text(cli *app, const service_results *results,
                                 const netrel_consumer *consumer)
{
    const netrel_graph *graph = results->problem.graph;
    int32_t links = netrel_graph_count(graph, NETREL_LINKS);
    const char *to = cli_component_text(app, graph, links + consumer->to);
    if (!is_by_pairs(results))
        return to;
    return cli_format(app, "%s - %s", cli_component_text(app, graph, links + consumer->from), to);
}

static void print_consumers(cli *app, const service_results *results)
{
    bool exact = results->estimate.exact;
    table rows = table_new(
        app, cli_format(app, "%s,weight,unreliability%s%s",
                        is_by_pairs(results) ? "pair" : "consumer", exact ? "" : ",95% interval",
                        results->saifi.size ? ",nines,failures/year,minutes/year" : ""));
    for (int32_t i = 0; i < results->shown; i++) {
        netrel_consumer consumer = cli_consumer_at(app, results, i);
        double q = consumer.unreliability, error = consumer.std_error;
        table_text(&rows, consumer_text(app, results, &consumer));
        table_text(&rows, amount_text(app, consumer.weight));
        table_chance(&rows, q, consumer.reliability, fmax(error, q * table_precision));
        if (!exact)
            table_text(&rows, consumer.exact
                                  ? "exact"
                                  : cli_format(app, "%.3g to %.3g", consumer.low, consumer.high));
        if (!results->saifi.size)
            continue;
        table_text(&rows, cli_nines_text(app, q));
        add_rounded(&rows, CLI_HOURS_A_YEAR * consumer.frequency,
                    CLI_HOURS_A_YEAR * consumer.frequency_std_error);
        add_rounded(&rows, 60 * CLI_HOURS_A_YEAR * q, 60 * CLI_HOURS_A_YEAR * error);
    }
    cli_note(app, "%s", "");
    table_print(&rows);
    if (results->shown < netrel_service_count(results->service))
        cli_note(app, "and %d more; see --top, --csv or --json",
                 (int)(netrel_service_count(results->service) - results->shown));
    if (!exact)
        cli_note(app, "where two intervals overlap, the samples do not settle the order");
}

void cli_print_service(cli *app, const service_results *results)
{
    if (app->json || app->csv) {
        (app->json ? print_json : print_csv)(app, results);
        return;
    }
    note_totals(app, results);
    cli_print_risks(app, &results->risks);
    if (results->exceed_count > 0)
        print_exceedance(app, results);
    if (results->shown > 0)
        print_consumers(app, results);
}

static void add_to_mean(netrel_consumer *mean, const netrel_consumer *consumer)
{
    mean->exact = consumer->exact && (mean->exact || mean->weight == 0);
    mean->weight += consumer->weight;
    double share = consumer->weight / mean->weight, rest = 1 - share;
    mean->reliability = rest * mean->reliability + share * consumer->reliability;
    mean->unreliability = rest * mean->unreliability + share * consumer->unreliability;
    mean->std_error = rest * mean->std_error + share * consumer->std_error;
    mean->high = rest * mean->high + share * consumer->high;
    mean->frequency = rest * mean->frequency + share * consumer->frequency;
}

netrel_consumer *cli_consumers_by_node(cli *app, const service_results *results)
{
    netrel_consumer *means =
        CLI_NEW(app, netrel_consumer, netrel_graph_count(results->problem.graph, NETREL_NODES));
    for (int32_t i = 0; i < netrel_service_count(results->service); i++) {
        netrel_consumer consumer = cli_consumer_at(app, results, i);
        add_to_mean(&means[consumer.to], &consumer);
        if (is_by_pairs(results))
            add_to_mean(&means[consumer.from], &consumer);
    }
    return means;
}

void cli_map_service(cli *app, const service_results *results)
{
    static const char *const keys[] = {"weight",    "reliability",       "unreliability",
                                       "std_error", "failures_per_year", "hours_per_year"};
    cli_map map = cli_map_new(app, results->problem.graph);
    int32_t links = netrel_graph_count(map.graph, NETREL_LINKS);
    const netrel_consumer *means = cli_consumers_by_node(app, results);
    for (int32_t key = 0; key < CLI_COUNT(keys) - (results->saifi.size ? 0 : 2); key++) {
        double *column = cli_map_blank(&map);
        for (int32_t node = 0; node < netrel_graph_count(map.graph, NETREL_NODES); node++) {
            const netrel_consumer *mean = &means[node];
            const double values[] = {mean->weight,
                                     mean->reliability,
                                     mean->unreliability,
                                     mean->std_error,
                                     CLI_HOURS_A_YEAR * mean->frequency,
                                     CLI_HOURS_A_YEAR * mean->unreliability};
            column[links + node] = mean->weight > 0 ? values[key] : NAN;
        }
        cli_map_numbers(&map, keys[key], column);
    }
    cli_map_write(&map);
}
