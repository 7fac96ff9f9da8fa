/* Values a finding for the record: before, after and step by step. Samples come from a seed that
 * the search never used, so a lucky draw that got a plan chosen does not flatter it. */
#include "design/solver.h"

#include "core/random.h"

#include <math.h>
#include <string.h>

static const double report_rel_error = 1e-3;
static const double report_grace_seconds = 0.25; /* for exact steps, however late it is */
static const double ordering_work = 1e8;         /* diagram nodes to visit for their order */

typedef struct plan_report {
    nr_solver *solver;
    nr_task *task;
    netrel_plan *plan;
    const nr_ranked *order; /* the slots, by step */
    nr_settings fresh;
    double seconds; /* for each of before, after and the steps */
} plan_report;

/* By turn, with the removals last. */
static int32_t list_steps(nr_solver *solver, nr_ranked *order)
{
    const nr_plan_choice *choice = &solver->finding.choice;
    int32_t count = 0;
    for (int32_t slot = 0; slot < solver->task.slots; slot++)
        if (choice->fate[slot] != NR_PLAIN)
            order[count++] =
                (nr_ranked){choice->fate[slot] == NR_RAISED, -choice->turn[slot], slot};
    nr_sort_ranked(order, count);
    return count;
}

/* Puts first what gains most for its cost: the order in which to do the work. */
static void order_by_merit(nr_solver *solver, nr_ranked *order, int32_t count)
{
    nr_task *task = &solver->task;
    nr_plan_choice *done = &solver->spare;
    nr_choice_clear(task, done);
    for (int32_t first = 0; first + 1 < count && !nr_task_is_late(task, 1.05); first++) {
        nr_weigh(task, done, &solver->search.outlook);
        for (int32_t i = first; i < count; i++) {
            int32_t slot = order[i].slot;
            double rise = nr_fate_rise(task, done, slot, NR_RAISED);
            double gain = nr_value_gain(task, &solver->search.outlook, slot, rise);
            order[i] = nr_rank_by_cost(slot, gain, task->cost[slot]);
        }
        nr_sort_ranked(order + first, count - first);
        nr_choice_set(done, order[first].slot, NR_RAISED);
    }
}

/* The mean's error is at most the mean of the errors, however the terms are correlated. */
static netrel_estimate mean_estimate(const netrel_estimate *terms, int32_t count)
{
    netrel_estimate mean = {.size = sizeof mean};
    for (int32_t i = 0; i < count; i++) {
        mean.reliability += terms[i].reliability / count;
        mean.unreliability += terms[i].unreliability / count;
        mean.std_error += terms[i].std_error / count;
        mean.low += terms[i].low / count;
        mean.high += terms[i].high / count;
        mean.lower_bound += terms[i].lower_bound / count;
        mean.upper_bound += terms[i].upper_bound / count;
    }
    mean.reliability = fmin(mean.reliability, 1);
    return mean;
}

/* Any of the terms may look worst by chance, so their lower ends are moved to hold together. */
static netrel_estimate least_estimate(const netrel_estimate *terms, int32_t count)
{
    double widening = sqrt(1.96 * 1.96 + 2 * log(count)) - 1.96;
    netrel_estimate least = {.size = sizeof least, .reliability = 1};
    for (int32_t i = 0; i < count; i++) {
        if (i == 0 || nr_rise(nr_chance_of(&least), nr_chance_of(&terms[i])) < 0) {
            least.reliability = terms[i].reliability;
            least.unreliability = terms[i].unreliability;
            least.std_error = terms[i].std_error;
        }
        least.lower_bound = fmax(least.lower_bound, terms[i].lower_bound);
        least.upper_bound = fmax(least.upper_bound, terms[i].upper_bound);
        least.low = fmax(least.low, terms[i].low - widening * terms[i].std_error);
        least.high = fmax(least.high, terms[i].high);
    }
    least.low = fmax(least.low, least.lower_bound);
    return least;
}

