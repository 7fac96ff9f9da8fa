/* A copy of the values of a graph's links or nodes, to undo a change that fails halfway. */
#ifndef NR_IO_BACKUP_H
#define NR_IO_BACKUP_H

#include "graph/graph.h"

/* The copy lives in `pool`. */
netrel_status nr_values_save(netrel_context *context, nr_pool *pool, const nr_part *part,
                             nr_part *saved);

void nr_values_restore(netrel_graph *graph, int32_t kind, const nr_part *saved);

#endif
