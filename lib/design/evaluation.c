#include "design/evaluation.h"

#include <math.h>

enum { MOST_RUN_ATTEMPTS = 6 };

static const double hurried_seconds = 0.05;  /* for a run after a cancel */
static const double search_rel_error = 1e-3; /* a first run need not go on past this */
static const double useful_rel_error = 0.02; /* past this, a run hardly tells candidates apart */
static const double rare_chance = 0.02;      /* below this, other methods beat crude sampling */
static const double longest_run_share = 0.1; /* of the search's time */

netrel_status nr_plan_outlook_init(nr_task *task, nr_plan_outlook *outlook)
{
    *outlook = (nr_plan_outlook){.slopes = NR_NEW(&task->pool, nr_slopes, task->term_count)};
    outlook->lead = NR_NEW(&task->pool, double, task->term_count);
    NR_TRY(nr_pool_check(task->context, &task->pool));
    for (int32_t term = 0; term < task->term_count; term++)
        NR_TRY(nr_slopes_init(task->context, &task->pool, task->slots, &outlook->slopes[term]));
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

void nr_allow_run(nr_task *task, nr_settings settings, double seconds)
{
    task->context->run = settings;
    task->context->run.time_limit = isfinite(seconds) ? nr_elapsed(task->context) + seconds : 0;
}

static netrel_status attempt_run(nr_task *task, nr_evaluator *evaluator, nr_slopes *slopes)
{
    if (slopes->birnbaum)
        return nr_evaluator_gradient(task->context, evaluator, task->p, task->q, slopes);
    return nr_evaluator_value(task->context, evaluator, task->p, task->q, &slopes->estimate);
}

/* A plan needs its number, so a run that was stopped before it had one is given another go. */
void nr_run_term(nr_task *task, int32_t term, nr_settings settings, double seconds,
                 nr_slopes *slopes)
{
    netrel_status status = task->status;
    for (int attempt = 0; attempt < MOST_RUN_ATTEMPTS && task->status == NETREL_OK; attempt++) {
        double allowed = fmax(task->cancelled ? fmin(seconds, hurried_seconds) : seconds, 1e-3);
        nr_allow_run(task, settings, ldexp(allowed, 2 * attempt));
        status = attempt_run(task, &task->terms[term].evaluator, slopes);
        nr_task_note_cancel(task);
        bool timed_out = status == NETREL_ERROR_LIMIT && task->context->run.time_limit > 0 &&
                         nr_elapsed(task->context) >= task->context->run.time_limit;
        if (status != NETREL_ERROR_CANCELLED && !timed_out)
            break;
    }
    nr_task_keep(task, status);
}

static void run_in_common(nr_task *task, int32_t term, nr_habit *habit, nr_slopes *slopes)
{
    nr_settings settings = task->asked;
    settings.method = habit->method;
    settings.samples = habit->samples;
    if (habit->samples > 0)
        settings.rel_error = 0;
    else if (settings.rel_error == 0)
        settings.rel_error = search_rel_error;
    nr_run_term(task, term, settings, task->slice * (habit->samples > 0 ? 3 : 1), slopes);
    if (slopes->estimate.exact || task->status != NETREL_OK)
        return;
    habit->method = (uint64_t)slopes->estimate.method;
    habit->samples = habit->samples > 0 ? habit->samples : slopes->estimate.samples;
}

/* By what factor a run should be longer to be of use. */
static double run_shortfall(const netrel_estimate *estimate)
{
    double useful = useful_rel_error * fmin(estimate->reliability, estimate->unreliability);
    return estimate->exact ? 0 : pow(estimate->std_error / useful, 2);
}

/* A first run that was too short gets more time, and the search then makes do with fewer. */
static void lengthen_runs(nr_task *task, int32_t term, nr_habit *habit, nr_slopes *slopes)
{
    double longest = longest_run_share * (task->end - task->start) / task->term_count;
    double wanted = fmin(task->slice * run_shortfall(&slopes->estimate), longest);
    if (slopes->estimate.stopped != NETREL_STOP_TIME || wanted < 2 * task->slice ||
        nr_task_is_late(task, 0.5))
        return;
    task->slice = wanted;
    habit->samples = 0;
    run_in_common(task, term, habit, slopes);
}

static void run_for_search(nr_task *task, int32_t term, nr_habit *habit, nr_slopes *slopes)
{
    const netrel_estimate *estimate = &slopes->estimate;
    if (task->terms[term].evaluator.diagram) {
        nr_task_keep(task, attempt_run(task, &task->terms[term].evaluator, slopes));
        return;
    }
    bool first = habit->samples == 0;
    run_in_common(task, term, habit, slopes);
    if (habit->on_trial && run_shortfall(estimate) > 1 &&
        fmin(estimate->high, 1 - estimate->low) < rare_chance) {
        *habit = (nr_habit){NETREL_METHOD_AUTO, task->asked.samples, false};
        run_in_common(task, term, habit, slopes);
    }
    if (first)
        lengthen_runs(task, term, habit, slopes);
    task->margin = fmax(task->margin, 2 * estimate->std_error);
}

static void judge_terms(nr_task *task, nr_plan_choice *choice, bool typical)
{
    nr_load_choice(task, choice);
    task->margin = 0;
    for (int32_t term = 0; term < task->term_count; term++) {
        nr_habit habit = task->terms[term].for_values;
        nr_slopes result = {0};
        run_for_search(task, term, &habit, &result);
        choice->value = nr_join_term(task, term, choice->value, nr_chance_of(&result.estimate));
        if (typical)
            task->terms[term].for_values = habit;
    }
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
    nr_slopes *slopes = outlook->slopes;
    outlook->worst = 0;
    task->margin = 0;
    for (int32_t term = 0; term < task->term_count; term++) {
        run_for_search(task, term, &task->terms[term].for_slopes, &slopes[term]);
        nr_chance chance = nr_chance_of(&slopes[term].estimate);
        outlook->value = nr_join_term(task, term, outlook->value, chance);
        if (nr_rise(nr_chance_of(&slopes[outlook->worst].estimate), chance) < 0)
            outlook->worst = term;
    }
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
