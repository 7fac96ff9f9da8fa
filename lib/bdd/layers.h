/* The layers of a quasi-reduced binary decision diagram, for recurrences over its nodes. */
#ifndef NR_BDD_LAYERS_H
#define NR_BDD_LAYERS_H

#include "bdd/diagram.h"
#include "frontier/transition.h"

/* The nodes that decide one slot. Their branches are numbers of nodes in the very next layer; after
 * the last layer, 0 is DOWN and 1 is UP. Node 0 of every layer is DOWN for good. No two nodes of a
 * layer are alike, and one to which the slot makes no difference has equal branches. */
typedef struct nr_layer {
    int32_t slot;
    uint32_t count;
    nr_branches *nodes;
} nr_layer;

/* A slot has one layer, or none if it never matters. */
struct nr_diagram {
    int32_t slots, layer_count;
    nr_layer *layers;
    uint32_t root;   /* in the first layer; with no layers, 0 or 1 */
    uint32_t widest; /* the most nodes in a layer, and at least 2 */
    size_t nodes;    /* in all layers */
};

static inline uint32_t nr_nodes_below(const nr_diagram *diagram, int32_t layer)
{
    return layer + 1 < diagram->layer_count ? diagram->layers[layer + 1].count : 2;
}

/* Where nr_diagram_gradient leaves the chance of reaching each node, layer after layer, and then
 * those of the two outcomes. */
static inline double *nr_diagram_arrivals(const nr_diagram *diagram, double *scratch)
{
    return scratch + 4 * (size_t)diagram->widest;
}

#endif
