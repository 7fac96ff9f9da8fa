/* The map of consumers by their downtime, and the worst of them beside it. */
#include "commands/report/report.h"

#include "commands/importance/ranking.h"
#include "commands/report/drawing/classes.h"
#include "commands/report/page/html.h"
#include "commands/report/page/numbers.h"
#include "input/consumers.h"
#include "input/names.h"

enum { MOST_CONSUMERS_LISTED = 10 };

static const char *downtime_of(const report *data, const netrel_consumer *consumer)
{
    if (consumer->exact)
        return downtime_text(data, consumer->unreliability);
    return estimated_downtime_text(data, consumer->unreliability, consumer->std_error,
                                   consumer->high);
}

/* Its weight and how often it is cut off, where those are known. */
static const char *details_of(const report *data, const netrel_consumer *consumer)
{
    cli *app = data->app;
    const char *weight = cli_weight_name(app);
    const char *text =
        weight ? cli_format(app, "%s %s", weight, number_text(app, consumer->weight, 3)) : "";
    if (data->times.count == 0 || !(2 * consumer->std_error < consumer->unreliability))
        return text;
    return cli_format(app, "%s%s%s%s outages/year", text, weight ? " · " : "",
                      consumer->exact ? "" : "about ",
                      number_text(app, CLI_HOURS_A_YEAR * consumer->frequency, 2));
}

static const char *name_of(const report *data, const netrel_consumer *consumer)
{
    const char *to = map_node_text(data->problem.graph, consumer->to);
    if (consumer->from < 0)
        return map_node_label(data->problem.graph, consumer->to)
                   ? to
                   : cli_format(data->app, "node %s", to);
    return cli_format(data->app, "%s to %s", map_node_text(data->problem.graph, consumer->from),
                      to);
}

/* Grades the nodes, gives the worst of them tips, and fills in the least value of each grade. */
static void grade_consumers(const report *data, double *least, int8_t *grade, const char **tips)
{
    cli *app = data->app;
    int32_t nodes = data->positions.nodes, links = data->positions.links;
    const netrel_consumer *means = cli_consumers_by_node(app, &data->service);
    double *values = CLI_NEW(app, double, nodes);
    for (int32_t node = 0; node < nodes; node++) {
        values[node] = means[node].weight > 0 ? means[node].unreliability : -1;
        grade[links + node] = -1;
    }
    const cli_ranked *ranked = cli_rank_values(app, values, nodes);
    for (int32_t i = 0; i < nodes; i++)
        values[i] = ranked[i].key;
    choose_classes(values, nodes, least);
    for (int32_t i = 0; i < nodes && values[i] >= 0; i++) {
        const netrel_consumer *mean = &means[ranked[i].component];
        int32_t c = links + ranked[i].component;
        grade[c] = grade_of(least, values[i]);
        if (i >= MAP_MOST_TIPS)
            continue;
        const char *details = details_of(data, mean);
        tips[c] = cli_format(app, "node %s: not served %s%s%s",
                             cli_component_text(app, data->problem.graph, c),
                             downtime_of(data, mean), *details ? " · " : "", details);
    }
}

static void draw_consumers(cli_buffer *page, const report *data, int32_t listed)
{
    cli *app = data->app;
    int32_t parts = data->positions.links + data->positions.nodes, numbered[MOST_CONSUMERS_LISTED];
    int8_t *grade = CLI_NEW(app, int8_t, parts);
    const char **tips = CLI_NEW(app, const char *, parts);
    bool by_pairs = data->problem.source_count == 0;
    double least[GRADES] = {0};
    map_grade grades[GRADES];
    grade_consumers(data, least, grade, tips);
    for (int32_t i = 0; i < GRADES; i++) {
        grades[i] = map_ramp[i];
        if (i > 0 && isfinite(least[i]))
            grades[i].meaning = cli_format(app, "from %s", downtime_text(data, least[i]));
    }
    grades[0].meaning = isfinite(least[GRADES - 1]) ? "less" : "none found";
    map picture = report_map(data);
    for (int32_t i = 0; i < listed && !by_pairs; i++)
        numbered[picture.numbered_count++] =
            data->positions.links + cli_consumer_at(app, &data->service, i).to;
    picture.description = "The consumers, coloured by how much they are cut off";
    picture.legend_title = cli_format(
        app, "%s%s", data->times.count > 0 ? "Time without service" : "Chance of being cut off",
        by_pairs ? ", as a mean over each node's pairs" : "");
    picture.grades = grades;
    picture.grade_count = GRADES;
    picture.grade = grade;
    picture.grades_nodes = true;
    picture.tips = tips;
    picture.numbered = numbered;
    map_draw(page, &picture);
}

static void write_worst(cli_buffer *page, const report *data, int32_t listed)
{
    html(page,
         "<div>\n<table>\n<tr><th colspan='2'>%s</th><th class='number'>Not served</th></tr>\n",
         data->problem.source_count > 0 ? "Consumer" : "Pair");
    for (int32_t i = 0; i < listed; i++) {
        netrel_consumer consumer = cli_consumer_at(data->app, &data->service, i);
        html(page,
             "<tr><td class='rank'><b>#%d</b></td><td>%s<small>%s</small></td>"
             "<td class='number'>%s</td></tr>\n",
             (int)i + 1, name_of(data, &consumer), details_of(data, &consumer),
             downtime_of(data, &consumer));
    }
    html(page, "</table>\n");
    if (!data->service.estimate.exact)
        html(page,
             "<p>± gives a 95%% margin. Where margins overlap, the samples settle neither the "
             "order nor the colour.</p>\n");
    html(page, "</div>\n");
}

/* The list ends where the samples no longer tell a consumer's downtime from none. */
static int32_t count_worst(const report *data)
{
    int32_t count = 0;
    for (; count < netrel_service_count(data->service.service) && count < MOST_CONSUMERS_LISTED;
         count++) {
        netrel_consumer consumer = cli_consumer_at(data->app, &data->service, count);
        if (!(2 * consumer.std_error < consumer.unreliability))
            break;
    }
    return count;
}

void write_consumers(cli_buffer *page, const report *data)
{
    cli *app = data->app;
    int32_t listed = count_worst(data);
    const char *finding = data->service.estimate.exact
                              ? "No consumer is ever cut off."
                              : "The samples are too few to rank the consumers: allow more time.";
    if (listed > 0) {
        netrel_consumer worst = cli_consumer_at(app, &data->service, 0);
        finding =
            cli_format(app, "The highest %s is %s, for %s.",
                       data->times.count > 0 ? "time without service" : "chance of being cut off",
                       downtime_of(data, &worst), name_of(data, &worst));
    }
    html_card(page, "consumers", "Who is cut off most",
              cli_format(app, "%s %s", finding, drawing_text(data)));
    html(page, "<div class='split'>\n");
    if (data->drawn)
        draw_consumers(page, data, listed);
    if (listed > 0)
        write_worst(page, data, listed);
    html(page, "</div>\n</section>\n");
}
