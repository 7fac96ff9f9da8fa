/* Greedy reinforcement, after Gertsbakh and Shpungin: MinGradKnapsack and its simpler relatives. */
#include "design/search.h"

#include <math.h>

/* Diagram nodes to visit for the joint gains of one step. */
static const double pairing_work = 1e6;

/* On a plateau, a candidate of average cost is first tried at exp(-this) of its reinforcement. */
static const double cost_decay = 3;

/* A sampled gradient that takes longer is not started once time is up. */
static const double quick_seconds = 0.02;

/* The first member of a pair is its leader. So many are tried if gains can only be added. */
enum { ADDITIVE_LEADERS = 8 };

/* One round: the candidates that fit, ranked, and what is spent. */
typedef struct greedy_round {
    nr_search *search;
    nr_task *task;
    nr_selection *selection;
    nr_goal goal;
    nr_cost_sum spent;
    nr_ranked *open;
    int32_t count;
    double began;
    double overshoot; /* the multiple of the gap to the target to take: 1, and doubling once late */
} greedy_round;

static bool round_affords(const greedy_round *round, double cost)
{
    return nr_fits(nr_cost_total(round->spent) + cost, round->goal.budget);
}

static void round_take(greedy_round *round, int32_t slot)
{
    nr_selection_set(round->selection, slot, NR_REINFORCE);
    nr_cost_add(&round->spent, round->task->cost[slot]);
}

static double round_rise(const greedy_round *round, int32_t slot)
{
    return nr_action_rise(round->task, round->selection, slot, NR_REINFORCE);
}

/* The gain of a slot by a sensitivity, or 0 if it may be just rounding or noise. */
static double real_gain(const greedy_round *round, const nr_sensitivity *sensitivity, int32_t slot,
                        double rise, double gain)
{
    double noise = nr_gain_margin(round->task, sensitivity, slot, rise);
    return gain > nr_resolution(round->search->sensitivity.value) + noise ? gain : 0;
}

static void list_open(greedy_round *round, int32_t locked)
{
    round->count = 0;
    for (int32_t slot = 0; slot < round->task->slots; slot++)
        if (round->selection->action[slot] == NR_KEEP && slot != locked &&
            round_affords(round, round->task->cost[slot]))
            round->open[round->count++].slot = slot;
}

static void rank_open(greedy_round *round, nr_greedy_options options)
{
    const nr_task *task = round->task;
    const nr_sensitivity *now = &round->search->sensitivity;
    for (int32_t i = 0; i < round->count; i++) {
        int32_t slot = round->open[i].slot;
        double rise = round_rise(round, slot);
        double gain = real_gain(round, now, slot, rise, nr_value_gain(task, now, slot, rise));
        round->open[i] = nr_rank_by_cost(slot, gain, options.by_cost ? task->cost[slot] : 1);
        if (options.scores)
            round->open[i].score = options.scores[slot];
    }
    nr_sort_ranked(round->open, round->count);
}

/* Moves to the front of the ranking what would be taken if the gradient stayed as it is, up to the
 * budget or the target. Gives how many that is. */
static int32_t shortlist_ranked(greedy_round *round, bool even_idle)
{
    const nr_chance *target = round->goal.target;
    double gap =
        target ? nr_rise(round->selection->value, *target) + round->task->margin : INFINITY;
    double needed = gap * round->overshoot;
    nr_cost_sum spent = round->spent;
    int32_t listed = 0;
    for (int32_t i = 0; i < round->count && (listed == 0 || needed > 0); i++) {
        nr_ranked next = round->open[i];
        double cost = round->task->cost[next.slot];
        if ((next.gain > 0 || even_idle) &&
            nr_fits(nr_cost_total(spent) + cost, round->goal.budget)) {
            nr_cost_add(&spent, cost);
            needed -= next.gain;
            round->open[i] = round->open[listed];
            round->open[listed++] = next;
        }
    }
    return listed;
}

/* Takes `step` of the shortlist, or more if time is short. */
static bool take_listed(greedy_round *round, int32_t listed, double step)
{
    double count = fmax(step, nr_task_pace(round->task, round->began, listed));
    for (int32_t i = 0; i < listed && i < count; i++)
        round_take(round, round->open[i].slot);
    return listed > 0;
}

/* The sensitivity once a leader is reinforced, with the leader's gain counted in the surpluses. */
static nr_sensitivity look_ahead(greedy_round *round, int32_t leader, bool jointly)
{
    nr_task *task = round->task;
    const nr_sensitivity *now = &round->search->sensitivity;
    nr_sensitivity ahead = round->search->ahead;
    if (jointly) {
        nr_load_selection(task, round->selection);
        task->p[leader] = task->reinforced[leader].p;
        task->q[leader] = task->reinforced[leader].q;
        nr_loaded_sensitivity(task, &ahead);
    } else {
        ahead.gradients = now->gradients;
        ahead.worst = now->worst;
    }
    for (int32_t term = 0; term < task->term_count; term++)
        ahead.surplus[term] =
            now->surplus[term] + round_rise(round, leader) * now->gradients[term].birnbaum[leader];
    return ahead;
}

