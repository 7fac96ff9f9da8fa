/* The top of the page, which gives the answer, and its foot, which says how it was found. */
#include "commands/report/report.h"

#include "commands/report/page/html.h"
#include "commands/report/page/numbers.h"
#include "input/groups.h"
#include "input/names.h"
#include "output/estimate.h"
#include "output/table.h"

#include <string.h>

enum { MOST_NAMED_TERMINALS = 4 };

static const char *terminals_text(const report *data)
{
    const cli_problem *problem = &data->problem;
    int32_t count = problem->terminal_count;
    if (count == 0)
        return cli_format(
            data->app, "all %s",
            counted(data->app, netrel_graph_count(problem->graph, NETREL_NODES), "node"));
    if (count > MOST_NAMED_TERMINALS)
        return cli_format(data->app, "all %s", counted(data->app, count, "terminal"));
    const char *text = map_node_label(problem->graph, problem->terminals[0]) ? ""
                       : count > 1                                           ? "nodes "
                                                                             : "node ";
    for (int32_t i = 0; i < count; i++)
        text = cli_format(
            data->app, "%s%s%s", text,
            i == 0          ? ""
            : i + 1 < count ? ", "
                            : " and ",
            label_shorten(data->app, map_node_text(problem->graph, problem->terminals[i])));
    return text;
}

/* Completes "the chance that". */
static const char *goal_text(const report *data, int32_t level)
{
    cli *app = data->app;
    const cli_problem *problem = &data->problem;
    double threshold = problem->thresholds[level];
    const char *who = terminals_text(data), *stay = problem->terminal_count == 1 ? "stays" : "stay";
    if (problem->rule == NETREL_RULE_LARGEST)
        return cli_format(app, "at least %s stay together", counted(app, threshold, "node"));
    if (problem->rule == NETREL_RULE_FLOW)
        return cli_format(app, "a flow of %s gets through between %s",
                          number_text(app, threshold, 6), who);
    if (problem->source_count > 0)
        return cli_format(app, "%s %s connected to a source", who, stay);
    if (threshold == 1)
        return cli_format(app, "%s %s connected", who, stay);
    return cli_format(app, "%s %s in at most %s", who, stay, counted(app, threshold, "cluster"));
}

const char *assumption_text(const report *data, int32_t kind)
{
    cli *app = data->app;
    int32_t count = netrel_graph_count(data->problem.graph, kind), failing = 0;
    int32_t first = cli_first_component(data->problem.graph, kind);
    const double *q = data->q + first;
    const char *noun = cli_component_kind(data->problem.graph, first);
    double least = 1, most = 0;
    for (int32_t i = 0; i < count; i++) {
        failing += !isnan(q[i]);
        least = fmin(least, q[i]);
        most = fmax(most, q[i]);
    }
    if (failing == 0)
        return "";
    return cli_format(app, " Each %s fails with probability %s%s%s.",
                      failing < count ? cli_format(app, "of %s", counted(app, failing, noun))
                                      : noun,
                      percent_text(app, least, 3), least < most ? " to " : "",
                      least < most ? percent_text(app, most, 3) : "");
}

const char *dependence_text(const report *data)
{
    cli *app = data->app;
    return report_has_scenarios(data)
               ? cli_format(app,
                            "These are means over %s and a normal day, within "
                            "each of which failures are independent.",
                            counted(app, data->risks.count - 1, "scenario"))
           : cli_has_groups(data->problem.graph)
               ? "A failed group takes all its members down; otherwise failures are independent."
               : "Failures are independent.";
}

void write_tile(cli_buffer *page, const char *heading, const char *figure, const char *caption)
{
    html(page, "<div><h3>%s</h3><b>%s</b><p>%s</p></div>\n", heading, figure, caption);
}

static const char *risk_caption(cli *app, const netrel_estimate *estimate)
{
    double q = estimate->unreliability;
    if (is_only_a_bound(estimate))
        return q < 0.5 ? "too rare for this run to measure" : "it is almost never up";
    if (q == 0 || q > 0.99)
        return q == 0 ? "it cannot fail" : "as good as certain";
    return q < 0.3 ? cli_format(app, "about %s", odds_text(app, q))
                   : cli_format(app, "about %.0f in 100", 100 * q);
}

/* The interval of the rarer outcome, which is the one that keeps its digits. */
static const char *interval_caption(cli *app, const netrel_estimate *estimate)
{
    bool up = estimate->reliability < estimate->unreliability;
    const char *low = percent_text(app, up ? 1 - estimate->high : estimate->low, 3);
    const char *high = percent_text(app, up ? 1 - estimate->low : estimate->high, 3);
    if (strcmp(low, high) == 0)
        return "sampled, but good to the digits shown";
    return cli_format(app, "%s %s to %s, with 95%% confidence", up ? "reliability" : "risk", low,
                      high);
}

void write_accuracy_tile(cli_buffer *page, cli *app, const netrel_estimate *estimate)
{
    if (estimate->exact)
        write_tile(page, "Accuracy", "Exact", "no sampling error");
    else
        write_tile(page, "Accuracy", is_only_a_bound(estimate) ? "Bound only" : "Estimate",
                   interval_caption(app, estimate));
}

