/* A plan's steps and its estimates: before, after and step by step. They use a seed that the search
 * never used, so that selecting the plan does not bias them. */
#include "design/solver.h"

#include "core/random.h"

#include <math.h>
#include <string.h>

static const double report_grace_seconds = 0.25; /* for exact steps, even past the deadline */
static const double ordering_work = 1e8;         /* diagram nodes to visit for their order */

static const double reported_error = 0.002; /* relative, for a plan from batches */

typedef struct plan_report {
    nr_solver *solver;
    nr_task *task;
    netrel_plan *plan;
    const nr_ranked *order; /* the slots, by step */
    nr_budget fresh;
    double seconds; /* for each of before, after and the steps */
} plan_report;

/* In the order of selection, with the removals last. */
static int32_t list_steps(nr_solver *solver, nr_ranked *order)
{
    const nr_selection *selection = &solver->incumbent.selection;
    int32_t count = 0;
    for (int32_t slot = 0; slot < solver->task.slots; slot++)
        if (selection->action[slot] != NR_KEEP)
            order[count++] =
                (nr_ranked){selection->action[slot] == NR_REINFORCE, -selection->order[slot], slot};
    nr_sort_ranked(order, count);
    return count;
}

/* Puts first what gains most for its cost: the order in which to do the work. */
static void order_by_merit(nr_solver *solver, nr_ranked *order, int32_t count)
{
    nr_task *task = &solver->task;
    nr_selection *done = &solver->spare;
    nr_selection_clear(task, done);
    for (int32_t first = 0; first + 1 < count && !nr_task_is_late(task, 1.05); first++) {
        nr_find_sensitivity(task, done, &solver->search.sensitivity);
        for (int32_t i = first; i < count; i++) {
            int32_t slot = order[i].slot;
            double rise = nr_action_rise(task, done, slot, NR_REINFORCE);
            double gain = nr_value_gain(task, &solver->search.sensitivity, slot, rise);
            order[i] = nr_rank_by_cost(slot, gain, task->cost[slot]);
        }
        nr_sort_ranked(order + first, count - first);
        nr_selection_set(done, order[first].slot, NR_REINFORCE);
    }
}

static void estimate_selection(plan_report *report, const nr_selection *selection,
                               netrel_estimate *estimates)
{
    nr_task *task = report->task;
    nr_load_selection(task, selection);
    for (int32_t term = 0; term < task->term_count; term++) {
        nr_gradient result = {0};
        nr_common_numbers own =
            nr_common_numbers_renew(&report->fresh, task->sampling[term].values);
        nr_run_term(task, &report->fresh, term, report->seconds / task->term_count, &own, &result);
        estimates[1 + term] = result.estimate;
    }
    estimates[0] = nr_objective_estimate(task->objective, estimates + 1);
}

/* Joins one term into the values after 0, 1, 2... steps. All its runs are as long as the first. */
static void value_steps_of_term(plan_report *report, int32_t term, double due,
                                nr_partial_value *values)
{
    nr_task *task = report->task;
    const netrel_plan *plan = report->plan;
    double seconds = report->seconds / task->term_count / (plan->count + 1);
    nr_common_numbers common = nr_common_numbers_renew(&report->fresh, task->sampling[term].values);
    nr_load_selection(task, &report->solver->baseline);
    for (int32_t done = 0; done <= plan->count; done++) {
        nr_gradient result = {.estimate = {.reliability = NAN, .unreliability = NAN}};
        if (done > 0) {
            task->p[report->order[done - 1].slot] = plan->chances[done - 1].p;
            task->q[report->order[done - 1].slot] = plan->chances[done - 1].q;
        }
        if (nr_elapsed(task->run) < due)
            nr_run_term(task, &report->fresh, term, seconds, &common, &result);
        nr_chance own = nr_chance_of(&result.estimate);
        if (isnan(own.p))
            values[done].value = own;
        else
            nr_objective_add(task->objective, term, own, &values[done]);
    }
}

/* For steps that were not sampled, a gradient stands in: that by which a batch bought them, or else
 * that of the unchanged network. */
static void guess_missing_gains(const plan_report *report)
{
    const nr_solver *solver = report->solver;
    for (int32_t i = 0; i < report->plan->count && solver->has_base; i++) {
        int32_t slot = report->order[i].slot;
        if (solver->in_batches && solver->search.bought_for[slot] > 0)
            report->plan->steps[i].gain = solver->search.bought_for[slot];
        double rise = nr_action_rise(report->task, &solver->baseline, slot,
                                     solver->incumbent.selection.action[slot]);
        if (isnan(report->plan->steps[i].gain))
            report->plan->steps[i].gain =
                nr_term_gain(report->task, &solver->base, solver->base.worst, slot, rise);
    }
}

