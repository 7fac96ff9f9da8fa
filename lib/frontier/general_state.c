#include "frontier/general_state.h"

enum { CELLS_A_WORD = 4, GENERAL_STATES_A_POLL = 1024, LONGEST_PERFECT_RUN = 8 };

netrel_status nr_general_start(nr_sweep *sweep)
{
    nr_states_drop(sweep->pool, &sweep->table);
    sweep->table.words = 1;
    NR_TRY(nr_sweep_extend(sweep, &sweep->table, 1));
    sweep->table.states[sweep->table.count++] = 0;
    return NETREL_OK;
}

const nr_step *nr_general_run_end(const nr_schedule *schedule, const nr_step *step)
{
    const nr_step *end = step + 1;
    while (end < schedule->steps + schedule->step_count && end - step < LONGEST_PERFECT_RUN &&
           end->slot < 0 && !end[-1].restarts)
        end++;
    return end;
}

/* The words that the longest row of the table can take after a run. */
static int32_t words_after_run(const nr_sweep *sweep, const nr_state_spec *spec,
                               const nr_step *step, const nr_step *end)
{
    const nr_state_table *table = &sweep->table;
    int32_t used = spec->cells_a_position * sweep->schedule->width;
    for (size_t number = 0; spec->lists_terminals && number < table->count; number++) {
        const char *row = (const char *)nr_states_at(table, number);
        while (used < table->words * CELLS_A_WORD && (row[2 * (size_t)used] || row[2 * used + 1]))
            used++;
    }
    for (; spec->lists_terminals && step < end; step++)
        used += (step->enters[0] && step->terminal[0]) + (step->enters[1] && step->terminal[1]);
    return used / CELLS_A_WORD + 1;
}

static uint32_t general_child(nr_sweep *sweep, const nr_state_spec *spec, const nr_step *step,
                              const nr_step *end, size_t number, bool works)
{
    uint16_t cells[NR_MAX_STATE_CELLS];
    uint64_t state[NR_MAX_STATE_CELLS / CELLS_A_WORD];
    size_t bytes = (size_t)sweep->children.words * sizeof *state;
    memset(cells, 0, bytes);
    memcpy(cells, nr_states_at(&sweep->table, number),
           NR_MIN(bytes, (size_t)sweep->table.words * sizeof *state));
    uint32_t target = spec->take_step(sweep->schedule, step, works, cells);
    while (target == NR_TO_STATE && ++step < end)
        target = spec->take_step(sweep->schedule, step, true, cells);
    if (target != NR_TO_STATE)
        return target;
    return NR_TO_STATE + nr_states_add(&sweep->children, memcpy(state, cells, bytes), 0);
}

netrel_status nr_general_step(nr_sweep *sweep, const nr_state_spec *spec, const nr_step *step,
                              nr_branches *branches)
{
    const nr_step *end = nr_general_run_end(sweep->schedule, step);
    size_t count = sweep->table.count;
    nr_states_drop(sweep->pool, &sweep->children);
    sweep->children = (nr_state_table){.words = words_after_run(sweep, spec, step, end)};
    if (sweep->children.words * CELLS_A_WORD > NR_MAX_STATE_CELLS)
        return nr_work_refuse(&sweep->limit);
    NR_TRY(
        nr_states_reserve(sweep->limit.budget->context, sweep->pool, &sweep->children, 2 * count));
    nr_states_clear(&sweep->children, 2 * count);
    for (size_t number = 0; number < count; number++) {
        uint32_t high = general_child(sweep, spec, step, end, number, true);
        uint32_t low = step->slot < 0 ? high : general_child(sweep, spec, step, end, number, false);
        branches[number] = (nr_branches){low, high};
        if (number % GENERAL_STATES_A_POLL == 0)
            NR_TRY(nr_work_add(&sweep->limit,
                               NR_GENERAL_STATE_WORK *
                                   (double)NR_MIN(count - number, GENERAL_STATES_A_POLL)));
    }
    nr_state_table done = sweep->table;
    sweep->table = sweep->children;
    sweep->children = done;
    return end[-1].restarts ? nr_general_start(sweep) : NETREL_OK;
}
