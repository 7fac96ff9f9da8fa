/* The states of a service sweep, and the passes over them that give every node's value.
 *
 * The forward pass gives the probability of each state. The backward pass gives each state a row:
 * for every position of the frontier, the value of the node there, given that state. A node's value
 * is the sum of their products over the states at one of its steps. */
#ifndef NR_FRONTIER_SERVICE_PASSES_H
#define NR_FRONTIER_SERVICE_PASSES_H

#include "graph/reduction/service_tape.h"

/* The first two states of every layer. The second has no probability: it only holds the value of
 * a node that is served. */
enum { NR_NOTHING_SERVED, NR_ALL_SERVED, NR_SPECIAL_STATES };

/* The states before one step. Arrays hold two entries a state: for when the step's component fails,
 * and for when it works. */
typedef struct nr_service_layer {
    uint32_t count;
    size_t first; /* the states of all earlier layers */
    int32_t chance;
    uint8_t at[2]; /* the positions of the step's two nodes */
    uint32_t *children;
    /* For a node that leaves: where in the next layer's rows its value is found. Else NULL. */
    uint32_t *heirs[2];
    /* The first of four cells, or -1: the values of the two nodes if the link fails, then if it
     * works. */
    int32_t cells;
} nr_service_layer;

/* Its call comes first, so that the passes can find the rest. */
typedef struct nr_service_layers {
    nr_tape_call call;
    nr_service_layer *layers; /* and one more, after the last step */
    int32_t steps;
    uint32_t stride, widest; /* the length of a row; the most states in a layer */
    int32_t head;            /* the cell of the value of being served */
} nr_service_layers;

/* The stride for a frontier of some width. */
uint32_t nr_service_stride(int32_t width);

/* Fills the call of complete layers. */
void nr_service_layers_finish(nr_service_layers *sweep);

#endif
