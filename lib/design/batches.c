/* The search for a large network without a diagram, where only a few gradients can be afforded.
 *
 * Each round buys a whole batch as if the gains added up. Those of one cut do not, and the next
 * gradient shows it: it also gives what each bought candidate is worth beside all the others. What
 * is worth less than an open candidate, or has lost its worth, is sold again. */
#include "design/search.h"

#include <math.h>
#include <string.h>

enum { MOST_SLOTS_SINGLY = 500, MOST_BATCH_ROUNDS = 24 };

/* A candidate whose gain fell below this share of what it was bought for overlaps with another. */
static const double overlap_share = 0.6;
static const double collapsed_share = 0.1;

/* An open candidate must be so much better than a bought one to replace it. */
static const double replacing_factor = 1.02;

typedef struct batch_round {
    nr_search *search;
    nr_task *task;
    nr_selection *selection;
    const nr_sensitivity *sensitivity; /* at the selection, before this round's changes */
    nr_goal goal;
    nr_ranked *ranking; /* what is bought, at its highest worth; and what is open, at its lowest */
    int32_t count;
    nr_ranked *surplus; /* what is to be sold */
    int32_t surplus_count;
    int32_t
        *waiting; /* by node: a place in `surplus` + 1, of an overlapping link that ends there */
    double shortfall; /* to the target */
    int32_t sold, bought;
} batch_round;

bool nr_suits_batches(const nr_task *task)
{
    return !task->exact && task->slots > MOST_SLOTS_SINGLY &&
           task->design->strategy == NETREL_STRATEGY_BEST && task->design->removals == 0 &&
           !(task->objective->least && task->term_count > 1);
}

static bool is_bought(const batch_round *round, int32_t slot)
{
    return round->selection->action[slot] == NR_REINFORCE;
}

static double full_rise(const nr_task *task, int32_t slot)
{
    return nr_rise(nr_model_chance(task->model, slot), task->reinforced[slot]);
}

static void rank_candidates(batch_round *round)
{
    const nr_task *task = round->task;
    round->count = 0;
    for (int32_t slot = 0; slot < task->slots; slot++) {
        if (!nr_fits(task->cost[slot], round->goal.budget))
            continue;
        double rise = full_rise(task, slot),
               gain = nr_value_gain(task, round->sensitivity, slot, rise);
        double margin = nr_gain_margin(task, round->sensitivity, slot, rise);
        double worth = is_bought(round, slot) ? (gain + margin) * replacing_factor : gain - margin;
        if (!is_bought(round, slot) && !(worth > nr_resolution(round->sensitivity->value)))
            continue;
        round->ranking[round->count] = nr_rank_by_cost(slot, worth, task->cost[slot]);
        round->ranking[round->count++].gain = gain;
    }
    nr_sort_ranked(round->ranking, round->count);
}

static bool overlaps_another(const batch_round *round, nr_ranked item)
{
    return item.gain < overlap_share * round->search->bought_for[item.slot];
}

static bool is_supported(const batch_round *round, nr_ranked item)
{
    double margin = nr_gain_margin(round->task, round->sensitivity, item.slot,
                                   full_rise(round->task, item.slot));
    return item.gain > margin + nr_resolution(round->sensitivity->value);
}

static bool is_idle(const batch_round *round, nr_ranked item)
{
    return overlaps_another(round, item) && !is_supported(round, item);
}

/* What is idle, and what the budget would not buy now. */
static void list_surplus_for_budget(batch_round *round)
{
    double spent = 0;
    for (const nr_ranked *item = round->ranking; item < round->ranking + round->count; item++) {
        double cost = round->task->cost[item->slot];
        bool bought = is_bought(round, item->slot);
        if (nr_fits(spent + cost, round->goal.budget) && !(bought && is_idle(round, *item)))
            spent += cost;
        else if (bought)
            round->surplus[round->surplus_count++] = *item;
    }
}

/* What the target can do without. Short of it, what has lost nearly all its worth. */
static void list_surplus_for_target(batch_round *round)
{
    double slack = -round->shortfall;
    for (int32_t i = round->count - 1; i >= 0; i--) {
        nr_ranked item = round->ranking[i];
        if (!is_bought(round, item.slot))
            continue;

        bool collapsed = item.gain < collapsed_share * round->search->bought_for[item.slot];
        if (round->shortfall > 0 ? collapsed || is_idle(round, item) : item.gain <= slack) {
            slack -= item.gain;
            round->surplus[round->surplus_count++] = item;
        }
    }
}

static void sell_candidate(batch_round *round, nr_ranked item)
{
    nr_selection_set(round->selection, item.slot, NR_KEEP);
    round->shortfall += item.gain;
    round->sold++;
}

/* Of two overlapping links at one node, sells the second. Both then leave the list. */
static void sell_neighbours(batch_round *round)
{
    const nr_model *model = round->task->model;
    memset(round->waiting, 0, (size_t)model->nodes * sizeof *round->waiting);
    for (int32_t i = 0; i < round->surplus_count; i++) {
        nr_ranked *item = &round->surplus[i];
        int32_t link = model->component[item->slot];
        if (link >= round->task->design->graph->links.count || !overlaps_another(round, *item))
            continue;
        for (int end = 0; end < 2 && item->slot >= 0; end++) {
            int32_t *waiting = &round->waiting[end ? model->to[link] : model->from[link]];
            if (*waiting > 0 && *waiting <= i && round->surplus[*waiting - 1].slot >= 0) {
                sell_candidate(round, *item);
                item->slot = round->surplus[*waiting - 1].slot = -1;
            }
            *waiting = i + 1;
        }
    }
}

