/* netrel report: one page of pictures, for people who will not read a table. */
#include "commands/report/report.h"

#include "app/options.h"
#include "app/run.h"
#include "commands/commands.h"
#include "commands/design/plan.h"
#include "commands/lifetime/laws.h"
#include "commands/report/page/html.h"
#include "input/consumers.h"
#include "input/groups.h"
#include "input/names.h"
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

static const cli_option service_page_options[] = {
    {"load", "NAME", "with --service, also the energy not served: this node attribute times hours"},
    {"curve", "B,...", "with --service, what each of these budgets buys"},
    {"new-links", "FILE", "with --service, links that could be built, each for its cost"},
    {NULL, NULL, NULL},
};

static const char *title_of(cli *app)
{
    const char *path = app->operands[0], *slash = strrchr(path, '/');
    const char *heading =
        cli_has(app, "service") ? "Reliability of service" : "Network reliability";
    if (cli_has(app, "title"))
        return cli_text(app, "title");
    if (strcmp(path, "-") == 0)
        return heading;
    const char *name = slash ? slash + 1 : path, *dot = strrchr(name, '.');
    int length = (int)(dot && dot > name ? (size_t)(dot - name) : strlen(name));
    return cli_format(app, "%s: %.*s", heading, length, name);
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
    for (int32_t i = 0; i < problem->terminal_count && !report_is_of_service(data); i++)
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

static void write_service_page(cli_buffer *page, const report *data)
{
    html_open(page, data->title);
    write_stakes(page, data);
    write_consumers(page, data);
    write_weak_spots(page, data);
    if (cli_has_groups(data->problem.graph))
        write_groups(page, data);
    if (report_has_scenarios(data))
        write_scenarios(page, data);
    write_outage_sizes(page, data);
    if (data->proposal->budget_count > 0)
        write_budgets(page, data->proposal);
    if (data->proposal->plan || data->why_no_plan)
        write_plan(page, data->proposal);
    write_methods(page, data);
    html_zoom(page);
    html_close(page);
}

static void refuse_without_service(cli *app, const cli_option *table)
{
    for (const cli_option *option = table; option->name; option++)
        if (cli_has(app, option->name) && !cli_has(app, "service"))
            cli_usage(app, "--%s needs --service", option->name);
}

static cli_problem problem_of(cli *app, netrel_graph *graph)
{
    int32_t count = 0, *terminals = cli_nodes(app, graph, "terminals", &count);
    return cli_make_problem(app, graph, terminals, count);
}

/* The network with the links that could be built, drawn as the present one if it has its nodes. */
static report *propose(const report *data, netrel_graph *graph)
{
    report *proposal = CLI_NEW(data->app, report, 1);
    *proposal = *data;
    proposal->problem = problem_of(data->app, graph);
    node_positions wider = positions_new(data->app, graph);
    if (wider.nodes == data->positions.nodes) {
        proposal->positions.links = wider.links;
        proposal->positions.from = wider.from;
        proposal->positions.to = wider.to;
    } else {
        place_nodes(proposal);
    }
    mark_roles(proposal);
    return proposal;
}

static void run(cli *app)
{
    refuse_without_service(app, service_page_options);
    refuse_without_service(app, cli_repair_options);
    report data = {.app = app, .title = title_of(app)};
    netrel_graph *graph = cli_read_graph(app, app->operands[0]);
    netrel_graph *wider =
        cli_unite_with(app, graph, "new-links", NETREL_UNION_KEEP, &data.new_links);
    data.problem = problem_of(app, graph);
    place_nodes(&data); /* first, so that the time limit counts it */
    data.proposal = wider == graph ? &data : propose(&data, wider);
    cli_reserve_time(data.drawn ? drawing_seconds * data.positions.links : 0);
    (report_is_of_service(&data) ? report_analyse_service : report_analyse)(&data);
    mark_roles(&data);
    cli_buffer *page = cli_buffer_new(app);
    (report_is_of_service(&data) ? write_service_page : write_page)(page, &data);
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
               cli_service_options, service_page_options, cli_repair_options, cli_law_options,
               cli_run_options, cli_input_options},
    .run = run,
};
