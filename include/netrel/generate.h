/** @file
 * Networks made by rule.
 */
#ifndef NETREL_GENERATE_H
#define NETREL_GENERATE_H

#include <netrel/graph.h>

#ifdef __cplusplus
extern "C" {
#endif

/** Families of networks, each with its parameters. None has loops or parallel links. */
enum netrel_topology {
    /** Rows, and columns (default: as many). Nodes are numbered row by row. */
    NETREL_TOPOLOGY_GRID = 1,
    /** The dimension. Two nodes are linked if their indices differ in one bit. */
    NETREL_TOPOLOGY_HYPERCUBE = 2,
    /** Nodes. */
    NETREL_TOPOLOGY_COMPLETE = 3,
    /** No parameter: 20 nodes and 30 links. */
    NETREL_TOPOLOGY_DODECAHEDRON = 4,
    /** Nodes, in order along the path. */
    NETREL_TOPOLOGY_PATH = 5,
    /** Nodes, at least 3, in order around the ring. */
    NETREL_TOPOLOGY_RING = 6,
    /** Nodes, and links in all. Random: from a small complete kernel, each new node brings an even
     * share of the links, and ends them at older nodes in proportion to their degree. */
    NETREL_TOPOLOGY_PREFERENTIAL = 7,
    /** Nodes, and a radius. Random: points in the unit square, kept as the attributes `x` and `y`,
     * are linked if no further apart than the radius. It need not be connected. */
    NETREL_TOPOLOGY_GEOMETRIC = 8,
    /** Nodes, an even number from 4. Random: uniform over connected graphs of degree 3. */
    NETREL_TOPOLOGY_CUBIC = 9
};

/** Makes a network of a ::netrel_topology, in time about linear in its size.
 *
 * Random families depend only on the context's seed. Nodes and links are named by their position
 * from 1, and have no probabilities. The caller frees the graph.
 * @retval NETREL_ERROR_LIMIT More than 100,000,000 nodes or links, or the time limit ran out.
 * @retval NETREL_ERROR_CANCELLED The progress callback cancelled.
 * @since 1.0 */
NETREL_API netrel_status netrel_graph_generate(netrel_context *context, int32_t topology,
                                               const double *parameters, int32_t length,
                                               netrel_graph **graph);

/** The static name of a ::netrel_topology as the command spells it, or NULL. @since 1.0 */
NETREL_API const char *netrel_topology_name(int32_t topology);

#ifdef __cplusplus
}
#endif

#endif