/* The method and the reason for stopping are those of the least accurate term. */
static netrel_estimate join_estimates(const nr_task *task, const netrel_estimate *terms)
{
    int32_t count = task->term_count, roughest = 0;
    netrel_estimate value = (nr_task_is_mean(task) ? mean_estimate : least_estimate)(terms, count);
    for (int32_t i = 0; i < count; i++) {
        roughest = terms[i].std_error > terms[roughest].std_error ? i : roughest;
        value.samples += terms[i].samples;
    }
    value.exact = terms[roughest].exact;
    value.method = terms[roughest].method;
    value.stopped = terms[roughest].stopped;
    value.std_error = value.std_error > 0 ? value.std_error : terms[roughest].std_error;
    return value;
}

static void estimate_choice(plan_report *report, const nr_plan_choice *choice,
                            netrel_estimate *estimates)
{
    nr_task *task = report->task;
    nr_load_choice(task, choice);
    for (int32_t term = 0; term < task->term_count; term++) {
        nr_slopes result = {0};
        nr_settings settings = report->fresh;
        if (task->terms[term].for_values.on_trial)
            settings.method = NETREL_METHOD_CRUDE;
        nr_run_term(task, term, settings, report->seconds / task->term_count, &result);
        estimates[1 + term] = result.estimate;
    }
    estimates[0] = join_estimates(task, estimates + 1);
}

/* Joins one term into the values after 0, 1, 2... steps. All its runs are as long as the first. */
static void value_steps_of_term(plan_report *report, int32_t term, double due, nr_chance *values)
{
    nr_task *task = report->task;
    const netrel_plan *plan = report->plan;
    double seconds = report->seconds / task->term_count / (plan->count + 1);
    nr_settings settings = report->fresh;
    settings.method = task->terms[term].for_values.method;
    nr_load_choice(task, &report->solver->plain);
    for (int32_t done = 0; done <= plan->count; done++) {
        nr_slopes result = {.estimate = {.reliability = NAN, .unreliability = NAN}};
        if (done > 0) {
            task->p[report->order[done - 1].slot] = plan->chances[done - 1].p;
            task->q[report->order[done - 1].slot] = plan->chances[done - 1].q;
        }
        if (nr_elapsed(task->context) < due)
            nr_run_term(task, term, settings, done > 0 ? 3 * seconds : seconds, &result);
        if (done == 0 && result.estimate.samples > 0) {
            settings.samples = result.estimate.samples;
            settings.rel_error = 0;
        }
        nr_chance own = nr_chance_of(&result.estimate);
        values[done] = isnan(own.p) ? own : nr_join_term(task, term, values[done], own);
    }
}

/* For steps that there was no time to sample, the plain network's gradient stands in. */
static void guess_missing_gains(const plan_report *report)
{
    const nr_solver *solver = report->solver;
    for (int32_t i = 0; i < report->plan->count && solver->surveyed; i++) {
        int32_t slot = report->order[i].slot;
        double rise =
            nr_fate_rise(report->task, &solver->plain, slot, solver->finding.choice.fate[slot]);
        if (isnan(report->plan->steps[i].gain))
            report->plan->steps[i].gain =
                nr_term_gain(report->task, &solver->base, solver->base.worst, slot, rise);
    }
}

/* Stretches roughly sampled gains so that they lead from the value before to the value after. */
static void reconcile_steps(netrel_plan *plan)
{
    double missing = nr_rise(nr_chance_of(plan->before), nr_chance_of(plan->after)), size = 0;
    for (int32_t i = 0; i < plan->count; i++) {
        missing -= plan->steps[i].gain;
        size += fabs(plan->steps[i].gain);
    }
    if (!(size > 0))
        return;
    nr_chance value = nr_chance_of(plan->after);
    for (int32_t i = plan->count - 1; i >= 0; i--) {
        netrel_plan_step *step = &plan->steps[i];
        step->gain += missing * fabs(step->gain) / size;
        step->reliability = fmin(fmax(value.p, 0), 1);
        step->unreliability = fmin(fmax(value.q, 0), 1);
        value = (nr_chance){value.p - step->gain, value.q + step->gain};
    }
}

