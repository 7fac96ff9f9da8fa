#include "frontier/advance.h"

enum { ADVANCED_AT_ONCE = 64 };

void nr_states_start(const nr_schedule *schedule, nr_state_table *table, double weight)
{
    nr_states_clear(table, 1);
    nr_states_add(table, schedule->packing.start, weight);
}

void nr_states_restart(const nr_schedule *schedule, const nr_step *step, nr_state_table *table,
                       nr_chance *settled)
{
    if (!step->restarts)
        return;
    nr_states_start(schedule, table, settled->p);
    settled->p = 0;
}

void nr_advance(const nr_schedule *schedule, const nr_step *step, nr_chance chance,
                const nr_state_table *from, nr_state_table *to, nr_chance *settled)
{
    nr_step_rule rule = nr_step_rule_make(schedule, step, chance, false);
    uint64_t states[(2 * ADVANCED_AT_ONCE + 1) * NR_MAX_WORDS];
    double weights[2 * ADVANCED_AT_ONCE + 1];
    nr_states_clear(to, 2 * from->count);
    for (size_t first = 0; first < from->count; first += ADVANCED_AT_ONCE) {
        nr_state_table children = {.words = from->words, .states = states, .weights = weights};
        nr_branch(&rule, from, first, NR_MIN(first + ADVANCED_AT_ONCE, from->count), &children,
                  settled, NULL);
        nr_states_absorb(to, &children, 0, children.count, NULL);
    }
    nr_states_restart(schedule, step, to, settled);
}
