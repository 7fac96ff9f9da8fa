/* Local search: change the fate of one slot, mend the rest around it, and keep what is better. */
#include "design/search.h"

#include <math.h>

/* Without a diagram each trial is dear and its verdict noisy, so only the likely ones are made. */
enum { SAMPLED_MOVES = 8, SAMPLED_PASSES = 2, EXACT_MOVES = 64, EXACT_PASSES = 32 };

/* Ranks the reinforcements, first the one that is missed least for its cost. */
static int32_t rank_raised(nr_search *search, const nr_plan_choice *choice, int32_t locked,
                           nr_ranked *ranking)
{
    const nr_task *task = search->task;
    int32_t count = 0;
    for (int32_t slot = 0; slot < task->slots; slot++) {
        if (choice->fate[slot] != NR_RAISED || slot == locked)
            continue;
        double rise = nr_fate_rise(task, choice, slot, NR_PLAIN);
        double gain = nr_value_gain(task, &search->outlook, slot, rise);
        bool idle = -gain <= nr_resolution(search->outlook.value);
        ranking[count++] = idle ? (nr_ranked){0, task->cost[slot], slot}
                                : nr_rank_by_cost(slot, gain, task->cost[slot]);
    }
    nr_sort_ranked(ranking, count);
    return count;
}

void nr_drop_idle(nr_search *search, nr_plan_choice *choice, const nr_chance *target)
{
    nr_task *task = search->task;
    nr_plan_choice *trial = &search->trial;
    nr_choice_copy(task, choice, trial);
    nr_weigh(task, trial, &search->outlook);
    int32_t count = rank_raised(search, choice, -1, search->ranking);
    nr_chance full = choice->value;
    for (int32_t i = 0; i < count && search->ranking[i].score == 0; i++) {
        if (nr_task_is_late(task, 1.04))
            return;
        nr_choice_copy(task, choice, trial);
        nr_choice_set(trial, search->ranking[i].slot, NR_PLAIN);
        nr_judge(task, trial);
        if (!nr_is_better(full, trial->value) &&
            (!target || nr_reaches(task, trial->value, *target)))
            nr_choice_copy(task, trial, choice);
    }
}

static bool shed_to_budget(nr_search *search, nr_plan_choice *choice, double budget, int32_t locked)
{
    nr_task *task = search->task;
    while (!nr_fits(nr_choice_cost(task, choice), budget)) {
        double excess = nr_choice_cost(task, choice) - budget;
        double began = nr_elapsed(task->run);
        nr_weigh(task, choice, &search->outlook);
        int32_t count = rank_raised(search, choice, locked, search->ranking), picks = 0;
        if (count == 0 || task->status != NETREL_OK)
            return false;
        while (picks < count && excess > 0)
            excess -= task->cost[search->ranking[picks++].slot];
        for (int32_t i = (int32_t)nr_task_pace(task, began, picks) - 1; i >= 0; i--)
            nr_choice_set(choice, search->ranking[i].slot, NR_PLAIN);
    }
    return true;
}

/* Makes a choice lawful again and judges it; false if that fails. */
static bool mend_choice(nr_search *search, nr_plan_choice *choice, nr_aim aim, int32_t locked)
{
    nr_manner manner = {.by_cost = true, .step = 1, .locked = locked};
    if (!shed_to_budget(search, choice, aim.budget, locked) || !nr_prune(search, choice, manner))
        return false;
    nr_reinforce(search, choice, aim, manner);
    nr_judge(search->task, choice);
    return search->task->status == NETREL_OK;
}

bool nr_refit(nr_search *search, nr_plan_choice *choice, nr_aim aim)
{
    return mend_choice(search, choice, aim, -1);
}

/* Scores from `first` on so that two lists, once sorted together, take turns. */
static void score_by_place(nr_ranked *moves, int32_t first, int32_t end)
{
    for (int32_t i = first; i < end; i++)
        moves[i].score = first - i;
}

/* The slots whose change is most likely to pay come first. */
static int32_t rank_moves(nr_search *search, nr_plan_choice *choice, double budget)
{
    nr_task *task = search->task;
    nr_ranked *moves = search->moves;
    nr_load_choice(task, choice);
    nr_weigh_loaded(task, &search->outlook);
    int32_t raised = rank_raised(search, choice, -1, moves), count = raised;
    for (int32_t slot = 0; slot < task->slots; slot++) {
        double rise = nr_fate_rise(task, choice, slot, NR_RAISED);
        double gain = nr_term_gain(task, &search->outlook, search->outlook.worst, slot, rise);
        if (choice->fate[slot] == NR_REMOVED)
            moves[count++] = (nr_ranked){INFINITY, gain, slot};
        else if (choice->fate[slot] == NR_PLAIN && nr_fits(task->cost[slot], budget))
            moves[count++] = nr_rank_by_cost(slot, gain, task->cost[slot]);
    }
    nr_sort_ranked(moves + raised, count - raised);
    score_by_place(moves, 0, raised);
    score_by_place(moves, raised, count);
    nr_sort_ranked(moves, count);
    return NR_MIN(count, task->exact ? EXACT_MOVES : SAMPLED_MOVES);
}

static bool try_move(nr_search *search, nr_plan_choice *choice, nr_aim aim, int32_t slot)
{
    nr_task *task = search->task;
    nr_plan_choice *trial = &search->trial;
    bool raising = choice->fate[slot] == NR_PLAIN;
    if (raising && !nr_fits(task->cost[slot], aim.budget))
        return false;
    nr_choice_copy(task, choice, trial);
    nr_choice_set(trial, slot, raising ? NR_RAISED : NR_PLAIN);
    if (!mend_choice(search, trial, aim, slot) || !nr_is_better(trial->value, choice->value))
        return false;
    nr_choice_copy(task, trial, choice);
    return true;
}

static bool exchanges_are_over(nr_task *task, const nr_plan_choice *choice, nr_aim aim,
                               double share)
{
    return nr_task_is_late(task, share) || choice->value.q == 0 ||
           (aim.target && nr_reaches(task, choice->value, *aim.target));
}

void nr_exchange(nr_search *search, nr_plan_choice *choice, nr_aim aim, double share)
{
    nr_task *task = search->task;
    bool improved = true;
    for (int pass = 0; improved && pass < (task->exact ? EXACT_PASSES : SAMPLED_PASSES); pass++) {
        if (exchanges_are_over(task, choice, aim, share))
            return;
        int32_t count = rank_moves(search, choice, aim.budget);
        improved = false;
        for (int32_t i = 0; i < count && !exchanges_are_over(task, choice, aim, share); i++)
            improved |= try_move(search, choice, aim, search->moves[i].slot);
    }
}