/* The best partner of a leader among those ranked after it, scored as a pair. */
static nr_ranked best_partner(greedy_round *round, int32_t place, bool jointly)
{
    const nr_task *task = round->task;
    int32_t leader = round->open[place].slot;
    nr_sensitivity ahead = look_ahead(round, leader, jointly);
    nr_ranked best = {.slot = -1};
    for (int32_t i = place + 1; i < round->count; i++) {
        int32_t slot = round->open[i].slot;
        double cost = task->cost[leader] + task->cost[slot];
        double rise = round_rise(round, slot);
        double gain = real_gain(round, &ahead, slot, rise, nr_value_gain(task, &ahead, slot, rise));
        nr_ranked pair = nr_rank_by_cost(slot, gain, cost);
        if (pair.score > best.score && round_affords(round, cost))
            best = pair;
    }
    return best;
}

/* Takes a pair if one beats every single. Two gains that are merely added can do so only for the
 * least of several terms. */
static bool take_pair(greedy_round *round)
{
    const nr_task *task = round->task;
    double affordable = task->exact ? floor(pairing_work / (task->steps + task->slots)) : 0;
    bool least_of_several = task->term_count > 1 && task->objective->least;
    double leaders = affordable > 0 ? affordable : least_of_several * ADDITIVE_LEADERS;
    nr_ranked best = {.score = round->open[0].score * (1 + NR_TIE), .slot = -1};
    int32_t leader = -1;
    for (int32_t place = 0; place + 1 < round->count && place < leaders; place++) {
        nr_ranked pair = best_partner(round, place, affordable > 0);
        if (pair.score > best.score) {
            best = pair;
            leader = round->open[place].slot;
        }
    }
    if (leader < 0)
        return false;
    round_take(round, leader);
    round_take(round, best.slot);
    return true;
}

/* Reinforces every open candidate in part, the more the cheaper, and notes how far as its gain. */
static void load_partly_reinforced(greedy_round *round, double decay)
{
    nr_task *task = round->task;
    double mean_cost = 0;
    for (int32_t i = 0; i < round->count; i++)
        mean_cost += task->cost[round->open[i].slot] / round->count;
    nr_load_selection(task, round->selection);
    for (int32_t i = 0; i < round->count; i++) {
        int32_t slot = round->open[i].slot;
        double part = 0.98 * (mean_cost > 0 ? exp(-decay * task->cost[slot] / mean_cost) : 1);
        task->p[slot] = (1 - part) * task->p[slot] + part * task->reinforced[slot].p;
        task->q[slot] = (1 - part) * task->q[slot] + part * task->reinforced[slot].q;
        round->open[i].gain = part * round_rise(round, slot);
    }
}

/* Leaves a plateau, where no single step changes the value. The gradient of a partly reinforced
 * network shows which cheap candidates help together. */
static bool leave_plateau(greedy_round *round, double decay, double step)
{
    nr_sensitivity *ahead = &round->search->ahead;
    int32_t worst = round->search->sensitivity.worst;
    if (!round->task->exact && nr_task_would_be_late(round->task, 1))
        return false;
    load_partly_reinforced(round, decay);
    nr_loaded_sensitivity(round->task, ahead);
    for (int32_t i = 0; i < round->count; i++) {
        nr_ranked *open = &round->open[i];
        double gain = nr_term_gain(round->task, ahead, worst, open->slot, open->gain);
        *open =
            nr_rank_by_cost(open->slot, real_gain(round, ahead, open->slot, open->gain, gain), 1);
    }
    nr_sort_ranked(round->open, round->count);
    return take_listed(round, shortlist_ranked(round, false), step);
}

static bool run_greedy_round(greedy_round *round, nr_greedy_options options)
{
    nr_task *task = round->task;
    round->began = nr_elapsed(task->run);
    list_open(round, options.locked);
    if (round->count == 0)
        return false;
    nr_find_sensitivity(task, round->selection, &round->search->sensitivity);
    if (round->goal.target && nr_reaches(task, round->selection->value, *round->goal.target))
        return false;
    rank_open(round, options);
    int32_t listed = shortlist_ranked(round, options.scores != NULL);
    if (options.scores)
        return take_listed(round, listed, round->goal.target ? options.step : listed);
    bool singly = options.step == 1 && nr_task_pace(task, round->began, listed) == 1;
    if ((options.pairs && singly && take_pair(round)) || take_listed(round, listed, options.step))
        return true;
    if (round->selection->value.q > 0 &&
        (leave_plateau(round, cost_decay, options.step) || leave_plateau(round, 0, options.step)))
        return true;
    task->unsupported = !task->exact;
    return false;
}

void nr_reinforce(nr_search *search, nr_selection *selection, nr_goal goal,
                  nr_greedy_options options)
{
    nr_task *task = search->task;
    nr_cost_sum spent = nr_selection_sum(task, selection);
    greedy_round round = {search, task, selection, goal, spent, search->ranking, .overshoot = 1};
    while (task->status == NETREL_OK && run_greedy_round(&round, options)) {
        if (!task->exact && task->last_run > quick_seconds && nr_task_would_be_late(task, 1)) {
            task->stopped = NETREL_STOP_TIME;
            return;
        }
        round.overshoot *= nr_task_is_late(task, 1) ? 2 : 1;
    }
}
