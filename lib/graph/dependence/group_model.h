/* The groups of a model. They have its last slots.
 *
 * Most engines take components to be independent, and see only the *ungrouped* model: the same
 * network without groups, in which every member has a slot, even one that never fails on its own.
 * A slot of that model works when its own component does, and so do all the groups that hold it. */
#ifndef NR_GRAPH_DEPENDENCE_GROUP_MODEL_H
#define NR_GRAPH_DEPENDENCE_GROUP_MODEL_H

#include "graph/model.h"

typedef struct nr_groups {
    int32_t count;
    int32_t first;      /* the slot of group 0 */
    nr_members members; /* by group: slots of the ungrouped model, ascending */
    nr_members holders; /* by such a slot: its groups, ascending */

    /* Of the ungrouped model. */
    int32_t slots;
    const int32_t *link_slot, *node_slot, *component;
    const int32_t *own; /* by slot: that of the same link or node in the model, or -1 */
} nr_groups;

/* Fills the groups of a model whose slots are placed. */
netrel_status nr_place_groups(netrel_context *context, nr_pool *pool, nr_model *model);

/* `p` and `q` go by the slots of the ungrouped model, and may be NULL. */
nr_model nr_model_ungrouped(const nr_model *model, const double *p, const double *q);

/* The ungrouped model at the model's probabilities, given that no group has failed. */
netrel_status nr_model_without_failed_groups(netrel_context *context, nr_pool *pool,
                                             const nr_model *model, nr_model *ungrouped);

/* From the slots of the model that work, those of the ungrouped model. */
void nr_ungrouped_state(const nr_groups *groups, const uint8_t *up, uint8_t *ungrouped);

/* For an engine that takes components to be independent. `what` names it. */
netrel_status nr_need_independence(netrel_context *context, const nr_model *model,
                                   const char *what);

#endif
