/* Service in a network with devices. */
#ifndef NR_SERVICE_ISOLATION_H
#define NR_SERVICE_ISOLATION_H

#include "graph/repairable.h"
#include "results/service.h"

/* Checks that the graph's devices can be served, and replaces it with a view that has none. */
netrel_status nr_set_devices_aside(netrel_context *context, nr_pool *pool,
                                   const netrel_criterion *criterion, const netrel_graph **graph);

/* The network of a service criterion, with any devices set aside. Without rows, only the network's
 * model is filled. */
netrel_status nr_served_network_build(netrel_context *context, nr_pool *pool,
                                      const netrel_graph *graph, const netrel_criterion *criterion,
                                      nr_repair_rows rows, nr_repairable *network);

/* As nr_evaluate_service, for such a network and the graph that has its devices. */
netrel_status nr_evaluate_isolation(const nr_budget *budget, const netrel_graph *graph,
                                    const nr_repairable *network, nr_service_values *values);

#endif
