/* The networks that ship with the examples, and those made by rule. */
#include "support.h"

netrel_graph *read_network(const char *name)
{
    netrel_graph *graph = NULL;
    expect_ok(netrel_graph_read(ctx, network_path(name), NETREL_FORMAT_AUTO, &graph));
    return graph;
}

netrel_graph *generate_network(int32_t topology, double size)
{
    netrel_graph *graph = NULL;
    expect_ok(netrel_graph_generate(ctx, topology, &size, 1, &graph));
    return graph;
}
