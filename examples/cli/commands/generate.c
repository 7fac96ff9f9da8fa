/* netrel generate: a network made by rule. */
#include "commands/commands.h"

#include "app/options.h"
#include "input/network.h"
#include "output/network_file.h"

#include <string.h>

static const cli_option options[] = {
    {"output", "FILE", "where to write (default: standard output)"},
    {"format", "F", "csv, graphml, dot or edgelist (default: by the extension, else csv)"},
    {"seed", "N", "the seed of the random families (default: 1)"},
    {NULL, NULL, NULL},
};

#define FAMILIES                                                                                   \
    "  grid ROWS [COLUMNS]        hypercube DIMENSION    complete NODES\n"                         \
    "  dodecahedron               path NODES             ring NODES\n"                             \
    "  preferential NODES LINKS   cubic NODES            geometric NODES RADIUS"

static int32_t find_topology(cli *app, const char *name)
{
    for (int32_t topology = 1; netrel_topology_name(topology); topology++)
        if (strcmp(netrel_topology_name(topology), name) == 0)
            return topology;
    cli_usage(app, "there is no family \"%s\"; 'netrel generate --help' lists them", name);
}

static void run(cli *app)
{
    int32_t topology = find_topology(app, app->operands[0]), count = app->operand_count - 1;
    int32_t format = cli_network_format(app, "format");
    double *parameters = CLI_NEW(app, double, count);
    for (int32_t i = 0; i < count; i++)
        parameters[i] = cli_parse_real(app, app->operands[0], app->operands[i + 1]);
    netrel_graph *graph = NULL;
    netrel_status status = netrel_graph_generate(app->context, topology, parameters, count, &graph);
    if (status == NETREL_ERROR_ARGUMENT)
        cli_usage(app, "%s", cli_error_text(app));
    cli_check(app, status);
    cli_write_graph(app, own_graph(app, graph), format);
}

const cli_command generate_command = {
    .name = "generate",
    .operands = "FAMILY [NUMBER...]",
    .least = 1,
    .most = 3,
    .summary = "A grid, a hypercube, a random network or another made by rule",
    .example = "netrel generate grid 10 -o grid.csv\n\nFamilies:\n" FAMILIES,
    .tables = {options},
    .run = run,
};
