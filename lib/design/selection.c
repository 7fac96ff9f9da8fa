#include "design/selection.h"

#include "core/heap.h"

#include <math.h>
#include <string.h>

nr_selection nr_selection_make(nr_pool *pool, int32_t slots)
{
    nr_selection selection = {.action = NR_NEW(pool, uint8_t, slots)};
    selection.order = NR_NEW(pool, double, slots);
    return selection;
}

void nr_selection_clear(const nr_task *task, nr_selection *selection)
{
    memset(selection->action, NR_KEEP, (size_t)task->slots);
    selection->removed = 0;
}

void nr_selection_copy(const nr_task *task, const nr_selection *source, nr_selection *selection)
{
    memcpy(selection->action, source->action, (size_t)task->slots);
    memcpy(selection->order, source->order, (size_t)task->slots * sizeof *selection->order);
    selection->changes = source->changes;
    selection->removed = source->removed;
    selection->value = source->value;
}

void nr_selection_set(nr_selection *selection, int32_t slot, nr_action action)
{
    selection->removed += (action == NR_REMOVE) - (selection->action[slot] == NR_REMOVE);
    selection->action[slot] = (uint8_t)action;
    selection->order[slot] = ++selection->changes;
}

nr_cost_sum nr_selection_sum(const nr_task *task, const nr_selection *selection)
{
    nr_cost_sum costs = {0};
    for (int32_t slot = 0; slot < task->slots; slot++)
        if (selection->action[slot] == NR_REINFORCE)
            nr_cost_add(&costs, task->cost[slot]);
    return costs;
}

nr_ranked nr_rank_by_cost(int32_t slot, double gain, double cost)
{
    double free_score = gain == 0 ? 0 : copysign(INFINITY, gain);
    return (nr_ranked){cost > 0 ? gain / cost : free_score, gain, slot};
}

static bool ranks_after(const void *a, const void *b)
{
    return nr_ranks_before(*(const nr_ranked *)b, *(const nr_ranked *)a);
}

void nr_sort_ranked(nr_ranked *ranking, int32_t count)
{
    nr_heap_sort((nr_heap_order){sizeof *ranking, ranks_after}, ranking, (size_t)count);
}
