/* Writing a network, alone or with results. */
#ifndef CLI_OUTPUT_NETWORK_FILE_H
#define CLI_OUTPUT_NETWORK_FILE_H

#include "app/app.h"

/* Writes a network to --output, or else to standard output. NETREL_FORMAT_AUTO goes by the
 * extension. */
void cli_write_graph(cli *app, const netrel_graph *graph, int32_t format);

/* Before the work: refuses a network that --output or --geojson could not hold. */
void cli_check_network_outputs(cli *app, const netrel_graph *graph);

/* The network for --geojson, to which a command adds its results as attributes. */
typedef struct cli_map {
    cli *app;
    netrel_graph *graph;
} cli_map;

cli_map cli_map_new(cli *app, const netrel_graph *graph);

/* Room for a value of each component, all missing. */
double *cli_map_blank(const cli_map *map);

/* Each takes values by component number, and leaves alone a kind that has none. */
void cli_map_numbers(const cli_map *map, const char *name, const double *values);
void cli_map_texts(const cli_map *map, const char *name, const char *const *texts);

void cli_map_write(const cli_map *map);

#endif
