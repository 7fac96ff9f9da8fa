/* The options --devices, --switching and --standby. */
#ifndef CLI_INPUT_DEVICES_H
#define CLI_INPUT_DEVICES_H

#include "app/app.h"

/* Gives the graph the devices of the options, if any. */
void cli_read_devices(cli *app, netrel_graph *graph);

/* The segment of each link and node, by component number. */
int32_t *cli_segments(cli *app, const netrel_graph *graph, int32_t *count);

#endif
