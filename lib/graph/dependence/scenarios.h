/* The scenarios of a graph. */
#ifndef NR_GRAPH_DEPENDENCE_SCENARIOS_H
#define NR_GRAPH_DEPENDENCE_SCENARIOS_H

#include "graph/graph.h"
#include "stats/estimate.h"

#include <netrel/scenarios.h>

/* In a scenario, a link or node is lost with the `q` of this chance, apart from its own failure. */
typedef struct nr_loss {
    int32_t scenario, component;
    nr_chance chance;
} nr_loss;

typedef struct nr_scenarios {
    int32_t count, loss_count;
    nr_strings names;
    double *probabilities;
    nr_loss *losses; /* by scenario and then by component, and each pair once */
} nr_scenarios;

/* A copy in the pool, where a failure shows. NULL stays NULL. */
nr_scenarios *nr_scenarios_copy(nr_pool *pool, const nr_scenarios *scenarios);

/* Gives a loss its chance from one of `q` and `intensity`; NaN stands for none. */
netrel_status nr_loss_measure(netrel_context *context, const netrel_graph *graph, double q,
                              double intensity, nr_loss *loss);

/* Checks the next scenario's probability, and adds it to the sum of those before. */
netrel_status nr_add_scenario_probability(netrel_context *context, const char *name,
                                          double probability, double *sum);

/* Gives the graph a copy of checked scenarios whose losses are in any order. If two of those
 * contradict each other, `*contrary` is the index of the later. */
netrel_status nr_graph_take_scenarios(netrel_context *context, netrel_graph *graph,
                                      const nr_scenarios *given, int32_t *contrary);

#endif
