/* The value of every consumer of a rooted model, recorded on a tape.
 *
 * The network is split into blocks, and each is shrunk by series and parallel reductions to its
 * core, which an engine solves. The nodes that were reduced away then follow from the core.
 *
 * The *value* of a node is that of the cell NR_CUT_OFF when it is cut off, and that of NR_SERVED
 * when it is served. So one tape gives unreliabilities for 1 and 0, and reliabilities for 0 and 1.
 */
#ifndef NR_GRAPH_REDUCTION_SERVICE_TAPE_H
#define NR_GRAPH_REDUCTION_SERVICE_TAPE_H

#include "core/tape.h"
#include "graph/model.h"

enum { NR_CUT_OFF = NR_TAPE_CONSTANTS, NR_SERVED, NR_FIRST_SLOT_CELL };

static inline int32_t nr_slot_chance(int32_t slot)
{
    return slot < 0 ? NR_TAPE_ALWAYS : NR_FIRST_SLOT_CELL + 2 * slot;
}

/* The cells of three values in the network without a link: those of its two ends, and that of a
 * node which either of them would serve. They give the value of every node within the link. */
typedef struct nr_end_values {
    int32_t end[2], either;
} nr_end_values;

/* The core of a block, as a model of its own whose node 0 is the head and never fails. A link with
 * nodes within it has ends that never fail. */
typedef struct nr_service_core {
    nr_model model;
    const int32_t *chances; /* by slot, on the tape */
    /* The solver fills these with cells, but for those that are -1 and so not wanted. It takes the
     * value of the head, which is given, for that of being served. */
    int32_t *node_values;
    nr_end_values *end_values; /* by link */
    /* The groups that it carries have further slots in `chances`, after those of the model. A
     * solver that cannot remember them must refuse the core, which may then be several blocks. */
    int32_t groups;
    nr_members holders; /* by slot of the model: the slots of its groups */
} nr_service_core;

typedef struct nr_core_solver {
    netrel_status (*solve)(void *state, nr_tape *tape, const nr_service_core *core);
    void *state;
} nr_core_solver;

/* Records on an empty tape, and fills `cells` with that of each consumer's value. */
netrel_status nr_record_service(const nr_budget *budget, const nr_model *rooted,
                                nr_core_solver solver, nr_tape *tape, int32_t *cells);

#endif
