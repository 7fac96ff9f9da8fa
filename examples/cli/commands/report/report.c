/* netrel report: one page of pictures, for people who will not read a table. */
#include "commands/report/report.h"

#include "app/options.h"
#include "app/run.h"
#include "commands/commands.h"
#include "commands/design/plan.h"
#include "commands/lifetime/laws.h"
#include "commands/report/page/html.h"
#include "input/groups.h"
#include "input/network.h"

#include <string.h>

enum { MOST_DRAWN = 100000 }; /* links and nodes; a browser gives up soon after */

static const double drawing_seconds = 2e-6; /* to write one link */

static const point map_room = {720, 540};

static const cli_option options[] = {
    {"output", "FILE.html", "where to write the page (default: standard output)"},
    {"title", "TEXT", "its heading (default: from the name of the file)"},
    {NULL, NULL, NULL},
};

static const char *title_of(cli *app)
{
    const char *path = app->operands[0], *slash = strrchr(path, '/');
    if (cli_has(app, "title"))
        return cli_text(app, "title");
    if (strcmp(path, "-") == 0)
        return "Network reliability";
    const char *name = slash ? slash + 1 : path, *dot = strrchr(name, '.');
    int length = (int)(dot && dot > name ? (size_t)(dot - name) : strlen(name));
    return cli_format(app, "Network reliability: %.*s", length, name);
}

static void place_nodes(report *data)
{
    cli *app = data->app;
    const cli_problem *problem = &data->problem;
    data->drawn = netrel_graph_count(problem->graph, NETREL_BOTH) <= MOST_DRAWN;
    data->positions = positions_new(app, problem->graph);
    if (data->drawn)
        positions_choose(&data->positions, problem->graph, map_room);
}

static void mark_roles(report *data)
{
    cli *app = data->app;
    const cli_problem *problem = &data->problem;
    data->role = CLI_NEW(app, uint8_t, data->positions.nodes);
    data->one_way = CLI_NEW(app, uint8_t, data->positions.links);
    for (int32_t i = 0; i < problem->terminal_count; i++)
        data->role[problem->terminals[i]] = ROLE_TERMINAL;
    for (int32_t i = 0; i < problem->source_count; i++)
        data->role[problem->sources[i]] = ROLE_SOURCE;
    if (!(problem->flags & NETREL_UNDIRECTED))
        cli_check(app, netrel_graph_get_one_way(app->context, problem->graph, data->one_way,
                                                data->positions.links));
}

static void write_page(cli_buffer *page, const report *data)
{
    html_open(page, data->title);
    write_headline(page, data);
    if (report_has_scenarios(data))
        write_scenarios(page, data);
    write_weak_spots(page, data);
    if (data->plan)
        write_plan(page, data);
    if (!report_has_scenarios(data) && !cli_has_groups(data->problem.graph)) {
        write_spectrum(page, data);
        write_curve(page, data);
    }
    if (data->life.estimates)
        write_ageing(page, data);
    write_methods(page, data);
    html_close(page);
}

static void run(cli *app)
{
    report data = {.app = app, .problem = cli_read_problem(app), .title = title_of(app)};
    place_nodes(&data); /* first, so that the time limit counts it */
    cli_reserve_time(data.drawn ? drawing_seconds * data.positions.links : 0);
    report_analyse(&data);
    mark_roles(&data);
    cli_buffer *page = cli_buffer_new(app);
    write_page(page, &data);
    cli_write_output(page, "output");
}

const cli_command report_command = {
    .name = "report",
    .operands = "FILE",
    .least = 1,
    .most = 1,
    .summary = "An HTML page with the reliability, the weak spots and charts",
    .example = "netrel report istanbul.csv --terminals 14,20 --budget 1700 -o istanbul.html",
    .tables = {options, cli_criterion_options, cli_probability_options, cli_plan_options,
               cli_law_options, cli_run_options, cli_input_options},
    .run = run,
};
