/* Loading a network. */
#include "cli.h"

CLI_OWNER(graph)

const cli_option cli_input_options[] = {
    {NULL, NULL, NULL},
};

netrel_graph *cli_read_graph(cli *app, const char *path)
{
    const cli_text_file *file = cli_read_file(app, path);
    netrel_graph *graph = NULL;
    cli_check(app, netrel_graph_parse(app->context, file->name, file->data, file->size,
                                      NETREL_FORMAT_AUTO, &graph));
    return own_graph(app, graph);
}