/* Adjusts the sampled gains in proportion, so that they sum to the change from before to after. */
static void reconcile_steps(netrel_plan *plan)
{
    double missing = nr_rise(nr_chance_of(plan->before), nr_chance_of(plan->after)), size = 0;
    for (int32_t i = 0; i < plan->count; i++) {
        missing -= plan->steps[i].gain;
        size += fabs(plan->steps[i].gain);
    }
    if (!(size > 0))
        return;
    /* Where the change is lost in the noise of its two ends, the gains are the better guide. */
    double noise = hypot(plan->before->std_error, plan->after->std_error);
    missing = fabs(missing) > size / 2 && fabs(missing) < 3 * noise ? 0 : missing;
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
    nr_partial_value *values = NR_NEW(task->pool, nr_partial_value, plan->count + 1);
    NR_TRY(nr_pool_check(task->context, task->pool));
    double due = fmax(nr_is_cancelled(task->run) ? 0 : report->solver->finish,
                      nr_elapsed(task->run) + (task->exact ? report_grace_seconds : 0));
    due = report->solver->in_batches ? 0 : due - task->last_run;
    for (int32_t term = 0; term < task->term_count; term++)
        value_steps_of_term(report, term, due, values);
    for (int32_t i = 0; i < plan->count; i++) {
        plan->steps[i].gain = nr_rise(values[i].value, values[i + 1].value);
        plan->steps[i].reliability = values[i + 1].value.p;
        plan->steps[i].unreliability = values[i + 1].value.q;
    }
    nr_drop(task->pool, values);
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
    if (task->model->scenarios)
        plan->floors = NR_NEW(&plan->pool, nr_chance, plan->count);
    plan->before = NR_NEW(&plan->pool, netrel_estimate, task->term_count + 1);
    plan->after = NR_NEW(&plan->pool, netrel_estimate, task->term_count + 1);
    NR_TRY(nr_pool_check(task->context, &plan->pool));
    for (int32_t i = 0; i < plan->count; i++) {
        int32_t slot = report->order[i].slot, component = task->model->component[slot];
        nr_action action = report->solver->incumbent.selection.action[slot];
        plan->chances[i] = nr_action_chance(task, slot, action);
        if (plan->floors && task->model->scenarios)
            plan->floors[i] = task->model->scenarios->floors[slot];
        plan->steps[i] = (netrel_plan_step){
            .size = sizeof(netrel_plan_step),
            .component = component,
            .action = action == NR_REINFORCE ? NETREL_ACTION_REINFORCE : NETREL_ACTION_REMOVE,
            .cost = action == NR_REINFORCE ? task->design->candidates[component].cost : 0};
    }
    return NETREL_OK;
}

static void copy_base_estimates(const nr_solver *solver, netrel_estimate *estimates)
{
    for (int32_t term = 0; term < solver->task.term_count; term++)
        estimates[1 + term] = solver->base.gradients[term].estimate;
    estimates[0] = nr_objective_estimate(solver->task.objective, estimates + 1);
}

static bool has_same_steps(const netrel_plan *one, const netrel_plan *other)
{
    bool same = one->count == other->count;
    for (int32_t i = 0; same && i < one->count; i++)
        same = one->steps[i].component == other->steps[i].component &&
               one->steps[i].action == other->steps[i].action;
    return same;
}

netrel_status nr_fill_plan(nr_solver *solver, const netrel_plan *earlier, netrel_plan *plan)
{
    nr_task *task = &solver->task;
    const nr_incumbent *incumbent = &solver->incumbent;
    nr_ranked *order = solver->search.moves;
    plan->count = list_steps(solver, order);
    int32_t reinforced = plan->count - incumbent->selection.removed;
    if (!incumbent->in_order && task->exact &&
        reinforced * (task->steps + task->slots) <= ordering_work)
        order_by_merit(solver, order, reinforced);
    /* With no time to spare, the search's own estimate of the unchanged network serves. */
    double left = fmax(solver->finish - nr_elapsed(task->run), 0);
    bool hurried = !task->exact && solver->has_base &&
                   (nr_is_cancelled(task->run) || left < 4 * task->last_run);
    double seconds = left / (1.1 + (!earlier && !hurried) + 1.2 * !solver->in_batches);
    plan_report report = {solver, task, plan, order, *task->run, seconds};
    nr_random random = nr_random_stream(task->run->seed, "plan report", 0);
    report.fresh.seed = nr_random_bits(&random);
    task->run_error = solver->in_batches ? reported_error : 0;
    NR_TRY(record_steps(&report));
    size_t bytes = ((size_t)task->term_count + 1) * sizeof *plan->before;
    if (earlier)
        memcpy(plan->before, earlier->before, bytes);
    else if (hurried)
        copy_base_estimates(solver, plan->before);
    else
        estimate_selection(&report, &solver->baseline, plan->before);
    if (plan->count == 0) {
        memcpy(plan->after, plan->before, bytes);
        return task->status;
    }
    if (!task->exact && earlier && has_same_steps(earlier, plan))
        memcpy(plan->after, earlier->after, bytes);
    else
        estimate_selection(&report, &incumbent->selection, plan->after);
    return value_steps(&report);
}