static netrel_status value_steps(plan_report *report)
{
    nr_task *task = report->task;
    netrel_plan *plan = report->plan;
    nr_chance *values = NR_NEW(&task->pool, nr_chance, plan->count + 1);
    NR_TRY(nr_pool_check(task->context, &task->pool));
    double due = fmax(task->cancelled ? 0 : report->solver->finish,
                      nr_elapsed(task->context) + (task->exact ? report_grace_seconds : 0));
    for (int32_t term = 0; term < task->term_count; term++)
        value_steps_of_term(report, term, due, values);
    for (int32_t i = 0; i < plan->count; i++) {
        plan->steps[i].gain = nr_rise(values[i], values[i + 1]);
        plan->steps[i].reliability = values[i + 1].p;
        plan->steps[i].unreliability = values[i + 1].q;
    }
    nr_drop(&task->pool, values);
    if (!task->exact) {
        guess_missing_gains(report);
        reconcile_steps(plan);
    }
    return task->status;
}

static netrel_status record_steps(plan_report *report)
{
    const nr_task *task = report->task;
    netrel_plan *plan = report->plan;
    plan->steps = NR_NEW(&plan->pool, netrel_plan_step, plan->count);
    plan->chances = NR_NEW(&plan->pool, nr_chance, plan->count);
    plan->before = NR_NEW(&plan->pool, netrel_estimate, task->term_count + 1);
    plan->after = NR_NEW(&plan->pool, netrel_estimate, task->term_count + 1);
    NR_TRY(nr_pool_check(task->context, &plan->pool));
    for (int32_t i = 0; i < plan->count; i++) {
        int32_t slot = report->order[i].slot, component = task->model->component[slot];
        nr_fate fate = report->solver->finding.choice.fate[slot];
        plan->chances[i] = nr_fate_chance(task, slot, fate);
        plan->steps[i] = (netrel_plan_step){
            .size = sizeof(netrel_plan_step),
            .component = component,
            .action = fate == NR_RAISED ? NETREL_ACTION_REINFORCE : NETREL_ACTION_REMOVE,
            .cost = fate == NR_RAISED ? task->design->offers[component].cost : 0};
    }
    return NETREL_OK;
}

static nr_settings fresh_settings(const nr_task *task)
{
    nr_settings settings = task->asked;
    nr_random random = nr_random_stream(settings.seed, "plan report", 0);
    settings.seed = nr_random_bits(&random);
    if (settings.samples == 0 && settings.rel_error == 0)
        settings.rel_error = report_rel_error;
    return settings;
}

netrel_status nr_report_finding(nr_solver *solver, const netrel_plan *earlier, netrel_plan *plan)
{
    nr_task *task = &solver->task;
    const nr_finding *finding = &solver->finding;
    nr_ranked *order = solver->search.moves;
    plan->count = list_steps(solver, order);
    int32_t raised = plan->count - finding->choice.removed;
    if (!finding->in_order && task->exact &&
        raised * (task->diagram_nodes + task->slots) <= ordering_work)
        order_by_merit(solver, order, raised);
    double seconds = fmax(solver->finish - nr_elapsed(task->context), 0) / 3.3;
    plan_report report = {solver, task, plan, order, fresh_settings(task), seconds};
    NR_TRY(record_steps(&report));
    size_t bytes = ((size_t)task->term_count + 1) * sizeof *plan->before;
    if (earlier)
        memcpy(plan->before, earlier->before, bytes);
    else
        estimate_choice(&report, &solver->plain, plan->before);
    if (plan->count == 0) {
        memcpy(plan->after, plan->before, bytes);
        return task->status;
    }
    estimate_choice(&report, &finding->choice, plan->after);
    return value_steps(&report);
}
