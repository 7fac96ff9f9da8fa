/* A network whose components are repaired one by one, and its score as nr_structure_score has it.
 * Serves one-way links and flow, by a search that goes on from where it stopped. Each thread needs
 * its own. */
#ifndef NR_MONTECARLO_PERMUTATION_INCREMENTAL_FLOW_H
#define NR_MONTECARLO_PERMUTATION_INCREMENTAL_FLOW_H

#include "graph/adjacency.h"

typedef struct nr_growth {
    const nr_model *model;
    nr_adjacency adjacency;
    int32_t *owner;   /* by slot: its link, or the complement of its node */
    uint8_t *missing; /* by link: how many of it and its two ends are down */
    uint8_t *always_missing;
    int32_t *entries;              /* by node: the link by which the search reached it */
    uint8_t *marks;                /* by node: it is reached */
    int32_t *queue, queued, found; /* the nodes reached, and the terminals among them */
    double *flow;                  /* by link, along its direction */
    double demand;                 /* flow past this changes no level */
    double score;
} nr_growth;

netrel_status nr_growth_init(netrel_context *context, nr_pool *pool, const nr_model *model,
                             nr_growth *growth);

/* Fails every component. */
void nr_growth_reset(nr_growth *growth);

/* Repairs a slot that is down. */
void nr_growth_repair(nr_growth *growth, int32_t slot);

#endif
