/* The discrete-event simulation of a repairable network. */
#ifndef NR_LIFETIME_REPAIR_H
#define NR_LIFETIME_REPAIR_H

#include "graph/repairable.h"
#include "graph/search/breadth_first.h"

netrel_status nr_simulate_repairs(const nr_budget *budget, nr_pool *pool,
                                  const nr_repairable *network, double duration,
                                  nr_repair_measures *measures);

/* The scratch space of the local connectivity test; each thread needs its own. */
typedef struct nr_local_test {
    const nr_model *model;
    nr_bfs search;
    uint8_t *is_wanted; /* by node; this and the search are clear between calls */
} nr_local_test;

/* A failure shows in the pool. */
nr_local_test nr_local_test_make(nr_pool *pool, const nr_model *model,
                                 const nr_adjacency *adjacency);

/* Whether the network's score is surely the same with and without a slot, given the others in
 * `works`. False may also mean that the search was too long to pay. */
bool nr_is_bypassed(nr_local_test *test, const uint8_t *works, int32_t slot);

#endif
