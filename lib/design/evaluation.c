#include "design/evaluation.h"

#include <math.h>

/* A sampled gain counts if it exceeds so many standard errors, and those need so many samples. */
static const double supporting_errors = 2;
enum { LEAST_SUPPORTING_SAMPLES = 16 };

/* A target is judged again by fresh samples, so the search must beat it by more than its interval.
 */
static const double margin_factor = 1.5;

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
    nr_budget own = *run;
    if (task->run_error > 0) {
        *common = (nr_common_numbers){run->method, run->samples, false};
        own.rel_error = run->rel_error > 0 ? run->rel_error : task->run_error;
    }
    if (task->status == NETREL_OK)
        task->status = nr_evaluate_in_common(&own, task->evaluator, term, task->p, task->q, seconds,
                                             common, result);
}

/* A first run that was too short gets more time, and the search then makes do with fewer. */
static bool lengthen_runs(nr_task *task, const netrel_estimate *first)
{
    double shortfall =
        first->samples < LEAST_SUPPORTING_SAMPLES ? INFINITY : nr_run_shortfall(first);
    double wanted = fmin(task->run_seconds * shortfall, task->longest_run);
    if (first->stopped != NETREL_STOP_TIME || wanted < 2 * task->run_seconds ||
        nr_task_is_late(task, 0.4))
        return false;
    task->run_seconds = wanted;
    return true;
}

static void run_for_search(nr_task *task, int32_t term, nr_common_numbers *common,
                           nr_gradient *result)
{
    bool first = common->samples == 0 || task->run_error > 0;
    int32_t warnings = task->context->warning_count;
    nr_run_term(task, task->run, term, task->run_seconds, common, result);
    if (first && lengthen_runs(task, &result->estimate)) {
        common->samples = 0;
        nr_run_term(task, task->run, term, task->run_seconds, common, result);
    }
    task->context->warning_count = warnings; /* they concern no number that is reported */
    task->margin = fmax(task->margin,
                        margin_factor * (result->estimate.high - result->estimate.unreliability));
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
    double began = task->exact ? 0 : nr_elapsed(task->run);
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
    sensitivity->margin = task->margin;
    task->last_run = task->exact ? 0 : nr_elapsed(task->run) - began;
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

bool nr_has_enough_samples(const nr_task *task, const nr_sensitivity *sensitivity)
{
    for (int32_t term = 0; term < task->term_count; term++) {
        const netrel_estimate *estimate = &sensitivity->gradients[term].estimate;
        if (!estimate->exact && estimate->samples < LEAST_SUPPORTING_SAMPLES)
            return false;
    }
    return true;
}

double nr_gain_margin(const nr_task *task, const nr_sensitivity *sensitivity, int32_t slot,
                      double rise)
{
    if (task->exact)
        return 0;
    if (!nr_has_enough_samples(task, sensitivity))
        return INFINITY;
    double error = 0;
    for (int32_t term = 0; term < task->term_count; term++)
        error += sensitivity->gradients[term].std_error[slot] / task->term_count;
    if (task->objective->least)
        error = sensitivity->gradients[sensitivity->worst].std_error[slot];
    return supporting_errors * error * fabs(rise);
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
