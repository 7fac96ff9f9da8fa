/* The schedule of a frontier sweep: an order that keeps the frontier small, and its cost. */
#ifndef NR_ORDER_SCHEDULE_H
#define NR_ORDER_SCHEDULE_H

#include "graph/model.h"
#include "order/state_layout.h"

typedef enum nr_step_kind {
    NR_STEP_SERIES, /* a component without which the network is DOWN; it has no nodes */
    NR_STEP_NODE,   /* node[0], which can fail, enters */
    NR_STEP_LINK,   /* a link between two positions */
    NR_STEP_REPLACE /* a link after which node[1] enters at the position that node[0] leaves */
} nr_step_kind;

/* A step decides one component. A node keeps its frontier position from its first to last step. */
typedef struct nr_step {
    int32_t slot;     /* -1 for a link that never fails */
    int32_t node[2];  /* -1 where there is none */
    int32_t unseen;   /* terminals of this stage that enter at later steps */
    uint8_t kind;     /* an nr_step_kind */
    uint8_t occupied; /* positions in use during the step */
    uint8_t at[2];    /* the nodes' positions */
    bool enters[2], leaves[2], terminal[2];
    bool source[2], one_way; /* NR_REACH alone; a one-way link leads from node[0] to node[1] */
    bool restarts;           /* a stage ends here, and what it found UP starts the next */
} nr_step;

/* The steps are a network of their own, which is UP just when the model is. Components that cannot
 * matter have no step. Nodes joined by links that never fail are one node, with the number of one
 * of them. For one cluster, the series components come first, and then each block is a stage, with
 * its cut nodes as further terminals. */
typedef struct nr_schedule {
    nr_step *steps;
    int32_t step_count, stages;
    nr_rule rule;
    int32_t threshold; /* the model's, less the terminals that are always clusters of their own */
    bool always_down;  /* DOWN whatever happens; any other schedule without steps is UP */
    int32_t width;     /* the most nodes on the frontier; past NR_MAX_WIDTH there are no steps */
    double states;     /* predicted, summed over all steps; infinite past NR_MAX_WIDTH */
    nr_packing packing;
} nr_schedule;

/* For a model whose rule is NR_CLUSTERS or, for a diagram alone, NR_REACH or NR_LARGEST. A schedule
 * does not depend on the probabilities. The search for an order takes effort in proportion to its
 * predicted cost, but stops improving one that is far beyond `affordable` states. */
netrel_status nr_schedule_new(const nr_budget *budget, nr_pool *pool, const nr_model *model,
                              double affordable, nr_schedule **schedule);

/* The same for an ungrouped model, in an order that keeps the members of groups close. `holders`
 * has the groups of each slot. The predicted states leave the groups out. */
netrel_status nr_schedule_for_groups(const nr_budget *budget, nr_pool *pool, const nr_model *model,
                                     const nr_members *holders, double affordable,
                                     nr_schedule **schedule);

/* The partitions of a frontier: Catalan's number if its classes cannot cross, as in a planar
 * network, Bell's if they cross freely, and between them for a `crossing` between 0 and 1. */
double nr_frontier_partitions(int32_t width, double crossing);

/* The ways in which `hidden` terminals behind the frontier can mark the classes of so many nodes.
 */
double nr_frontier_markings(double nodes, int32_t hidden);

/* The predicted states of all tables. */
double nr_schedule_count_states(const nr_schedule *schedule);

#endif
