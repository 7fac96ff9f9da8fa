/* A diagram's value and gradient. Both come from sums of positive terms, but for the difference
 * between a node's two branches. */
#include "exact/layers.h"

/* The scratch space holds two layers of chances, and then the chance of reaching each node. */
size_t nr_diagram_scratch(const nr_diagram *diagram)
{
    return 4 * (size_t)diagram->widest + diagram->nodes + 2;
}

static nr_chance *layer_chances(const nr_diagram *diagram, double *scratch, int32_t layer)
{
    return (nr_chance *)scratch + (size_t)(layer % 2) * diagram->widest;
}

static void set_outcome_chances(const nr_diagram *diagram, double *scratch)
{
    nr_chance *outcomes = layer_chances(diagram, scratch, diagram->layer_count);
    outcomes[NR_TO_DOWN] = (nr_chance){0, 1};
    outcomes[NR_TO_UP] = (nr_chance){1, 0};
}

static nr_chance root_chance(const nr_diagram *diagram, double *scratch)
{
    nr_chance chance = layer_chances(diagram, scratch, 0)[diagram->root];
    return (nr_chance){NR_MIN(chance.p, 1), NR_MIN(chance.q, 1)};
}

static inline nr_chance blend_branches(nr_chance low, nr_chance high, double p, double q)
{
    return (nr_chance){q * low.p + p * high.p, q * low.q + p * high.q};
}

static void evaluate_layer(const nr_layer *layer, double p, double q,
                           const nr_chance *restrict below, nr_chance *restrict here)
{
    const nr_branches *nodes = layer->nodes;
    for (size_t i = 0, count = layer->count; i < count; i++)
        here[i] = blend_branches(below[nodes[i].low], below[nodes[i].high], p, q);
}

nr_chance nr_diagram_evaluate(const nr_diagram *diagram, const double *p, const double *q,
                              double *scratch)
{
    set_outcome_chances(diagram, scratch);
    for (int32_t i = diagram->layer_count - 1; i >= 0; i--) {
        const nr_layer *layer = &diagram->layers[i];
        evaluate_layer(layer, p[layer->slot], q[layer->slot],
                       layer_chances(diagram, scratch, i + 1), layer_chances(diagram, scratch, i));
    }
    return root_chance(diagram, scratch);
}

static void spread_layer(const nr_layer *layer, double p, double q, const double *restrict here,
                         double *restrict below)
{
    const nr_branches *nodes = layer->nodes;
    for (size_t i = 0, count = layer->count; i < count; i++) {
        below[nodes[i].low] += q * here[i];
        below[nodes[i].high] += p * here[i];
    }
}

static void spread_reach(const nr_diagram *diagram, const double *p, const double *q, double *reach)
{
    memset(reach, 0, (diagram->layer_count ? diagram->layers[0].count : 2) * sizeof *reach);
    reach[diagram->root] = 1;
    for (int32_t i = 0; i + 1 < diagram->layer_count; i++) {
        const nr_layer *layer = &diagram->layers[i];
        memset(reach + layer->count, 0, layer[1].count * sizeof *reach);
        spread_layer(layer, p[layer->slot], q[layer->slot], reach, reach + layer->count);
        reach += layer->count;
    }
}

/* Evaluates a layer, and finds its slot's Birnbaum measure from whichever of R and Q is smaller and
 * so cancels less. */
static void differentiate_layer(const nr_layer *layer, double p, double q,
                                const double *restrict reach, const nr_chance *restrict below,
                                nr_chance *restrict here, nr_slopes *slopes)
{
    const nr_branches *nodes = layer->nodes;
    nr_chance if_up = {0, 0}, change = {0, 0};
    for (size_t i = 0, count = layer->count; i < count; i++) {
        nr_chance low = below[nodes[i].low], high = below[nodes[i].high];
        here[i] = blend_branches(low, high, p, q);
        if_up.p += reach[i] * high.p;
        if_up.q += reach[i] * high.q;
        change.p += reach[i] * (high.p - low.p);
        change.q += reach[i] * (high.q - low.q);
    }
    double birnbaum = if_up.q < if_up.p ? -change.q : change.p;
    slopes->birnbaum[layer->slot] = birnbaum > 0 ? NR_MIN(birnbaum, 1) : 0;
    slopes->q_if_up[layer->slot] = NR_MIN(if_up.q, 1);
}

void nr_diagram_gradient(const nr_diagram *diagram, const double *p, const double *q,
                         double *scratch, nr_slopes *slopes)
{
    for (int32_t slot = 0; slot < diagram->slots; slot++) {
        slopes->birnbaum[slot] = slopes->std_error[slot] = 0;
        slopes->q_if_up[slot] = -1;
    }
    double *reach = scratch + 4 * (size_t)diagram->widest;
    spread_reach(diagram, p, q, reach);
    set_outcome_chances(diagram, scratch);
    reach += diagram->nodes;
    for (int32_t i = diagram->layer_count - 1; i >= 0; i--) {
        const nr_layer *layer = &diagram->layers[i];
        reach -= layer->count;
        differentiate_layer(layer, p[layer->slot], q[layer->slot], reach,
                            layer_chances(diagram, scratch, i + 1),
                            layer_chances(diagram, scratch, i), slopes);
    }
    nr_chance chance = root_chance(diagram, scratch);
    slopes->estimate = nr_estimate_exact(NETREL_METHOD_EXACT, chance);
    for (int32_t slot = 0; slot < diagram->slots; slot++)
        if (slopes->q_if_up[slot] < 0)
            slopes->q_if_up[slot] = chance.q;
}
