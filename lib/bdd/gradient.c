/* A diagram's gradient. One pass down finds the chance of reaching each node, and one pass up each
 * node's chance of the rarer outcome, in which the difference of two branches cancels least. */
#include "bdd/layers.h"

/* A slot's sums over its layer, each node weighted by the chance of arriving at it. */
typedef struct layer_sums {
    double if_up; /* the chance of the outcome when the slot works */
    double rise;  /* how much more that is when it fails */
} layer_sums;

static void spread_layer(const nr_layer *layer, double p, double q, const double *restrict here,
                         double *restrict below)
{
    const nr_branches *nodes = layer->nodes;
    for (size_t i = 0, count = layer->count; i < count; i++) {
        nr_branches node = nodes[i];
        nr_chance share = {p * here[i], q * here[i]};
        below[node.low] += share.q;
        below[node.high] += share.p;
    }
}

static nr_chance spread_arrivals(const nr_diagram *diagram, const double *p, const double *q,
                                 double *arrivals)
{
    memset(arrivals, 0, nr_nodes_below(diagram, -1) * sizeof *arrivals);
    arrivals[diagram->root] = 1;
    for (int32_t i = 0; i < diagram->layer_count; i++) {
        const nr_layer *layer = &diagram->layers[i];
        memset(arrivals + layer->count, 0, nr_nodes_below(diagram, i) * sizeof *arrivals);
        spread_layer(layer, p[layer->slot], q[layer->slot], arrivals, arrivals + layer->count);
        arrivals += layer->count;
    }
    return nr_tidy_chance(arrivals[NR_TO_UP], arrivals[NR_TO_DOWN]);
}

/* Takes two nodes at a time, which compilers turn into vector instructions. */
static layer_sums gather_layer(const nr_layer *layer, double p, double q,
                               const double *restrict arrivals, const double *restrict below,
                               double *restrict here)
{
    const nr_branches *nodes = layer->nodes;
    double if_up[2] = {0, 0}, rise[2] = {0, 0};
    here[0] = below[0]; /* the node that is DOWN for good evens out the count */
    size_t odd = layer->count % 2;
    for (size_t i = odd, count = layer->count; i < count; i += 2) {
        double low[2] = {below[nodes[i].low], below[nodes[i + 1].low]};
        double high[2] = {below[nodes[i].high], below[nodes[i + 1].high]};
        for (size_t k = 0; k < 2; k++) {
            here[i + k] = q * low[k] + p * high[k];
            if_up[k] += arrivals[i + k] * high[k];
            rise[k] += arrivals[i + k] * (low[k] - high[k]);
        }
    }
    return (layer_sums){if_up[0] + if_up[1] + (odd ? arrivals[0] * below[0] : 0),
                        rise[0] + rise[1]};
}

/* Fills `q_if_up`, and `birnbaum` unless it is NULL, from the chances of one outcome. */
static void gather_outcome(const nr_diagram *diagram, const double *p, const double *q,
                           double *scratch, uint32_t outcome, double *birnbaum, double *q_if_up)
{
    const double *arrivals = nr_diagram_arrivals(diagram, scratch) + diagram->nodes;
    double *values[2] = {scratch, scratch + diagram->widest};
    values[diagram->layer_count % 2][outcome] = 1;
    values[diagram->layer_count % 2][!outcome] = 0;
    for (int32_t i = diagram->layer_count - 1; i >= 0; i--) {
        const nr_layer *layer = &diagram->layers[i];
        int32_t slot = layer->slot;
        arrivals -= layer->count;
        layer_sums sums =
            gather_layer(layer, p[slot], q[slot], arrivals, values[(i + 1) % 2], values[i % 2]);
        double derivative = outcome == NR_TO_DOWN ? sums.rise : -sums.rise;
        if (birnbaum)
            birnbaum[slot] = derivative > 0 ? NR_MIN(derivative, 1) : 0;
        q_if_up[slot] = outcome == NR_TO_DOWN ? NR_MIN(sums.if_up, 1) : 1 - sums.if_up;
    }
}

static bool has_small_value(const double *values, int32_t count)
{
    for (int32_t i = 0; i < count; i++)
        if (values[i] < 0.125)
            return true;
    return false;
}

void nr_diagram_gradient(const nr_diagram *diagram, const double *p, const double *q,
                         double *scratch, nr_gradient *gradient)
{
    nr_chance chance = spread_arrivals(diagram, p, q, nr_diagram_arrivals(diagram, scratch));
    gradient->estimate = nr_estimate_exact(NETREL_METHOD_EXACT, chance);
    for (int32_t slot = 0; slot < diagram->slots; slot++) {
        gradient->birnbaum[slot] = gradient->std_error[slot] = 0;
        gradient->q_if_up[slot] = chance.q;
    }
    uint32_t rarer = chance.q <= chance.p ? NR_TO_DOWN : NR_TO_UP;
    gather_outcome(diagram, p, q, scratch, rarer, gradient->birnbaum, gradient->q_if_up);
    /* One bad component can hide a small unreliability, which must not come from a subtraction. */
    if (rarer == NR_TO_UP && has_small_value(gradient->q_if_up, diagram->slots))
        gather_outcome(diagram, p, q, scratch, NR_TO_DOWN, NULL, gradient->q_if_up);
}
