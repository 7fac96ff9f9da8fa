#include "frontier/general_state.h"

enum { CELLS_A_WORD = 4, TRACKED_AT_ONCE = 1024, LONGEST_TRACKED_RUN = 8 };

netrel_status nr_general_start(nr_sweep *walk)
{
    nr_states_drop(walk->pool, &walk->level);
    walk->level.words = 1;
    NR_TRY(nr_sweep_extend(walk, &walk->level, 1));
    walk->level.states[walk->level.count++] = 0;
    return NETREL_OK;
}

const nr_step *nr_general_run_end(const nr_schedule *schedule, const nr_step *step)
{
    const nr_step *end = step + 1;
    while (end < schedule->steps + schedule->step_count && end - step < LONGEST_TRACKED_RUN &&
           end->slot < 0 && !end[-1].restarts)
        end++;
    return end;
}

/* The words that the longest row of the level can take after a run. */
static int32_t words_after_run(const nr_sweep *walk, const nr_state_spec *tracker,
                               const nr_step *step, const nr_step *end)
{
    const nr_state_table *level = &walk->level;
    int32_t used = tracker->cells_a_position * walk->schedule->width;
    for (size_t number = 0; tracker->lists_terminals && number < level->count; number++) {
        const char *row = (const char *)nr_states_at(level, number);
        while (used < level->words * CELLS_A_WORD && (row[2 * (size_t)used] || row[2 * used + 1]))
            used++;
    }
    for (; tracker->lists_terminals && step < end; step++)
        used += (step->enters[0] && step->terminal[0]) + (step->enters[1] && step->terminal[1]);
    return used / CELLS_A_WORD + 1;
}

static uint32_t track_child(nr_sweep *walk, const nr_state_spec *tracker, const nr_step *step,
                            const nr_step *end, size_t number, bool works)
{
    uint16_t cells[NR_MAX_STATE_CELLS];
    uint64_t state[NR_MAX_STATE_CELLS / CELLS_A_WORD];
    size_t bytes = (size_t)walk->children.words * sizeof *state;
    memset(cells, 0, bytes);
    memcpy(cells, nr_states_at(&walk->level, number),
           NR_MIN(bytes, (size_t)walk->level.words * sizeof *state));
    uint32_t fate = tracker->take_step(walk->schedule, step, works, cells);
    while (fate == NR_TO_STATE && ++step < end)
        fate = tracker->take_step(walk->schedule, step, true, cells);
    if (fate != NR_TO_STATE)
        return fate;
    return NR_TO_STATE + nr_states_add(&walk->children, memcpy(state, cells, bytes), 0);
}

netrel_status nr_general_step(nr_sweep *walk, const nr_state_spec *tracker, const nr_step *step,
                              nr_branches *branches)
{
    const nr_step *end = nr_general_run_end(walk->schedule, step);
    size_t count = walk->level.count;
    nr_states_drop(walk->pool, &walk->children);
    walk->children = (nr_state_table){.words = words_after_run(walk, tracker, step, end)};
    if (walk->children.words * CELLS_A_WORD > NR_MAX_STATE_CELLS)
        return nr_work_refuse(&walk->meter);
    NR_TRY(nr_states_reserve(walk->meter.budget->context, walk->pool, &walk->children, 2 * count));
    nr_states_clear(&walk->children, 2 * count);
    for (size_t number = 0; number < count; number++) {
        uint32_t high = track_child(walk, tracker, step, end, number, true);
        uint32_t low = step->slot < 0 ? high : track_child(walk, tracker, step, end, number, false);
        branches[number] = (nr_branches){low, high};
        if (number % TRACKED_AT_ONCE == 0)
            NR_TRY(nr_work_add(&walk->meter, NR_GENERAL_STATE_WORK *
                                                 (double)NR_MIN(count - number, TRACKED_AT_ONCE)));
    }
    nr_state_table done = walk->level;
    walk->level = walk->children;
    walk->children = done;
    return end[-1].restarts ? nr_general_start(walk) : NETREL_OK;
}
