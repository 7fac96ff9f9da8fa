/* A diagram's value: from the outcomes up, each node's chances of UP and of DOWN. */
#include "bdd/layers.h"

/* The scratch space holds two layers of chances, and then what nr_diagram_arrivals gives. */
size_t nr_diagram_scratch(const nr_diagram *diagram)
{
    return 4 * (size_t)diagram->widest + diagram->nodes + 2;
}

static nr_chance *layer_chances(const nr_diagram *diagram, double *scratch, int32_t layer)
{
    return (nr_chance *)scratch + (size_t)(layer % 2) * diagram->widest;
}

static void evaluate_layer(const nr_layer *layer, double p, double q,
                           const nr_chance *restrict below, nr_chance *restrict here)
{
    const nr_branches *nodes = layer->nodes;
    for (size_t i = 0, count = layer->count; i < count; i++) {
        nr_chance low = below[nodes[i].low], high = below[nodes[i].high];
        here[i] = (nr_chance){q * low.p + p * high.p, q * low.q + p * high.q};
    }
}

nr_chance nr_diagram_evaluate(const nr_diagram *diagram, const double *p, const double *q,
                              double *scratch)
{
    nr_chance *outcomes = layer_chances(diagram, scratch, diagram->layer_count);
    outcomes[NR_TO_DOWN] = (nr_chance){0, 1};
    outcomes[NR_TO_UP] = (nr_chance){1, 0};
    for (int32_t i = diagram->layer_count - 1; i >= 0; i--) {
        const nr_layer *layer = &diagram->layers[i];
        evaluate_layer(layer, p[layer->slot], q[layer->slot],
                       layer_chances(diagram, scratch, i + 1), layer_chances(diagram, scratch, i));
    }
    nr_chance root = layer_chances(diagram, scratch, 0)[diagram->root];
    return nr_tidy_chance(root.p, root.q);
}
