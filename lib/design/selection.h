/* A selection is a plan under construction: an action for each slot. Also rankings of slots. */
#ifndef NR_DESIGN_SELECTION_H
#define NR_DESIGN_SELECTION_H

#include "design/task.h"

typedef enum nr_action { NR_KEEP, NR_REINFORCE, NR_REMOVE } nr_action;

typedef struct nr_selection {
    uint8_t *action;
    double *order; /* by slot: when its action was set, counted in `changes` */
    double changes;
    int32_t removed;
    nr_chance value; /* once it was evaluated */
} nr_selection;

/* With every slot kept. A failure shows in the pool. */
nr_selection nr_selection_make(nr_pool *pool, int32_t slots);

void nr_selection_clear(const nr_task *task, nr_selection *selection);
void nr_selection_copy(const nr_task *task, const nr_selection *source, nr_selection *selection);
void nr_selection_set(nr_selection *selection, int32_t slot, nr_action action);
nr_cost_sum nr_selection_sum(const nr_task *task, const nr_selection *selection);

static inline double nr_selection_cost(const nr_task *task, const nr_selection *selection)
{
    return nr_cost_total(nr_selection_sum(task, selection));
}

static inline nr_chance nr_action_chance(const nr_task *task, int32_t slot, nr_action action)
{
    if (action == NR_REMOVE)
        return (nr_chance){0, 1};
    return action == NR_REINFORCE ? task->reinforced[slot] : nr_model_chance(task->model, slot);
}

/* By how much a slot's p would change with another action. */
static inline double nr_action_rise(const nr_task *task, const nr_selection *selection,
                                    int32_t slot, nr_action action)
{
    return nr_rise(nr_action_chance(task, slot, selection->action[slot]),
                   nr_action_chance(task, slot, action));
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
