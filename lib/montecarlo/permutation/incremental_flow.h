/* A network whose components are repaired one by one, and its score as nr_structure_score has it.
 * Serves one-way links and flow, by a search that goes on from where it stopped. Each thread needs
 * its own. */
#ifndef NR_MONTECARLO_PERMUTATION_INCREMENTAL_FLOW_H
#define NR_MONTECARLO_PERMUTATION_INCREMENTAL_FLOW_H

#include "graph/structure.h"

typedef struct nr_incremental_flow {
    nr_structure structure; /* the value of its flow is the score */
    int32_t *owner;         /* by slot: its link, or the complement of its node */
    uint8_t *missing;       /* by link: how many of it and its two ends are down */
    uint8_t *always_missing;
} nr_incremental_flow;

netrel_status nr_incremental_init(netrel_context *context, nr_pool *pool, const nr_model *model,
                                  nr_incremental_flow *network);

/* Fails every component. */
void nr_incremental_reset(nr_incremental_flow *network);

/* Repairs a slot that is down. */
void nr_incremental_repair(nr_incremental_flow *network, int32_t slot);

#endif
