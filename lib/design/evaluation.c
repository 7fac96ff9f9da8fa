#include "design/evaluation.h"

#include <math.h>

static const double longest_run_fraction = 0.1; /* of the search's time */

netrel_status nr_sensitivity_init(nr_task *task, nr_sensitivity *sensitivity)
{
    *sensitivity = (nr_sensitivity){.gradients = NR_NEW(task->pool, nr_gradient, task->term_count)};
    sensitivity->surplus = NR_NEW(task->pool, double, task->term_count);
    NR_TRY(nr_pool_check(task->context, task->pool));
    for (int32_t term = 0; term < task->term_count; term++)
        NR_TRY(nr_gradient_init(task->context, task->pool, task->slots,
                                &sensitivity->gradients[term]));
    return NETREL_OK;
}

void nr_load_selection(nr_task *task, const nr_selection *selection)
{
    for (int32_t slot = 0; slot < task->slots; slot++) {
        nr_chance chance = nr_action_chance(task, slot, selection->action[slot]);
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
    double longest = longest_run_fraction * (task->end - task->start) / task->term_count;
    double wanted = fmin(task->run_seconds * nr_run_shortfall(first), longest);
    if (first->stopped != NETREL_STOP_TIME || wanted < 2 * task->run_seconds ||
        nr_task_is_late(task, 0.5))
        return false;
    task->run_seconds = wanted;
    return true;
}

static void run_for_search(nr_task *task, int32_t term, nr_common_numbers *common,
                           nr_gradient *result)
{
    bool first = common->samples == 0;
    nr_run_term(task, task->run, term, task->run_seconds, common, result);
    if (first && lengthen_runs(task, &result->estimate)) {
        common->samples = 0;
        nr_run_term(task, task->run, term, task->run_seconds, common, result);
    }
    task->margin = fmax(task->margin, 2 * result->estimate.std_error); /* 97.7%, one-sided */
}

void nr_find_value(nr_task *task, nr_selection *selection, bool typical)
{
    nr_partial_value partial = {0};
    nr_load_selection(task, selection);
    task->margin = 0;
    for (int32_t term = 0; term < task->term_count; term++) {
        nr_common_numbers common = task->sampling[term].values;
        nr_gradient result = {0};
        run_for_search(task, term, &common, &result);
        nr_objective_add(task->objective, term, nr_chance_of(&result.estimate), &partial);
        if (typical)
            task->sampling[term].values = common;
    }
    selection->value = partial.value;
}

void nr_loaded_sensitivity(nr_task *task, nr_sensitivity *sensitivity)
{
    nr_gradient *gradients = sensitivity->gradients;
    nr_partial_value partial = {0};
    sensitivity->worst = 0;
    task->margin = 0;
    for (int32_t term = 0; term < task->term_count; term++) {
        run_for_search(task, term, &task->sampling[term].gradients, &gradients[term]);
        nr_chance chance = nr_chance_of(&gradients[term].estimate);
        nr_objective_add(task->objective, term, chance, &partial);
        if (nr_rise(nr_chance_of(&gradients[sensitivity->worst].estimate), chance) < 0)
            sensitivity->worst = term;
    }
    sensitivity->value = partial.value;
    for (int32_t term = 0; term < task->term_count && task->objective->least; term++)
        sensitivity->surplus[term] =
            nr_rise(sensitivity->value, nr_chance_of(&gradients[term].estimate));
}

void nr_find_sensitivity(nr_task *task, nr_selection *selection, nr_sensitivity *sensitivity)
{
    nr_load_selection(task, selection);
    nr_loaded_sensitivity(task, sensitivity);
    selection->value = sensitivity->value;
}

double nr_value_gain(const nr_task *task, const nr_sensitivity *sensitivity, int32_t slot,
                     double rise)
{
    double least = INFINITY, sum = 0, weights = 0;
    for (int32_t term = 0; term < task->term_count; term++) {
        double gain =
            sensitivity->surplus[term] + rise * sensitivity->gradients[term].birnbaum[slot];
        least = NR_MIN(least, gain);
        sum += nr_term_weight(task->objective, term) * gain;
        weights += nr_term_weight(task->objective, term);
    }
    return task->objective->least ? least : sum / weights;
}

double nr_term_gain(const nr_task *task, const nr_sensitivity *sensitivity, int32_t term,
                    int32_t slot, double rise)
{
    return task->objective->least ? rise * sensitivity->gradients[term].birnbaum[slot]
                                  : nr_value_gain(task, sensitivity, slot, rise);
}

bool nr_reaches(const nr_task *task, nr_chance value, nr_chance target)
{
    nr_chance safe = {fmax(value.p - task->margin, 0), fmin(value.q + task->margin, 1)};
    return nr_passes((nr_cutoff){target, true}, safe);
}
