/* Loading a network, with the probabilities that its data implies. */
#ifndef CLI_INPUT_NETWORK_H
#define CLI_INPUT_NETWORK_H

#include "app/app.h"

extern const cli_option cli_input_options[];

/* Reads a network by the input options. */
netrel_graph *cli_read_graph(cli *app, const char *path);

/* The same for links that will be added to a network, whose nodes then lend their coordinates. */
netrel_graph *cli_read_added_graph(cli *app, const char *path, const netrel_graph *network);

/* The netrel_format that an option names. */
int32_t cli_network_format(cli *app, const char *option);

/* How many links, or nodes, have a probability. */
int32_t cli_count_probabilities(cli *app, const netrel_graph *graph, int32_t kind);

#endif
