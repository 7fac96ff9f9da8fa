/* The options --groups, --groups-from and --group-q. */
#ifndef CLI_INPUT_GROUPS_H
#define CLI_INPUT_GROUPS_H

#include "app/app.h"

/* Gives the graph the groups of the options, if any. */
void cli_read_groups(cli *app, netrel_graph *graph);

static inline bool cli_has_groups(const netrel_graph *graph)
{
    return netrel_graph_count(graph, NETREL_GROUPS) > 0;
}

/* The links and nodes that stand for a component on a map: a group's members, or else itself. */
int32_t *cli_shown_parts(cli *app, const netrel_graph *graph, int32_t component, int32_t *count);

#endif
