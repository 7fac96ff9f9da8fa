/* A local proof that one component changes no piece of the network: there is a way round it. */
#ifndef NR_LIFETIME_LOCAL_CONNECTIVITY_H
#define NR_LIFETIME_LOCAL_CONNECTIVITY_H

#include "graph/adjacency.h"

/* Holds scratch space, so each thread needs its own. */
typedef struct nr_local_test {
    const nr_model *model;
    const nr_adjacency *adjacency;
    uint8_t *marks; /* by node; all 0 between searches */
    int32_t *queue;
} nr_local_test;

/* A failure shows in the pool. */
nr_local_test nr_local_test_make(nr_pool *pool, const nr_model *model,
                                 const nr_adjacency *adjacency);

/* Whether the network's score is surely the same with and without a slot, given the others in
 * `works`. False may also mean that the search was too long to pay. */
bool nr_is_bypassed(nr_local_test *test, const uint8_t *works, int32_t slot);

#endif
