#include "input/scenarios.h"

#include "app/options.h"
#include "input/component_rows.h"
#include "input/file.h"

#include <string.h>

static bool serves_scenarios(const cli_command *command)
{
    static const char *const names[] = {"reliability", "service", "importance", "design",
                                        "report",      "convert", "info"};
    for (int32_t i = 0; i < CLI_COUNT(names); i++)
        if (strcmp(command->name, names[i]) == 0)
            return true;
    return false;
}

static void set_fragility(cli *app, netrel_graph *graph)
{
    static const char *const attributes[] = {"fragility_median", "fragility_sigma"};
    int32_t count = 0, links = netrel_graph_count(graph, NETREL_LINKS);
    const cli_value_spec *specs =
        cli_parse_values(app, graph, NETREL_BOTH, "fragility", 2, 2, &count);
    const double *values[] = {cli_values(app, graph, NETREL_BOTH, specs[0]),
                              cli_values(app, graph, NETREL_BOTH, specs[1])};
    for (int32_t i = 0; i < count; i++)
        for (int32_t kind = NETREL_LINKS; kind <= NETREL_NODES; kind++)
            cli_check(app,
                      netrel_graph_set_attribute(app->context, graph, kind, attributes[i],
                                                 values[i] + (kind == NETREL_NODES ? links : 0),
                                                 netrel_graph_count(graph, kind)));
}

void cli_read_scenarios(cli *app, netrel_graph *graph)
{
    if (cli_has(app, "fragility") && !cli_has(app, "scenarios"))
        cli_usage(app, "--fragility needs --scenarios");
    if (!cli_has(app, "scenarios"))
        return;
    if (!serves_scenarios(app->command))
        cli_fail(
            app,
            "%s cannot serve scenarios; reliability, service, importance, design and report do",
            app->command->name);
    if (cli_has(app, "fragility"))
        set_fragility(app, graph);
    const cli_text_file *file = cli_read_file(app, cli_text(app, "scenarios"));
    cli_check(
        app, netrel_graph_parse_scenarios(app->context, graph, file->name, file->data, file->size));
}
