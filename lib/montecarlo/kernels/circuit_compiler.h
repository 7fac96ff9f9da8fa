/* A circuit in the making: what the files that compile one share. */
#ifndef NR_MONTECARLO_KERNELS_CIRCUIT_COMPILER_H
#define NR_MONTECARLO_KERNELS_CIRCUIT_COMPILER_H

#include "montecarlo/kernels/circuit.h"
#include "montecarlo/kernels/elimination_graph.h"

typedef struct nr_compiler {
    const nr_budget *budget;
    nr_pool *pool; /* of the circuit */
    nr_pool *scratch;
    const nr_model *model;
    int32_t most_degree; /* nodes with more neighbours stay in the core */
    int64_t most_cycles;
    nr_circuit *circuit;
    nr_fill fill;                     /* the two-way links; an edge's value is its cell */
    nr_cell *link_cells;              /* of the one-way links */
    uint8_t *pinned;                  /* by node: it stays in the core */
    int32_t *slot_rows, placed_slots; /* by slot: its row + 1, once the program has used it */
    size_t merge_capacity;
    int32_t terminals_left;
    int64_t next_poll;

    /* For each node eliminated, in order: its edge to each neighbour, followed by the edges from
     * that neighbour to the earlier ones. So its edge to neighbour i is at i (i + 1) / 2. */
    int32_t *trace;
    size_t trace_count, trace_capacity;
    int32_t *order, eliminated;
    bool refused;
} nr_compiler;

/* Polls once enough work has gathered; `work` is in units of about 10 ns. */
netrel_status nr_compile_poll(nr_compiler *compiler, int64_t work);

/* The cell to write into the program. Until then, the cell of a slot is at the slot's number. */
nr_cell nr_compile_use(nr_compiler *compiler, nr_cell cell);

/* Predicted cycles of a step without a fused node. */
int64_t nr_step_cycles(int64_t degree);

/* Writes the steps for the trace, and adds their cost. */
netrel_status nr_compile_steps(nr_compiler *compiler);

/* Makes the core from the nodes that were not eliminated. */
netrel_status nr_compile_core(nr_compiler *compiler);

#endif
