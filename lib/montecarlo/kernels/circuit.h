/* A model compiled into a program of minima and maxima over rows of lanes.
 *
 * A lane of a slot's row says when that component is repaired, and the program finds when each
 * level comes UP: Gaussian elimination in the (min, max) semiring. With single bits for lanes,
 * 1 meaning down, the same program is the structure function. Nodes that would cause too much fill
 * stay as a core, which is solved by sweeps of relaxation. */
#ifndef NR_MONTECARLO_KERNELS_CIRCUIT_H
#define NR_MONTECARLO_KERNELS_CIRCUIT_H

#include "graph/model.h"

enum { NR_ROW_BYTES = 64, NR_ROW_WORDS = 8, NR_KEY_LANES = 32, NR_BIT_LANES = 512 };

enum { NR_MOST_CIRCUIT_PARTS = 1 << 22 };

typedef union nr_row {
    _Alignas(NR_ROW_BYTES) uint64_t words[NR_ROW_WORDS];
    int16_t keys[NR_KEY_LANES];
} nr_row;

/* The place of a row, in bytes. The slots come first, and the program never writes to them. */
typedef uint32_t nr_cell;

static inline nr_cell nr_cell_at(int32_t row)
{
    return (nr_cell)row * NR_ROW_BYTES;
}

/* result = min(other, max(parts)): a link with its failing ends, beside those parallel to it. */
typedef struct nr_merge {
    nr_cell parts[3], other, result;
} nr_merge;

/* A step eliminates a node. It may be fused with the elimination of a neighbour that has no
 * neighbours but the node's own; the two then share their stores, which limit the speed. Its words
 * are a header; if fused, the cell of the edge between the two; then for each neighbour the cell of
 * the node's edge to it, that of the fused node's, and for each earlier neighbour the cells from
 * which the edge between the two is read and to which it is written. */
enum { NR_STEP_DEGREE = 0xFF, NR_STEP_FUSED = 0x100 };

/* An arc into a node of the core: the cells of the node at its tail, and of its link. */
typedef struct nr_core_arc {
    nr_cell node, link;
} nr_core_arc;

/* Nodes in breadth-first order from the source, whose arcs are the ways out of it. */
typedef struct nr_core {
    int32_t nodes; /* 0 if elimination left nothing to do */
    nr_cell first; /* the row of node 0; the others follow */
    int32_t *start;
    nr_core_arc *arcs;
    int32_t *terminals, terminal_count;
} nr_core;

typedef struct nr_circuit {
    int32_t rows;
    int32_t *row_slots; /* the slots' rows lie in the order of use, for the sake of the caches */
    nr_cell perfect, absent; /* hold the lowest and the highest value */
    nr_merge *merges;
    size_t merge_count;

    uint32_t *steps;
    size_t plain_words, step_words; /* the steps of terminals lie between these */

    /* Row k from `worst` tells when at most k + 1 clusters are left. */
    nr_cell worst;
    int32_t depth;

    nr_core core;
    int64_t cost, sweep_cost; /* predicted cycles: all but relaxation, and one sweep of that */
} nr_circuit;

typedef enum nr_circuit_kind {
    NR_ELIMINATE_ALL,   /* that it can */
    NR_ELIMINATE_SPARSE /* only nodes of low degree: set-up is linear, and sweeps are fewer */
} nr_circuit_kind;

/* Whether a circuit can compute the rule, with cells that fit their type. */
static inline bool nr_circuit_serves(const nr_model *model)
{
    return !model->groups && (model->rule == NR_CLUSTERS || model->rule == NR_REACH) &&
           model->links + model->nodes <= NR_MOST_CIRCUIT_PARTS;
}

/* Gives NULL if `cost` would pass `most_cycles`, or if a core is left and a level allows several
 * clusters. That limit is held to what is linear in the network. It polls for a cancel, but the
 * outcome never depends on the clock. */
netrel_status nr_circuit_new(const nr_budget *budget, nr_pool *pool, const nr_model *model,
                             nr_circuit_kind kind, int64_t most_cycles, nr_circuit **circuit);

/* Frees one early. NULL is fine. */
void nr_circuit_drop(nr_pool *pool, nr_circuit *circuit);

/* The row that holds the result of a level. */
static inline int32_t nr_circuit_output(const nr_circuit *circuit, double threshold)
{
    if (threshold > circuit->depth)
        return (int32_t)(circuit->perfect / NR_ROW_BYTES);
    return (int32_t)(circuit->worst / NR_ROW_BYTES) + (int32_t)threshold - 1;
}

#endif
