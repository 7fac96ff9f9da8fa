/* netrel report: one page of pictures, for people who will not read a table. */
#include "commands/report/report.h"

#include "app/options.h"
#include "app/run.h"
#include "commands/commands.h"
#include "commands/design/plan.h"
#include "commands/lifetime/laws.h"
#include "commands/report/page/html.h"
#include "input/network.h"

#include <errno.h>
#include <string.h>

enum { MOST_DRAWN = 100000 }; /* links and nodes; a browser gives up soon after */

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

static void prepare_drawing(report *all)
{
    cli *app = all->app;
    const cli_problem *problem = &all->problem;
    all->drawn = netrel_graph_count(problem->graph, NETREL_BOTH) <= MOST_DRAWN;
    all->view = scene_new(app, problem->graph);
    if (all->drawn)
        scene_place(&all->view, problem->graph, map_room);
    all->role = CLI_NEW(app, uint8_t, all->view.nodes);
    all->one_way = CLI_NEW(app, uint8_t, all->view.links);
    for (int32_t i = 0; i < problem->terminal_count; i++)
        all->role[problem->terminals[i]] = ROLE_TERMINAL;
    for (int32_t i = 0; i < problem->source_count; i++)
        all->role[problem->sources[i]] = ROLE_SOURCE;
    if (!(problem->flags & NETREL_UNDIRECTED))
        cli_check(app, netrel_graph_get_one_way(app->context, problem->graph, all->one_way,
                                                all->view.links));
}

static void write_page(FILE *page, const report *all)
{
    html_open(page, all->title);
    write_headline(page, all);
    write_weak_spots(page, all);
    if (all->plan)
        write_plan(page, all);
    write_spectrum(page, all);
    write_curve(page, all);
    if (all->life.estimates)
        write_ageing(page, all);
    write_methods(page, all);
    html_close(page);
}

/* The file is opened last, so that a refused problem leaves an earlier page as it was. */
static void save_page(const report *all)
{
    const char *path = cli_text(all->app, "output");
    if (!path || strcmp(path, "-") == 0) {
        write_page(stdout, all);
        return;
    }
    FILE *page = fopen(path, "wb");
    if (!page)
        cli_fail(all->app, "cannot write %s: %s", path, strerror(errno));
    write_page(page, all);
    bool failed = ferror(page);
    if (fclose(page) != 0 || failed)
        cli_fail(all->app, "cannot write %s: %s", path, strerror(errno));
}

static void run(cli *app)
{
    report all = {.app = app, .problem = cli_read_problem(app), .title = title_of(app)};
    report_analyse(&all);
    prepare_drawing(&all);
    save_page(&all);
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
