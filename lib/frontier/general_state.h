/* The sweep for rules whose states are more than a partition. It follows the same plan, but a state
 * is a row of cells that the rule's tracker changes, and only a diagram comes of it. */
#ifndef NR_FRONTIER_GENERAL_STATE_H
#define NR_FRONTIER_GENERAL_STATE_H

#include "frontier/full_sweep.h"

enum { NR_MAX_STATE_CELLS = 256, NR_TRACKED_WORK = 4 /* of one such state, in sweep states */ };

/* Cells start as 0, and a tracker keeps equal states equal cell by cell. */
typedef struct nr_tracker {
    int32_t most_width, most_threshold;
    int32_t cells_a_position; /* at the front of a row; a list that grows may follow */
    bool lists_terminals;     /* each terminal that enters may lengthen that list by a cell */

    /* Takes a step and gives an outcome, or NR_TO_STATE. */
    uint32_t (*take_step)(const nr_schedule *schedule, const nr_step *step, bool works,
                          uint16_t *cells);
} nr_tracker;

extern const nr_tracker nr_reach_tracker, nr_largest_tracker;

/* Leaves in a walk only the state before the first step of a stage. */
netrel_status nr_track_start(nr_walk *walk);

/* The step after those that go together with this one: the links that follow it and never fail. */
const nr_step *nr_track_run_end(const nr_schedule *schedule, const nr_step *step);

/* As nr_walk_step, but for such a run and with no weights. */
netrel_status nr_track_step(nr_walk *walk, const nr_tracker *tracker, const nr_step *step,
                            nr_branches *branches);

#endif
