/* Computing plans, and reading them. */
#include "design/solver.h"

#include "core/number.h"
#include "design/segment_design.h"

#include <inttypes.h>
#include <math.h>

/* One call's goal and amounts. */
typedef struct plan_request {
    int32_t goal;
    const double *amounts;
    int32_t count;
} plan_request;

static nr_chance target_of(int32_t goal, double amount)
{
    return goal == NETREL_GOAL_RELIABILITY ? (nr_chance){amount, nr_complement(amount)}
                                           : (nr_chance){nr_complement(amount), amount};
}

static netrel_status check_request(netrel_context *context, plan_request request)
{
    if (request.goal < NETREL_GOAL_BUDGET || request.goal > NETREL_GOAL_UNRELIABILITY)
        return nr_fail(context, NETREL_ERROR_ARGUMENT, "there is no goal %" PRId32, request.goal);
    for (int32_t i = 0; i < request.count; i++) {
        double amount = request.amounts[i];
        if (request.goal != NETREL_GOAL_BUDGET && !(amount >= 0 && amount <= 1))
            return nr_fail(context, NETREL_ERROR_ARGUMENT,
                           "the target is %s; a probability lies between 0 and 1", NR_REAL(amount));
        if (!(amount >= 0))
            return nr_fail(context, NETREL_ERROR_ARGUMENT,
                           "the budget is %s; it must be a number that is not negative",
                           NR_REAL(amount));
        if (i > 0 && amount < request.amounts[i - 1])
            return nr_fail(context, NETREL_ERROR_ARGUMENT,
                           "the budgets must ascend, but %s follows %s", NR_REAL(amount),
                           NR_REAL(request.amounts[i - 1]));
    }
    return NETREL_OK;
}

static void summarize_plan(const nr_solver *solver, int32_t goal, double amount, netrel_plan *plan)
{
    netrel_plan_summary *summary = &plan->summary;
    nr_chance after = nr_chance_of(plan->after);
    const nr_task *task = &solver->task;
    const nr_incumbent *incumbent = &solver->incumbent;
    bool meets = incumbent->optimal || nr_rise(after, incumbent->bound) < 0;
    nr_chance bound = meets && !isnan(incumbent->bound.p) ? after : incumbent->bound;
    bool cut_short = nr_is_cancelled(task->run) && !incumbent->optimal;
    *summary = (netrel_plan_summary){
        .size = sizeof(netrel_plan_summary),
        .cost = nr_cost_of_units(task->unit, nr_selection_cost(task, &incumbent->selection)),
        .bound_reliability = bound.p,
        .bound_unreliability = bound.q,
        .bound_cost = nr_cost_of_units(task->unit, incumbent->bound_cost),
        .optimal = incumbent->optimal,
        .reached = 1,
        .stopped = cut_short ? NETREL_STOP_CANCELLED : task->stopped};
    if (goal == NETREL_GOAL_BUDGET) {
        summary->cost = fmin(summary->cost, fabs(amount)); /* it differs by rounding at most */
        return;
    }
    nr_chance least = plan->after->exact
                          ? after
                          : (nr_chance){nr_quantity_of(plan->after, true).low, plan->after->high};
    summary->reached = nr_passes((nr_cutoff){target_of(goal, amount), true}, least);
    /* The final estimate uses new samples; if it contradicts the search, optimality is unproven. */
    if (!solver->task.exact && summary->reached == isnan(summary->bound_cost))
        summary->optimal = 0;
}

static void warn_of_samples(const nr_solver *solver, int32_t goal, double amount,
                            const netrel_plan *plan)
{
    const nr_task *task = &solver->task;
    const nr_sensitivity *used = solver->has_base ? &solver->base : &solver->search.sensitivity;
    bool by_target = goal != NETREL_GOAL_BUDGET, missed = by_target && !plan->summary.reached;
    if (task->exact || plan->summary.optimal)
        return;
    if (!nr_has_enough_samples(task, used))
        nr_warn(task->context,
                "there was too little time, or too few samples, to tell the candidates apart");
    else if (!plan->after->exact && plan->before->unreliability == 0)
        nr_warn(task->context, "the samples met no failure, so they could not tell plans apart");
    else if (missed && nr_rise(target_of(goal, amount), nr_chance_of(plan->after)) >= 0)
        nr_warn(task->context, "the estimate meets the target but its interval does not, so it "
                               "does not count as reached; more time or samples may settle it");
    else if (task->unsupported && (missed || !by_target) && plan->after->unreliability > 0)
        nr_warn(task->context, "the samples show no gain from any further candidate, so the plan "
                               "ends here; more time or samples may find some");
    else if (missed && plan->summary.stopped == NETREL_STOP_TIME)
        nr_warn(task->context, "time ran out before the plan reached the target");
}

