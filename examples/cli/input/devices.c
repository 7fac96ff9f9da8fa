#include "input/devices.h"

#include "app/options.h"
#include "input/file.h"

#include <string.h>

static bool serves_devices(const cli *app)
{
    static const char *const names[] = {"service",  "availability", "importance", "design",
                                        "segments", "info",         "convert"};
    for (int32_t i = 0; i < CLI_COUNT(names); i++)
        if (strcmp(app->command->name, names[i]) == 0)
            return true;
    return strcmp(app->command->name, "report") == 0 && cli_has(app, "service");
}

void cli_read_devices(cli *app, netrel_graph *graph)
{
    if (!cli_has(app, "devices")) {
        if (cli_has(app, "switching") || cli_has(app, "standby"))
            cli_usage(app, "--%s needs --devices",
                      cli_has(app, "standby") ? "standby" : "switching");
        return;
    }
    if (!serves_devices(app))
        cli_fail(app,
                 "%s cannot serve devices; service, availability, importance, segments, "
                 "design and report --service do",
                 app->command->name);
    cli_exclusive(app, "devices", "new-links");
    cli_exclusive(app, "devices", "cross");
    const cli_text_file *file = cli_read_file(app, cli_text(app, "devices"));
    cli_check(app,
              netrel_graph_parse_devices(app->context, graph, file->name, file->data, file->size));
    cli_check(app, netrel_graph_set_switching(app->context, graph, cli_real(app, "switching", 0)));
}

int32_t *cli_segments(cli *app, const netrel_graph *graph, int32_t *count)
{
    int32_t all = netrel_graph_count(graph, NETREL_BOTH), *segments = CLI_NEW(app, int32_t, all);
    cli_check(app, netrel_graph_find_segments(app->context, graph, segments, all, count));
    return segments;
}
