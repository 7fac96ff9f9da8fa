/* The top of the page of --service: what is at stake, and the assumptions behind it. */
#include "commands/report/report.h"

#include "app/options.h"
#include "commands/lifetime/laws.h"
#include "commands/report/page/html.h"
#include "commands/report/page/numbers.h"
#include "input/consumers.h"
#include "input/names.h"

#include <string.h>

/* The unit is that which suits `size`. */
static const char *downtime_in_unit(const report *data, double q, double size, int digits,
                                    bool named)
{
    if (data->times.count == 0)
        return percent_text(data->app, q, digits);
    static const char *const units[] = {"\u00a0h a year", "\u00a0min a year", "\u00a0s a year"};
    double hours = CLI_HOURS_A_YEAR * size;
    int unit = hours >= 2 || hours == 0 ? 0 : 60 * hours >= 1 ? 1 : 2;
    return cli_format(data->app, "%s%s",
                      number_text(data->app, CLI_HOURS_A_YEAR * q * pow(60, unit), digits),
                      named ? units[unit] : "");
}

const char *downtime_text(const report *data, double unreliability)
{
    return downtime_in_unit(data, unreliability, unreliability, 3, true);
}

const char *estimated_downtime_text(const report *data, double unreliability, double std_error,
                                    double high)
{
    if (std_error == 0 && high <= unreliability * (1 + 1e-9))
        return downtime_text(data, unreliability);
    if (!(2 * std_error < unreliability))
        return cli_format(data->app, "≤\u00a0%s", downtime_in_unit(data, high, high, 2, true));
    /* The margin is no finer than the digits shown. */
    return cli_format(data->app, "%s ±\u00a0%s",
                      downtime_in_unit(data, unreliability, unreliability,
                                       50 * std_error < unreliability ? 3 : 2, false),
                      downtime_in_unit(data, fmax(1.96 * std_error, unreliability / 200),
                                       unreliability, 1, true));
}

const char *weight_text(const report *data)
{
    const char *name = cli_weight_name(data->app);
    return name ? name : data->problem.source_count > 0 ? "consumers" : "pairs";
}

static const char *quantity_text(cli *app, const netrel_quantity *quantity)
{
    if (quantity->exact)
        return number_text(app, quantity->value, 3);
    if (!(2 * quantity->std_error < quantity->value))
        return "Unknown";
    return cli_format(app, "%s ±\u00a0%s", number_text(app, quantity->value, 3),
                      number_text(app, fmax(1.96 * quantity->std_error, quantity->value / 200), 1));
}

/* A margin goes into the caption, as a tile has no room for it. */
static void write_estimate_tile(cli_buffer *page, cli *app, const char *heading, const char *figure,
                                const char *caption)
{
    const char *margin = strstr(figure, " ±");
    if (margin)
        write_tile(page, heading, cli_format(app, "%.*s", (int)(margin - figure), figure),
                   cli_format(app, "%s %s", margin + 1, caption));
    else
        write_tile(page, heading, figure, caption);
}

static void write_tiles(cli_buffer *page, const report *data)
{
    cli *app = data->app;
    const service_results *results = &data->service;
    const netrel_estimate *estimate = &results->estimate;
    html(page, "<div class='tiles'>\n");
    write_tile(page, "Served", chance_text(app, estimate, true),
               cli_format(app, "of the %s, on average", weight_text(data)));
    if (data->times.count > 0) {
        double q = estimate->unreliability;
        bool bound = is_only_a_bound(estimate) && q < 0.5;
        const char *down = downtime_text(data, bound ? estimate->high : q);
        write_tile(page, "Time without service",
                   cli_format(app, "%s%.*s", bound ? "≤\u00a0" : "",
                              (int)(strstr(down, " a year") - down), down),
                   cli_format(app, "%sa year, for the average consumer (SAIDI)",
                              estimate->exact || bound
                                  ? ""
                                  : cli_format(app, "±\u00a0%s ",
                                               downtime_in_unit(
                                                   data, fmax(1.96 * estimate->std_error, q / 200),
                                                   q, 1, false))));
        write_estimate_tile(page, app, "Interruptions", quantity_text(app, &results->saifi),
                            results->caidi.value > 2 * results->caidi.std_error
                                ? cli_format(app, "a year (SAIFI), of %s hours each (CAIDI)",
                                             quantity_text(app, &results->caidi))
                                : "a year (SAIFI)");
    } else {
        write_tile(page, "Not served", chance_text(app, estimate, false),
                   "the chance that a consumer is cut off");
        write_estimate_tile(page, app, "Expected loss", quantity_text(app, &results->loss),
                            cli_format(app, "of %s %s",
                                       number_text(app, results->total_weight.value, 6),
                                       weight_text(data)));
    }
    write_accuracy_tile(page, app, estimate);
    html(page, "</div>\n");
    if (results->eens.size)
        html(page,
             "<p>Energy not served (EENS): <b>%s</b> a year, in the unit of %s times hours.</p>\n",
             quantity_text(app, &results->eens), cli_text(app, "load"));
}

