/* Turns ordered links into the steps of a schedule, and gives the nodes their positions. */
#ifndef NR_ORDER_STEPS_H
#define NR_ORDER_STEPS_H

#include "order/schedule.h"

typedef struct nr_step_writer {
    const nr_model *model;
    nr_schedule *schedule;
    int32_t *pending; /* by node: its links that are still to come in this stage */
    int8_t *position; /* by node, or -1 */
    uint64_t taken;   /* a bit for each position */
    int32_t unseen;
    int32_t source;         /* of this stage */
    bool marks, nodes_fail; /* what the packing must provide for */
} nr_step_writer;

/* Makes room for so many steps. */
netrel_status nr_steps_begin(netrel_context *context, nr_pool *scratch, nr_pool *pool,
                             const nr_model *model, size_t most, nr_schedule *schedule,
                             nr_step_writer *writer);

/* Does nothing for a slot of -1. Series components come before all stages. */
void nr_steps_add_series(nr_step_writer *writer, int32_t slot);

/* Stops once the schedule's width passes NR_MAX_WIDTH. */
void nr_steps_add_stage(nr_step_writer *writer, const int32_t *links, int32_t count,
                        int32_t source);

void nr_steps_end(nr_step_writer *writer);

#endif
