/* The sweep for rules whose states are more than a partition. It follows the same schedule, but a
 * state is a row of cells that the rule's specification changes. It only builds diagrams. */
#ifndef NR_FRONTIER_GENERAL_STATE_H
#define NR_FRONTIER_GENERAL_STATE_H

#include "frontier/full_sweep.h"

enum {
    NR_MAX_STATE_CELLS = 256,
    NR_GENERAL_STATE_WORK = 4 /* of one such state, in sweep states */
};

/* How a rule changes its states. Cells start as 0, and equal states must have equal cells. */
typedef struct nr_state_spec {
    int32_t most_width, most_threshold;
    int32_t cells_a_position; /* at the front of a row; a list that grows may follow */
    bool lists_terminals;     /* each terminal that enters may lengthen that list by a cell */

    /* Takes a step and gives an outcome, or NR_TO_STATE. */
    uint32_t (*take_step)(const nr_schedule *schedule, const nr_step *step, bool works,
                          uint16_t *cells);
} nr_state_spec;

extern const nr_state_spec nr_reach_spec, nr_largest_spec;

/* Leaves in a sweep only the state before the first step of a stage. */
netrel_status nr_general_start(nr_sweep *sweep);

/* The step after those that go together with this one: the links that follow it and never fail. */
const nr_step *nr_general_run_end(const nr_schedule *schedule, const nr_step *step);

/* As nr_sweep_step, but for such a run and with no weights. */
netrel_status nr_general_step(nr_sweep *sweep, const nr_state_spec *spec, const nr_step *step,
                              nr_branches *branches);

#endif