static const char *cuts_caption(cli *app, const netrel_smallest_cuts *cuts)
{
    double count = (double)cuts->count;
    if (cuts->length == 1)
        return cli_format(app, "%s of failure", counted(app, count, "single point"));
    return cli_format(app, "can break it, in %s", counted(app, count, "way"));
}

static void write_cuts_tile(cli_buffer *page, const report *data)
{
    static const char heading[] = "Breaking point";
    const netrel_smallest_cuts *cuts = &data->cuts;
    if (data->why_no_cuts)
        write_tile(page, heading, "Unknown", "the search did not finish in time");
    else if (cuts->count == 0)
        write_tile(page, heading, "No number", "it stays up whatever fails");
    else if (cuts->length == 0)
        write_tile(page, heading, "None", "it is down with everything working");
    else
        write_tile(page, heading, counted(data->app, cuts->length, data->noun),
                   cuts_caption(data->app, cuts));
}

static void write_levels(cli_buffer *page, const report *data)
{
    html(page, "<table>\n<tr><th>Chance that</th><th class='number'>Reliability</th>"
               "<th class='number'>Risk of failure</th><th class='number'>Accuracy</th></tr>\n");
    for (int32_t level = 0; level < data->problem.levels; level++) {
        const netrel_estimate *estimate = &data->estimates[level];
        html(page,
             "<tr><td>%s</td><td class='number'>%s</td><td class='number'>%s</td>"
             "<td class='number'>%s</td></tr>\n",
             goal_text(data, level), chance_text(data->app, estimate, true),
             chance_text(data->app, estimate, false), cli_accuracy_text(data->app, estimate));
    }
    html(page, "</table>\n<p>The tiles above and the weak spots are for the first of these.</p>\n");
}

/* Many nodes must all stay connected, and a single failure can cut one off. */
static bool hangs_on_dead_ends(const report *data)
{
    const cli_problem *problem = &data->problem;
    return problem->rule == NETREL_RULE_CONNECTED && !data->why_no_cuts && data->cuts.length == 1 &&
           (problem->terminal_count == 0 || problem->terminal_count > MOST_NAMED_TERMINALS);
}

void write_headline(cli_buffer *page, const report *data)
{
    cli *app = data->app;
    const netrel_estimate *estimate = &data->estimates[0];
    html(page, "<header>\n<h1>%s</h1>\n<p>%s and %s.%s%s%s %s%s</p>\n</header>\n", data->title,
         counted(app, netrel_graph_count(data->problem.graph, NETREL_NODES), "node"),
         counted(app, netrel_graph_count(data->problem.graph, NETREL_LINKS), "link"),
         assumption_text(data, NETREL_LINKS), assumption_text(data, NETREL_NODES),
         assumption_text(data, NETREL_GROUPS), dependence_text(data),
         data->life.gave_probabilities
             ? cli_format(app, " These are the chances of having failed by time %s.",
                          number_text(app, data->life.probabilities_time, 6))
             : "");
    html(page, "<section id='headline'>\n<div class='tiles'>\n");
    write_tile(
        page, data->is_availability ? "Availability" : "Reliability",
        chance_text(app, estimate, true),
        cli_format(app, "%s that %s%s", data->is_availability ? "share of the time" : "chance",
                   goal_text(data, 0), data->is_weakest_pair ? ", the weakest of the pairs" : ""));
    write_tile(page, data->is_availability ? "Unavailability" : "Risk of failure",
               chance_text(app, estimate, false), risk_caption(app, estimate));
    write_accuracy_tile(page, app, estimate);
    write_cuts_tile(page, data);
    html(page, "</div>\n");
    if (data->problem.levels > 1)
        write_levels(page, data);
    if (hangs_on_dead_ends(data))
        html(page,
             "<p>Here one node that is cut off at a dead end counts as much as a total outage. "
             "For who is cut off, how often and for how long, make this report with "
             "<code>--service</code>.</p>\n");
    html(page, "</section>\n");
}

void write_methods(cli_buffer *page, const report *data)
{
    cli *app = data->app;
    const netrel_estimate *estimate = &data->estimates[0];
    html(page, "<footer>\n<h3>How this was computed</h3>\n<ul>\n");
    html(page, "<li>%s %s, %s %s: %s.</li>\n",
         data->is_availability ? "Availability" : "Reliability",
         cli_number(app, estimate->reliability, estimate->std_error),
         data->is_availability ? "unavailability" : "unreliability",
         cli_number(app, estimate->unreliability, estimate->std_error),
         cli_accuracy_text(app, estimate));
    if (!data->weak.why_missing)
        html(page,
             "<li>Weak spots are ranked by criticality (Fussell-Vesely) importance: %s.</li>\n",
             cli_accuracy_text(app, &data->weak.estimate));
    if (data->spectrum)
        html(page, "<li>The order of failures is the D-spectrum: %s.</li>\n",
             data->spectrum_info.exact
                 ? "exact"
                 : cli_format(app, "estimated from %s",
                              counted(app, (double)data->spectrum_info.samples, "sample")));
    for (const char **note = data->notes; *note; note++)
        html(page, "<li>Note: %s.</li>\n", *note);
    html(page,
         "</ul>\n<p>Made by netrel %s. Exact means exact for the probabilities "
         "given.</p>\n</footer>\n",
         netrel_version_string());
}
