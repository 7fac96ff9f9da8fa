/* Writing a network. */
#ifndef CLI_OUTPUT_NETWORK_FILE_H
#define CLI_OUTPUT_NETWORK_FILE_H

#include "app/app.h"

/* Writes a network to --output, or else to standard output. NETREL_FORMAT_AUTO goes by the
 * extension. */
void cli_write_graph(cli *app, const netrel_graph *graph, int32_t format);

/* Before the work that leads to a network like this one: refuses it if --output cannot hold it. */
void cli_check_network_outputs(cli *app, const netrel_graph *graph);

#endif
