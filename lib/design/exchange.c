/* Local search: change the action of one slot, restore feasibility, and keep what is better. */
#include "design/search.h"

#include <math.h>

/* Without a diagram each trial is slow and noisy, so only the most promising moves are tried. */
enum { SAMPLED_MOVES = 8, SAMPLED_PASSES = 2, EXACT_MOVES = 64, EXACT_PASSES = 32 };

/* Ranks the reinforcements, first the one that is missed least for its cost. */
static int32_t rank_reinforced(nr_search *search, const nr_selection *selection, int32_t locked,
                               nr_ranked *ranking)
{
    const nr_task *task = search->task;
    int32_t count = 0;
    for (int32_t slot = 0; slot < task->slots; slot++) {
        if (selection->action[slot] != NR_REINFORCE || slot == locked)
            continue;
        double rise = nr_action_rise(task, selection, slot, NR_KEEP);
        double gain = nr_value_gain(task, &search->sensitivity, slot, rise);
        bool idle = -gain <= nr_resolution(search->sensitivity.value);
        ranking[count++] = idle ? (nr_ranked){0, task->cost[slot], slot}
                                : nr_rank_by_cost(slot, gain, task->cost[slot]);
    }
    nr_sort_ranked(ranking, count);
    return count;
}

void nr_drop_idle(nr_search *search, nr_selection *selection, const nr_chance *target)
{
    nr_task *task = search->task;
    nr_selection *trial = &search->trial;
    nr_selection_copy(task, selection, trial);
    nr_find_sensitivity(task, trial, &search->sensitivity);
    int32_t count = rank_reinforced(search, selection, -1, search->ranking);
    nr_chance full = selection->value;
    for (int32_t i = 0; i < count && search->ranking[i].score == 0; i++) {
        if (nr_task_is_late(task, 1.04))
            return;
        nr_selection_copy(task, selection, trial);
        nr_selection_set(trial, search->ranking[i].slot, NR_KEEP);
        nr_find_value(task, trial, true);
        if (!nr_is_better(full, trial->value) && !nr_isolates(search, trial) &&
            (!target || nr_reaches(task, trial->value, *target)))
            nr_selection_copy(task, trial, selection);
    }
}

static bool shed_to_budget(nr_search *search, nr_selection *selection, double budget,
                           int32_t locked)
{
    nr_task *task = search->task;
    while (!nr_fits(nr_selection_cost(task, selection), budget)) {
        double excess = nr_selection_cost(task, selection) - budget;
        double began = nr_elapsed(task->run);
        nr_find_sensitivity(task, selection, &search->sensitivity);
        int32_t count = rank_reinforced(search, selection, locked, search->ranking), picks = 0;
        if (count == 0 || task->status != NETREL_OK)
            return false;
        while (picks < count && excess > 0)
            excess -= task->cost[search->ranking[picks++].slot];
        for (int32_t i = (int32_t)nr_task_pace(task, began, picks) - 1; i >= 0; i--)
            nr_selection_set(selection, search->ranking[i].slot, NR_KEEP);
    }
    return true;
}

bool nr_restore_feasibility(nr_search *search, nr_selection *selection, nr_goal goal,
                            int32_t locked)
{
    nr_greedy_options options = {.by_cost = true, .step = 1, .locked = locked};
    if (!shed_to_budget(search, selection, goal.budget, locked) ||
        !nr_remove_greedily(search, selection, options))
        return false;
    nr_reinforce(search, selection, goal, options);
    nr_find_value(search->task, selection, true);
    return search->task->status == NETREL_OK;
}

/* Scores by position, so that two lists interleave when they are sorted together. */
static void score_by_place(nr_ranked *moves, int32_t first, int32_t end)
{
    for (int32_t i = first; i < end; i++)
        moves[i].score = first - i;
}

/* The slots whose change is most likely to pay come first. */
static int32_t rank_moves(nr_search *search, nr_selection *selection, double budget)
{
    nr_task *task = search->task;
    nr_ranked *moves = search->moves;
    nr_load_selection(task, selection);
    nr_loaded_sensitivity(task, &search->sensitivity);
    int32_t reinforced = rank_reinforced(search, selection, -1, moves), count = reinforced;
    for (int32_t slot = 0; slot < task->slots; slot++) {
        double rise = nr_action_rise(task, selection, slot, NR_REINFORCE);
        double gain =
            nr_term_gain(task, &search->sensitivity, search->sensitivity.worst, slot, rise);
        if (selection->action[slot] == NR_REMOVE)
            moves[count++] = (nr_ranked){INFINITY, gain, slot};
        else if (selection->action[slot] == NR_KEEP && nr_fits(task->cost[slot], budget))
            moves[count++] = nr_rank_by_cost(slot, gain, task->cost[slot]);
    }
    nr_sort_ranked(moves + reinforced, count - reinforced);
    score_by_place(moves, 0, reinforced);
    score_by_place(moves, reinforced, count);
    nr_sort_ranked(moves, count);
    return NR_MIN(count, task->exact ? EXACT_MOVES : SAMPLED_MOVES);
}

static bool try_move(nr_search *search, nr_selection *selection, nr_goal goal, int32_t slot)
{
    nr_task *task = search->task;
    nr_selection *trial = &search->trial;
    bool adding = selection->action[slot] == NR_KEEP;
    if (adding && !nr_fits(task->cost[slot], goal.budget))
        return false;
    nr_selection_copy(task, selection, trial);
    nr_selection_set(trial, slot, adding ? NR_REINFORCE : NR_KEEP);
    if (!nr_restore_feasibility(search, trial, goal, slot) ||
        !nr_is_better(trial->value, selection->value))
        return false;
    nr_selection_copy(task, trial, selection);
    return true;
}

static bool exchanges_are_over(nr_task *task, const nr_selection *selection, nr_goal goal,
                               double fraction)
{
    return nr_task_would_be_late(task, fraction) || selection->value.q == 0 ||
           (goal.target && nr_reaches(task, selection->value, *goal.target));
}

void nr_exchange(nr_search *search, nr_selection *selection, nr_goal goal, double fraction)
{
    nr_task *task = search->task;
    bool improved = true;
    for (int pass = 0; improved && pass < (task->exact ? EXACT_PASSES : SAMPLED_PASSES); pass++) {
        if (exchanges_are_over(task, selection, goal, fraction))
            return;
        int32_t count = rank_moves(search, selection, goal.budget);
        improved = false;
        for (int32_t i = 0; i < count && !exchanges_are_over(task, selection, goal, fraction); i++)
            improved |= try_move(search, selection, goal, search->moves[i].slot);
    }
}
