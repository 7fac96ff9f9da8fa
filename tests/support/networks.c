/* The networks that ship with the examples. */
#include "support.h"

netrel_graph *read_network(const char *name)
{
    netrel_graph *graph = NULL;
    expect_ok(netrel_graph_read(ctx, network_path(name), NETREL_FORMAT_AUTO, &graph));
    return graph;
}
