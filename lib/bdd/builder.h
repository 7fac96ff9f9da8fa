/* A diagram under construction: layers of nodes, in which 0 and 1 are left for the outcomes. */
#ifndef NR_BDD_BUILDER_H
#define NR_BDD_BUILDER_H

#include "bdd/layers.h"
#include "frontier/work_limit.h"

typedef struct nr_bdd_builder {
    nr_pool *pool;
    nr_diagram *diagram;
    nr_branches *room; /* what is left of the memory that small layers share */
    size_t room_left;
} nr_bdd_builder;

netrel_status nr_bdd_start(netrel_context *context, nr_pool *pool, int32_t slots,
                           nr_bdd_builder *builder);

/* Appends a layer for a slot. Its first two nodes pass the outcomes on; the caller fills the
 * `count` that follow. */
netrel_status nr_bdd_add_layer(netrel_context *context, nr_bdd_builder *builder, int32_t slot,
                               size_t count, nr_branches **nodes);

/* Sends the branches that leave the last layer, or the root if there is none, through `onward`. */
void nr_bdd_redirect(nr_diagram *diagram, const nr_branches *onward);

/* Merges the nodes that are alike, and drops the layers that decide nothing. */
netrel_status nr_bdd_reduce(const nr_budget *budget, nr_bdd_builder *builder);

/* Copies the diagram into another pool, with its layers side by side. */
netrel_status nr_bdd_export(netrel_context *context, const nr_bdd_builder *builder, nr_pool *pool,
                            nr_diagram **diagram);

/* Adds the layers and the root of a model's first level, whatever its rule. */
netrel_status nr_bdd_by_enumeration(const nr_budget *budget, const nr_model *model,
                                    double affordable, nr_bdd_builder *builder);

/* Adds those of a model with groups, given the diagram of its ungrouped model. */
netrel_status nr_bdd_add_groups(const nr_budget *budget, const nr_diagram *ungrouped,
                                const struct nr_groups *groups, double affordable,
                                nr_bdd_builder *builder);

#endif
