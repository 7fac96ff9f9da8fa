/* netrel convert: a network in another format, with the probabilities that the options give it. */
#include "commands/commands.h"

#include "input/network.h"
#include "output/network_file.h"

static const cli_option options[] = {
    {"output", "FILE", "where to write (default: standard output)"},
    {"to", "F", "csv, graphml, geojson, dot or edgelist (default: by the extension, else csv)"},
    {NULL, NULL, NULL},
};

static void run(cli *app)
{
    int32_t format = cli_network_format(app, "to");
    cli_write_graph(app, cli_read_graph(app, app->operands[0]), format);
}

const cli_command convert_command = {
    .name = "convert",
    .operands = "FILE",
    .least = 1,
    .most = 1,
    .summary = "The network as CSV, GraphML, GeoJSON, DOT or an edge list",
    .example = "netrel convert network.gml --per-length 1e-5 -o network.csv",
    .tables = {options, cli_input_options},
    .run = run,
};
