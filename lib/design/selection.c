#include "design/selection.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

nr_plan_choice nr_choice_make(nr_pool *pool, int32_t slots)
{
    nr_plan_choice choice = {.fate = NR_NEW(pool, uint8_t, slots)};
    choice.turn = NR_NEW(pool, double, slots);
    return choice;
}

void nr_choice_clear(const nr_task *task, nr_plan_choice *choice)
{
    memset(choice->fate, NR_PLAIN, (size_t)task->slots);
    choice->removed = 0;
}

void nr_choice_copy(const nr_task *task, const nr_plan_choice *source, nr_plan_choice *choice)
{
    memcpy(choice->fate, source->fate, (size_t)task->slots);
    memcpy(choice->turn, source->turn, (size_t)task->slots * sizeof *choice->turn);
    choice->turns = source->turns;
    choice->removed = source->removed;
    choice->value = source->value;
}

void nr_choice_set(nr_plan_choice *choice, int32_t slot, nr_fate fate)
{
    choice->removed += (fate == NR_REMOVED) - (choice->fate[slot] == NR_REMOVED);
    choice->fate[slot] = (uint8_t)fate;
    choice->turn[slot] = ++choice->turns;
}

nr_bill nr_choice_bill(const nr_task *task, const nr_plan_choice *choice)
{
    nr_bill bill = {0};
    for (int32_t slot = 0; slot < task->slots; slot++)
        if (choice->fate[slot] == NR_RAISED)
            nr_bill_add(&bill, task->cost[slot]);
    return bill;
}

nr_ranked nr_rank_by_cost(int32_t slot, double gain, double cost)
{
    double free_score = gain == 0 ? 0 : copysign(INFINITY, gain);
    return (nr_ranked){cost > 0 ? gain / cost : free_score, gain, slot};
}

static int compare_ranked(const void *left, const void *right)
{
    const nr_ranked *a = left, *b = right;
    return nr_ranks_before(*b, *a) - nr_ranks_before(*a, *b);
}

void nr_sort_ranked(nr_ranked *ranking, int32_t count)
{
    qsort(ranking, (size_t)count, sizeof *ranking, compare_ranked);
}
