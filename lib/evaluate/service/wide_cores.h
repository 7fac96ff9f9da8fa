/* The cores of one origin that are too wide for the sweep. Their values are inputs of its tape, and
 * the cut engine estimates them all in one model, in which they meet at their heads. */
#ifndef NR_EVALUATE_SERVICE_WIDE_CORES_H
#define NR_EVALUATE_SERVICE_WIDE_CORES_H

#include "graph/reduction/service_tape.h"

/* Zeroed, it is empty. The events are those of nr_cut_problem. */
typedef struct nr_wide_cores {
    nr_model model;   /* without probabilities */
    int32_t *chances; /* by slot, on the tape */
    int32_t *node_event, *link_event;
    int32_t events;
    int32_t
        *inputs;   /* by event: a chance on the tape, whose q is the event's plus that of `also` */
    int32_t *also; /* by event: another, or -1 */

    int32_t *from, *to, *link_slot, *node_slot;
    uint8_t *one_way;
} nr_wide_cores;

/* What is estimated of them. The last two are NULL if they are not wanted. */
typedef struct nr_core_values {
    double *q, *frequencies; /* of the inputs */
    double *birnbaum;        /* by their slots */
} nr_core_values;

/* Records a core of a rooted model in the place of its solution. */
netrel_status nr_wide_cores_add(netrel_context *context, nr_wide_cores *wide,
                                const nr_model *rooted, nr_tape *tape, const nr_service_core *core);

#endif
