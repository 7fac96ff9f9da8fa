#include "input/groups.h"

#include "app/options.h"
#include "input/file.h"
#include "input/number_or_column.h"

#include <math.h>

/* A group without a probability takes that of its repair times, and else that of --group-q. */
static void complete_probabilities(cli *app, netrel_graph *graph)
{
    const double *q = cli_values(app, graph, NETREL_GROUPS, (cli_value_spec){NULL, "q", 1});
    const double *up = cli_values(app, graph, NETREL_GROUPS, (cli_value_spec){NULL, "mtbf", 1});
    const double *down = cli_values(app, graph, NETREL_GROUPS, (cli_value_spec){NULL, "mttr", 1});
    double fallback = cli_real(app, "group-q", NAN);
    if (cli_has(app, "group-q") && !(fallback >= 0 && fallback <= 1))
        cli_fail(app, "--group-q is %s; a probability lies between 0 and 1",
                 cli_text(app, "group-q"));
    for (int32_t group = 0; group < netrel_graph_count(graph, NETREL_GROUPS); group++) {
        double own = isnan(up[group] + down[group]) ? fallback : 1 / (1 + up[group] / down[group]);
        if (isnan(q[group]) && !isnan(own))
            cli_check(app, netrel_graph_set_probabilities(app->context, graph, NETREL_GROUPS,
                                                          &group, NULL, &own, 1));
    }
}

void cli_read_groups(cli *app, netrel_graph *graph)
{
    const char *attribute = cli_text(app, "groups-from"), *path = cli_text(app, "groups");
    if (!attribute && !path) {
        if (cli_has(app, "group-q"))
            cli_usage(app, "--group-q needs --groups or --groups-from");
        return;
    }
    const cli_text_file *file = path ? cli_read_file(app, path) : NULL;
    cli_check(app,
              netrel_graph_parse_groups(app->context, graph, attribute, file ? file->name : NULL,
                                        file ? file->data : NULL, file ? file->size : 0));
    complete_probabilities(app, graph);
}

int32_t *cli_shown_parts(cli *app, const netrel_graph *graph, int32_t component, int32_t *count)
{
    int32_t group = component - netrel_graph_count(graph, NETREL_BOTH);
    *count = group < 0 ? 1 : netrel_graph_count_members(graph, group);
    int32_t *parts = CLI_NEW(app, int32_t, *count + 1);
    *parts = group < 0 ? component : 0;
    if (group >= 0)
        cli_check(app, netrel_graph_get_members(app->context, graph, group, parts, *count));
    return parts;
}