static const char *range_text(cli *app, double least, double most)
{
    const char *low = number_text(app, least, 2), *high = number_text(app, most, 2);
    return strcmp(low, high) == 0 ? low : cli_format(app, "%s to %s", low, high);
}

static void write_rates(cli_buffer *page, const report *data, int32_t kind)
{
    cli *app = data->app;
    const netrel_graph *graph = data->problem.graph;
    const cli_repair_times *times = &data->times;
    int32_t first = cli_first_component(graph, kind), count = 0;
    double total = 0, rates[] = {INFINITY, 0}, hours[] = {INFINITY, 0};
    for (int32_t c = first; c < first + netrel_graph_count(graph, kind); c++) {
        double rate = CLI_HOURS_A_YEAR / (times->mtbf[c] + times->mttr[c]);
        if (!(rate > 0) || isnan(data->q[c]))
            continue;
        count++;
        total += rate;
        rates[0] = fmin(rates[0], rate);
        rates[1] = fmax(rates[1], rate);
        hours[0] = fmin(hours[0], times->mttr[c]);
        hours[1] = fmax(hours[1], times->mttr[c]);
    }
    if (count > 0)
        html(page,
             "<li>%s can fail, each %s times a year, which makes %s failures a year in all. "
             "A repair takes %s hours.</li>\n",
             counted(app, count, cli_component_kind(graph, first)),
             range_text(app, rates[0], rates[1]), number_text(app, total, 3),
             range_text(app, hours[0], hours[1]));
}

static void write_rate_per_length(cli_buffer *page, cli *app)
{
    int32_t count = 0;
    char **words = cli_words(app, "per-length", &count);
    if (count == 2)
        html(page, "<li>A link's failures a year are its length times %s%s.</li>\n", words[0],
             strchr(words[0], '/')
                 ? ""
                 : ", with lengths as the file gives them, or in km from coordinates");
}

static void write_who(cli_buffer *page, const report *data)
{
    cli *app = data->app;
    int32_t sources = data->problem.source_count,
            count = netrel_service_count(data->service.service);
    if (sources > 0)
        html(page, "<li>Each of %s is served while it has a path from %s.",
             counted(app, count, "consumer"),
             sources > 1 ? cli_format(app, "any of %s", counted(app, sources, "source"))
                         : "the source");
    else
        html(page, "<li>Each of %s of nodes is served while a path joins them.",
             counted(app, count, "pair"));
    if (cli_weight_name(app))
        html(page, " They count by their %s, %s in all.", cli_weight_name(app),
             number_text(app, data->service.total_weight.value, 6));
    html(page, " Capacity, pressure and voltage are not checked.</li>\n");
}

static const char *isolation_text(cli *app)
{
    double hours = cli_real(app, "switching", 0);
    if (!cli_has(app, "devices"))
        return "No sound part is shut off for a repair.";
    if (hours == 0)
        return "A fault takes down all within the nearest valves or switches until it is repaired.";
    return cli_format(app,
                      "A fault takes down all within the nearest breakers or fuses for %s\u00a0h. "
                      "Then switches isolate it until it is repaired, and any standby links close.",
                      number_text(app, hours, 3));
}

static void write_assumptions(cli_buffer *page, const report *data)
{
    static const int32_t kinds[] = {NETREL_LINKS, NETREL_NODES, NETREL_GROUPS};
    bool has_law = false;
    html(page, "<h3>What this assumes</h3>\n<ul>\n");
    write_who(page, data);
    write_rate_per_length(page, data->app);
    for (int32_t i = 0; i < CLI_COUNT(kinds); i++)
        if (data->times.count > 0)
            write_rates(page, data, kinds[i]);
        else if (*assumption_text(data, kinds[i]))
            html(page, "<li>%s</li>\n", assumption_text(data, kinds[i]) + 1);
    html(page, "<li>%s %s</li>\n", dependence_text(data), isolation_text(data->app));
    if (data->times.count == 0)
        html(page, "<li>Hours and interruptions a year are left out, as %s.</li>\n",
             report_has_scenarios(data) ? "scenarios have no repair times"
                                        : "they need a repair time for all that can fail");
    for (const cli_option *option = cli_law_options; option->name; option++)
        has_law |= cli_has(data->app, option->name);
    if (data->proposal->positions.nodes > data->positions.nodes)
        html(page, "<li>The new links bring new nodes. Any consumers among them count in the plan "
                   "alone, so its figures may start elsewhere.</li>\n");
    if (has_law)
        html(page,
             "<li>Ageing is left out; <code>netrel lifetime --service</code> gives it.</li>\n");
    html(page, "</ul>\n");
}

void write_stakes(cli_buffer *page, const report *data)
{
    html(page, "<header>\n<h1>%s</h1>\n<p>%s and %s.</p>\n</header>\n<section id='headline'>\n",
         data->title, counted(data->app, data->positions.nodes, "node"),
         counted(data->app, data->positions.links, "link"));
    write_tiles(page, data);
    write_assumptions(page, data);
    html(page, "</section>\n");
}
