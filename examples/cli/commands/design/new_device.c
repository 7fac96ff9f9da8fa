#include "commands/design/new_device.h"

#include "app/options.h"
#include "commands/design/plan.h"
#include "commands/importance/ranking.h"
#include "input/repair_times.h"
#include "output/json.h"
#include "output/table.h"

#include <string.h>

static void refuse_plan_options(cli *app, const cli_option *options)
{
    for (const cli_option *option = options; option->name; option++)
        if (strcmp(option->name, "new-device") != 0)
            cli_exclusive(app, "new-device", option->name);
}

static void check_new_device_options(cli *app)
{
    if (!cli_has(app, "devices"))
        cli_usage(app, "--new-device needs --devices");
    refuse_plan_options(app, app->command->tables[0]);
    refuse_plan_options(app, cli_plan_options);
}

typedef struct device_place {
    const char *link, *node;
    double saving;
} device_place;

static void print_places_json(const device_place *places, int32_t count)
{
    json_writer json = {0};
    json_object(&json, NULL);
    json_list(&json, "new_devices");
    for (const device_place *place = places; place < places + count; place++) {
        json_object(&json, NULL);
        json_text(&json, "link", place->link);
        json_text(&json, "node", place->node);
        json_real(&json, "saving", place->saving);
        json_real(&json, "hours_per_year", CLI_HOURS_A_YEAR * place->saving);
        json_end(&json);
    }
    json_end(&json);
    json_end(&json);
}

static void print_places(cli *app, const device_place *places, int32_t count)
{
    table rows = table_new(app, app->csv ? "link,node,saving,hours_per_year"
                                         : "link,at node,saving,weight x hours/year");
    for (const device_place *place = places; place < places + count; place++) {
        double hours = CLI_HOURS_A_YEAR * place->saving;
        table_text(&rows, place->link);
        table_text(&rows, place->node);
        table_real(&rows, place->saving, place->saving / 100);
        table_real(&rows, hours, hours / 100);
    }
    cli_note(app, count > 0 ? "what one more valve or switch saves, counting single faults"
                            : "no single valve or switch would save anything");
    if (count > 0 || app->csv)
        table_print(&rows);
}

void cli_rank_new_devices(cli *app)
{
    check_new_device_options(app);
    uint64_t top = cli_integer(app, "new-device", 0);
    if (top == 0)
        cli_usage(app, "--new-device takes the number of places to list, at least 1");
    cli_problem problem = cli_read_problem(app);
    cli_repair_times times = cli_find_repair_times(app, &problem);
    int32_t links = netrel_graph_count(problem.graph, NETREL_LINKS), count = 0;
    int32_t *ends[] = {CLI_NEW(app, int32_t, links), CLI_NEW(app, int32_t, links)};
    double *savings = CLI_NEW(app, double, 2 * links);
    cli_check(app, netrel_graph_get_links(app->context, problem.graph, ends[0], ends[1], links));
    cli_check(app, netrel_service_compute_device_savings(app->context, problem.graph,
                                                         problem.criterion, times.mtbf, times.mttr,
                                                         times.count, savings, 2 * links));
    const cli_ranked *order = cli_rank_values(app, savings, 2 * links);
    device_place *places = CLI_NEW(app, device_place, 2 * links);
    for (; count < 2 * links && (uint64_t)count < top && order[count].key > 0; count++) {
        int32_t at = order[count].component;
        places[count] = (device_place){
            netrel_graph_name(problem.graph, NETREL_LINKS, at / 2),
            netrel_graph_name(problem.graph, NETREL_NODES, ends[at % 2][at / 2]), savings[at]};
    }
    if (app->json)
        print_places_json(places, count);
    else
        print_places(app, places, count);
}
