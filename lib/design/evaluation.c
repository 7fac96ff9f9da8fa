#include "design/evaluation.h"

#include <math.h>

static const double longest_run_share = 0.1; /* of the search's time */

netrel_status nr_plan_outlook_init(nr_task *task, nr_plan_outlook *outlook)
{
    *outlook = (nr_plan_outlook){.slopes = NR_NEW(&task->pool, nr_gradient, task->term_count)};
    outlook->lead = NR_NEW(&task->pool, double, task->term_count);
    NR_TRY(nr_pool_check(task->context, &task->pool));
    for (int32_t term = 0; term < task->term_count; term++)
        NR_TRY(nr_gradient_init(task->context, &task->pool, task->slots, &outlook->slopes[term]));
    return NETREL_OK;
}

void nr_load_choice(nr_task *task, const nr_plan_choice *choice)
{
    for (int32_t slot = 0; slot < task->slots; slot++) {
        nr_chance chance = nr_fate_chance(task, slot, choice->fate[slot]);
        task->p[slot] = chance.p;
        task->q[slot] = chance.q;
    }
}

void nr_run_term(nr_task *task, const nr_budget *run, int32_t term, double seconds,
                 nr_common_numbers *common, nr_gradient *result)
{
    if (task->status == NETREL_OK)
        task->status = nr_evaluate_in_common(run, task->evaluator, term, task->p, task->q, seconds,
                                             common, result);
}

/* A first run that was too short gets more time, and the search then makes do with fewer. */
static bool lengthen_runs(nr_task *task, const netrel_estimate *first)
{
    double longest = longest_run_share * (task->end - task->start) / task->term_count;
    double wanted = fmin(task->slice * nr_run_shortfall(first), longest);
    if (first->stopped != NETREL_STOP_TIME || wanted < 2 * task->slice ||
        nr_task_is_late(task, 0.5))
        return false;
    task->slice = wanted;
    return true;
}

static void run_for_search(nr_task *task, int32_t term, nr_common_numbers *common,
                           nr_gradient *result)
{
    bool first = common->samples == 0;
    nr_run_term(task, task->run, term, task->slice, common, result);
    if (first && lengthen_runs(task, &result->estimate)) {
        common->samples = 0;
        nr_run_term(task, task->run, term, task->slice, common, result);
    }
    task->margin = fmax(task->margin, 2 * result->estimate.std_error);
}

static void judge_terms(nr_task *task, nr_plan_choice *choice, bool typical)
{
    nr_partial_value partial = {0};
    nr_load_choice(task, choice);
    task->margin = 0;
    for (int32_t term = 0; term < task->term_count; term++) {
        nr_common_numbers common = task->sampling[term].values;
        nr_gradient result = {0};
        run_for_search(task, term, &common, &result);
        nr_objective_add(task->objective, term, nr_chance_of(&result.estimate), &partial);
        if (typical)
            task->sampling[term].values = common;
    }
    choice->value = partial.value;
}

void nr_judge(nr_task *task, nr_plan_choice *choice)
{
    judge_terms(task, choice, true);
}

void nr_judge_extreme(nr_task *task, nr_plan_choice *choice)
{
    judge_terms(task, choice, false);
}

void nr_weigh_loaded(nr_task *task, nr_plan_outlook *outlook)
{
    nr_gradient *slopes = outlook->slopes;
    nr_partial_value partial = {0};
    outlook->worst = 0;
    task->margin = 0;
    for (int32_t term = 0; term < task->term_count; term++) {
        run_for_search(task, term, &task->sampling[term].gradients, &slopes[term]);
        nr_chance chance = nr_chance_of(&slopes[term].estimate);
        nr_objective_add(task->objective, term, chance, &partial);
        if (nr_rise(nr_chance_of(&slopes[outlook->worst].estimate), chance) < 0)
            outlook->worst = term;
    }
    outlook->value = partial.value;
    for (int32_t term = 0; term < task->term_count && !nr_task_is_mean(task); term++)
        outlook->lead[term] = nr_rise(outlook->value, nr_chance_of(&slopes[term].estimate));
}

void nr_weigh(nr_task *task, nr_plan_choice *choice, nr_plan_outlook *outlook)
{
    nr_load_choice(task, choice);
    nr_weigh_loaded(task, outlook);
    choice->value = outlook->value;
}

double nr_value_gain(const nr_task *task, const nr_plan_outlook *outlook, int32_t slot, double rise)
{
    double least = INFINITY, sum = 0;
    for (int32_t term = 0; term < task->term_count; term++) {
        double gain = outlook->lead[term] + rise * outlook->slopes[term].birnbaum[slot];
        least = NR_MIN(least, gain);
        sum += gain;
    }
    return nr_task_is_mean(task) ? sum / task->term_count : least;
}

double nr_term_gain(const nr_task *task, const nr_plan_outlook *outlook, int32_t term, int32_t slot,
                    double rise)
{
    return nr_task_is_mean(task) ? nr_value_gain(task, outlook, slot, rise)
                                 : rise * outlook->slopes[term].birnbaum[slot];
}

bool nr_reaches(const nr_task *task, nr_chance value, nr_chance target)
{
    nr_chance safe = {fmax(value.p - task->margin, 0), fmin(value.q + task->margin, 1)};
    return nr_clears((nr_bar){target, true}, safe);
}