/* Two candidates of one cut each look useless beside the other, so only one may go. Neighbours are
 * paired first, and the rest by the gain that they lost, which is that of the cut they share. */
static void sell_surplus(batch_round *round)
{
    for (nr_ranked *item = round->surplus; item < round->surplus + round->surplus_count; item++)
        item->score = round->search->bought_for[item->slot] - item->gain;
    nr_sort_ranked(round->surplus, round->surplus_count);
    sell_neighbours(round);
    int32_t overlapping = 0;
    for (const nr_ranked *item = round->surplus; item < round->surplus + round->surplus_count;
         item++)
        if (item->slot >= 0 && (!overlaps_another(round, *item) || overlapping++ % 2 == 0))
            sell_candidate(round, *item);
}

/* `overshoot` is the multiple of the shortfall to buy. */
static void buy_batch(batch_round *round, double overshoot)
{
    nr_cost_sum spent = nr_selection_sum(round->task, round->selection);
    double needed = round->shortfall * overshoot;
    for (const nr_ranked *item = round->ranking; item < round->ranking + round->count && needed > 0;
         item++) {
        double cost = round->task->cost[item->slot];
        if (is_bought(round, item->slot) ||
            !nr_fits(nr_cost_total(spent) + cost, round->goal.budget) ||
            !is_supported(round, *item))
            continue;
        nr_selection_set(round->selection, item->slot, NR_REINFORCE);
        nr_cost_add(&spent, cost);
        round->search->bought_for[item->slot] = item->gain;
        needed -= item->gain;
        round->bought++;
    }
    round->task->unsupported = false;
    for (int32_t slot = 0; slot < round->task->slots && needed > 0; slot++)
        round->task->unsupported |=
            !is_bought(round, slot) &&
            nr_fits(nr_cost_total(spent) + round->task->cost[slot], round->goal.budget);
}

/* Gives whether anything changed. The last round sells nothing, since no gradient would check it.
 */
static bool run_batch_round(batch_round *round, bool last)
{
    const nr_chance *target = round->goal.target;
    round->shortfall =
        target ? nr_rise(round->sensitivity->value, *target) + round->sensitivity->margin
               : INFINITY;
    round->surplus_count = round->sold = round->bought = 0;
    rank_candidates(round);
    if (!last && nr_has_enough_samples(round->task, round->sensitivity))
        (target ? list_surplus_for_target : list_surplus_for_budget)(round);
    sell_surplus(round);
    buy_batch(round, last ? 2 : 1);
    return round->sold + round->bought > 0;
}

/* For a target, a selection that reaches it beats one that does not, and else the cheaper wins. */
static bool beats_best(const batch_round *round, const nr_selection *best, bool *best_reaches)
{
    const nr_task *task = round->task;
    const nr_selection *now = round->selection;
    bool reaches = round->goal.target && nr_reaches(task, now->value, *round->goal.target);
    bool beats = !*best_reaches
                     ? reaches || nr_rise(best->value, now->value) >= -round->sensitivity->margin
                     : reaches && nr_selection_cost(task, now) <= nr_selection_cost(task, best);
    *best_reaches |= reaches;
    return beats;
}

/* Puts first what gains most for its cost. */
static void order_batches(nr_search *search, nr_selection *selection)
{
    int32_t count = 0;
    for (int32_t slot = 0; slot < search->task->slots; slot++)
        if (selection->action[slot] == NR_REINFORCE)
            search->ranking[count++] =
                nr_rank_by_cost(slot, search->bought_for[slot], search->task->cost[slot]);
    nr_sort_ranked(search->ranking, count);
    for (int32_t i = 0; i < count; i++)
        nr_selection_set(selection, search->ranking[i].slot, NR_REINFORCE);
}

const nr_sensitivity *nr_search_in_batches(nr_search *search, nr_selection *selection,
                                           const nr_sensitivity *start, nr_goal goal,
                                           double fraction)
{
    nr_task *task = search->task;
    NR_SCRATCH_POOL pool = nr_pool_make(task->context);
    batch_round round = {search,
                         task,
                         &search->trial,
                         start,
                         goal,
                         search->ranking,
                         .surplus = search->moves,
                         .waiting = NR_RAW(&pool, int32_t, task->model->nodes)};
    bool reached = false, changed = nr_task_keep(task, nr_pool_check(task->context, &pool));
    nr_selection_copy(task, selection, round.selection);
    for (int32_t done = 0; changed; done++) {
        if (done > 0 || !start) {
            nr_find_sensitivity(task, round.selection, &search->sensitivity);
            round.sensitivity = &search->sensitivity;
        }
        round.selection->value = round.sensitivity->value;
        task->margin = round.sensitivity->margin;
        bool is_best = beats_best(&round, selection, &reached) || done == 0;
        if (is_best)
            nr_selection_copy(task, round.selection, selection);
        bool late = nr_task_would_be_late(task, fraction), last = late || done == MOST_BATCH_ROUNDS;
        changed = task->status == NETREL_OK && run_batch_round(&round, last);
        if (last && is_best) /* it has only bought more */
            nr_selection_copy(task, round.selection, selection);
        task->stopped = late ? NETREL_STOP_TIME : task->stopped;
        changed &= !last;
    }
    order_batches(search, selection);
    return round.sensitivity;
}
