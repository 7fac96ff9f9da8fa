/* A plan in the making: what becomes of each slot. Also rankings of slots. */
#ifndef NR_DESIGN_SELECTION_H
#define NR_DESIGN_SELECTION_H

#include "design/value.h"

typedef enum nr_fate { NR_PLAIN, NR_RAISED, NR_REMOVED } nr_fate;

typedef struct nr_plan_choice {
    uint8_t *fate;
    double *turn; /* by slot: grows with the order in which fates were given */
    double turns;
    int32_t removed;
    nr_chance value; /* once it was judged */
} nr_plan_choice;

/* All plain. A failure shows in the pool. */
nr_plan_choice nr_choice_make(nr_pool *pool, int32_t slots);

void nr_choice_clear(const nr_task *task, nr_plan_choice *choice);
void nr_choice_copy(const nr_task *task, const nr_plan_choice *source, nr_plan_choice *choice);
void nr_choice_set(nr_plan_choice *choice, int32_t slot, nr_fate fate);
nr_bill nr_choice_bill(const nr_task *task, const nr_plan_choice *choice);

static inline double nr_choice_cost(const nr_task *task, const nr_plan_choice *choice)
{
    return nr_bill_total(nr_choice_bill(task, choice));
}

static inline nr_chance nr_fate_chance(const nr_task *task, int32_t slot, nr_fate fate)
{
    if (fate == NR_REMOVED)
        return (nr_chance){0, 1};
    return fate == NR_RAISED ? task->raised[slot] : nr_model_chance(task->model, slot);
}

/* By how much a slot's p would change with another fate. */
static inline double nr_fate_rise(const nr_task *task, const nr_plan_choice *choice, int32_t slot,
                                  nr_fate fate)
{
    return nr_rise(nr_fate_chance(task, slot, choice->fate[slot]),
                   nr_fate_chance(task, slot, fate));
}

typedef struct nr_ranked {
    double score;
    double gain; /* breaks ties */
    int32_t slot;
} nr_ranked;

/* Scores a gain, which may be negative, by its cost, which may be 0. */
nr_ranked nr_rank_by_cost(int32_t slot, double gain, double cost);

static inline bool nr_ranks_before(nr_ranked a, nr_ranked b)
{
    if (a.score != b.score)
        return a.score > b.score;
    return a.gain != b.gain ? a.gain > b.gain : a.slot < b.slot;
}

/* Highest score first. */
void nr_sort_ranked(nr_ranked *ranking, int32_t count);

#endif