static netrel_status compute_plan(nr_solver *solver, plan_request request, int32_t index,
                                  netrel_plan **plans)
{
    nr_task *task = &solver->task;
    double amount = request.amounts[index];
    bool by_budget = request.goal == NETREL_GOAL_BUDGET;
    double budget = by_budget ? nr_budget_in_units(task->unit, amount) : INFINITY;
    nr_solver_schedule(solver, request.count - index, budget);
    NR_TRY(by_budget ? nr_solve_budget(solver, budget, index > 0)
                     : nr_solve_target(solver, target_of(request.goal, amount)));
    netrel_plan *plan = plans[index] = nr_handle_new(task->context, sizeof *plan);
    if (!plan)
        return nr_out_of_memory(task->context);
    plan->shape = nr_shape_hash(task->design->graph);
    plan->pair_count = task->design->pair_count;
    NR_TRY(nr_fill_plan(solver, index > 0 ? plans[index - 1] : NULL, plan));
    summarize_plan(solver, request.goal, amount, plan);
    warn_of_samples(solver, request.goal, amount, plan);
    return task->design->removals > 0 ? nr_warn_of_islands(task->context, task->design->graph, plan)
                                      : NETREL_OK;
}

static netrel_status compute_plans(netrel_context *context, const netrel_design *design,
                                   plan_request request, netrel_plan **plans)
{
    NR_TRY(check_request(context, request));
    NR_SCRATCH_POOL pool = nr_pool_make(context);
    nr_solver solver;
    nr_segment_design restated = {0};
    const nr_budget *budget = nr_begin(context);
    bool has_devices = design->graph->devices != NULL;
    if (has_devices)
        NR_TRY(nr_segment_design_build(budget, &pool, design, &restated));
    NR_TRY(nr_solver_init(budget, &pool, has_devices ? &restated.design : design, &solver));
    netrel_plan **made = NR_NEW(&pool, netrel_plan *, request.count);
    NR_TRY(nr_pool_check(context, &pool));
    netrel_status status = NETREL_OK;
    for (int32_t i = 0; i < request.count && status == NETREL_OK; i++)
        status = compute_plan(&solver, request, i, made);
    for (int32_t i = 0; has_devices && i < request.count && status == NETREL_OK; i++)
        nr_segment_plan_restore(&restated, design->graph, made[i]);
    for (int32_t i = 0; i < request.count; i++)
        (void)NR_DELIVER(status, made[i], &plans[i], netrel_plan_free);
    return status;
}

netrel_status netrel_plan_compute(netrel_context *context, const netrel_design *design,
                                  int32_t goal, double amount, netrel_plan **plan)
{
    NR_NEED(context, design && plan);
    return compute_plans(context, design, (plan_request){goal, &amount, 1}, plan);
}

netrel_status netrel_plan_compute_curve(netrel_context *context, const netrel_design *design,
                                        const double *budgets, int32_t length, netrel_plan **plans)
{
    NR_NEED(context, design && budgets && plans);
    NR_TRY(nr_check_input(context, "budgets", budgets, length, length));
    return compute_plans(context, design, (plan_request){NETREL_GOAL_BUDGET, budgets, length},
                         plans);
}

void netrel_plan_free(netrel_plan *plan)
{
    nr_handle_free(plan);
}

int32_t netrel_plan_count(const netrel_plan *plan)
{
    return plan ? plan->count : 0;
}

netrel_status netrel_plan_get_step(netrel_context *context, const netrel_plan *plan, int32_t index,
                                   netrel_plan_step *step)
{
    NR_NEED(context, plan && step);
    if (index < 0 || index >= plan->count)
        return nr_fail(context, NETREL_ERROR_ARGUMENT,
                       "step index %" PRId32 " is out of range: the plan has %" PRId32 " steps",
                       index, plan->count);
    NR_TRY(NR_CHECK_SIZE(context, step, netrel_plan_step));
    nr_export_sized(&plan->steps[index], sizeof *step, 1, step);
    return NETREL_OK;
}

netrel_status netrel_plan_get_summary(netrel_context *context, const netrel_plan *plan,
                                      netrel_plan_summary *summary)
{
    NR_NEED(context, plan && summary);
    NR_TRY(NR_CHECK_SIZE(context, summary, netrel_plan_summary));
    nr_export_sized(&plan->summary, sizeof *summary, 1, summary);
    return NETREL_OK;
}

netrel_status netrel_plan_get_estimates(netrel_context *context, const netrel_plan *plan,
                                        int32_t pair, netrel_estimate *before,
                                        netrel_estimate *after)
{
    NR_NEED(context, plan);
    NR_TRY(nr_estimate_check(context, before));
    NR_TRY(nr_estimate_check(context, after));
    if (pair < -1 || pair >= plan->pair_count)
        return nr_fail(context, NETREL_ERROR_ARGUMENT,
                       "pair index %" PRId32 " is out of range: the design has %" PRId32 " pairs",
                       pair, plan->pair_count);
    nr_estimate_export(&plan->before[pair + 1], before);
    nr_estimate_export(&plan->after[pair + 1], after);
    return NETREL_OK;
}
