/* Assembling a graph from the links and nodes of one or two others, with all their data. */
#ifndef NR_GRAPH_ASSEMBLY_H
#define NR_GRAPH_ASSEMBLY_H

#include "graph/graph.h"

/* Where a link or node of the new graph comes from. */
typedef struct nr_part_origin {
    const netrel_graph *graph;
    int32_t index;
} nr_part_origin;

/* The caller sets the pool and the sources, and zeroes the rest. */
typedef struct nr_assembly {
    nr_pool pool;
    const netrel_graph *sources[2];
    nr_part_origin *links, *nodes;
    int32_t link_count, node_count;
    int32_t *from, *to;
    netrel_graph *graph;
} nr_assembly;

/* Starts with all the nodes of the first source, and no links. */
netrel_status nr_assembly_start(netrel_context *context, nr_assembly *work);
void nr_assembly_add_link(nr_assembly *work, nr_part_origin origin, int32_t from, int32_t to);
netrel_status nr_assembly_build(netrel_context *context, nr_assembly *work);

/* Releases the pool, and hands over the graph or, after a failure, frees it. Gives `status`. */
netrel_status nr_assembly_finish(netrel_status status, nr_assembly *work, netrel_graph **result);

#endif
