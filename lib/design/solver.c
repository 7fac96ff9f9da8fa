/* The strategies: a heuristic alone, or followed by exchanges and by branch and bound. */
#include "design/solver.h"

#include <inttypes.h>
#include <math.h>

/* Fractions of a plan's time for the search; the rest is for valuing its steps. */
static const double exact_search_fraction = 0.92, sampled_search_fraction = 0.7;

/* The fraction of the search's time for exchanges, where branch and bound follows. For service that
 * seldom needs many steps, since few candidates help the same consumers. */
static const double exchange_fraction = 0.4, service_exchange_fraction = 0.1;

/* A gap between costs that is not worth halving, as each half is nearly as hard as the whole. */
static const double narrow_cost_gap = 0.08;

/* Fractions of the search's time for one sampled run: the most that a short one is lengthened to,
 * and for batches the usual. The batches themselves leave time for the run of the bound. */
static const double longest_run_fraction = 0.1, batch_run_fraction = 0.2,
                    longest_batch_run_fraction = 0.6;
static const double sampled_moves_fraction = 0.85;

/* Batches differ too much to gain from common random numbers. Their runs aim at this relative
 * error, and that of the bound at a finer one, as it adds up some five standard errors. */
static const double batch_error = 0.02, bound_error = 0.004;

enum { MOST_ROOT_PROBES = 16, LEAST_TIMED_STEPS = 4, MOST_TIMED_STEPS = 24 };

static netrel_status init_greedy_options(nr_task *task, nr_greedy_options *options)
{
    int32_t strategy = task->design->strategy;
    bool knapsack = strategy == NETREL_STRATEGY_BEST || strategy == NETREL_STRATEGY_KNAPSACK;
    double *scores = NULL;
    if (strategy == NETREL_STRATEGY_SPECTRUM)
        NR_TRY(nr_rank_by_spectrum(task, &scores));
    *options = (nr_greedy_options){knapsack, knapsack, task->design->step, -1, scores};
    return NETREL_OK;
}

netrel_status nr_solver_init(const nr_budget *run, nr_pool *pool, const netrel_design *design,
                             nr_solver *solver)
{
    nr_task *task = &solver->task;
    nr_search *search = &solver->search;
    *solver = (nr_solver){.root = {.selection = &solver->baseline, .sensitivity = &solver->base}};
    NR_TRY(nr_task_init(run, pool, design, task));
    solver->baseline = nr_selection_make(pool, task->slots);
    solver->spare = nr_selection_make(pool, task->slots);
    solver->incumbent.selection = nr_selection_make(pool, task->slots);
    solver->root.open = NR_RAW(pool, int32_t, task->slots);
    *search = (nr_search){.task = task, .trial = nr_selection_make(pool, task->slots)};
    search->ranking = NR_RAW(pool, nr_ranked, task->slots);
    search->moves = NR_RAW(pool, nr_ranked, task->slots);
    NR_TRY(nr_sensitivity_init(task, &search->sensitivity));
    NR_TRY(nr_sensitivity_init(task, &search->ahead));
    NR_TRY(nr_sensitivity_init(task, &solver->base));
    solver->in_batches = nr_suits_batches(task);
    search->bought_for = NR_NEW(pool, double, solver->in_batches ? task->slots : 0);
    if (!task->exact)
        NR_TRY(nr_partial_bound_init(task, &solver->partial));
    NR_TRY(nr_removal_init(task, &search->removal));
    NR_TRY(nr_bounder_init(task, &solver->bounder));
    return init_greedy_options(task, &solver->options);
}

static double expected_steps(const nr_task *task, double budget)
{
    double total = 0, count = 0;
    for (int32_t slot = 0; slot < task->slots; slot++)
        if (!isnan(task->cost[slot])) {
            total += task->cost[slot];
            count++;
        }
    return (budget < total ? count * budget / total : count) + task->design->removals;
}

void nr_solver_schedule(nr_solver *solver, int32_t plans_left, double budget)
{
    nr_task *task = &solver->task;
    task->start = nr_elapsed(task->run);
    double seconds = fmax(task->limit - task->start, 0) / plans_left;
    double searching = seconds * (task->exact ? exact_search_fraction : sampled_search_fraction);
    double steps = fmin(fmax(expected_steps(task, budget), LEAST_TIMED_STEPS), MOST_TIMED_STEPS);
    task->end = task->start + searching;
    task->run_seconds = searching / (2.5 * (steps + LEAST_TIMED_STEPS) * task->term_count);
    task->longest_run = longest_run_fraction * searching / task->term_count;
    if (solver->in_batches) {
        task->run_error = batch_error;
        task->run_seconds = batch_run_fraction * searching / task->term_count;
        task->longest_run = longest_batch_run_fraction * searching / task->term_count;
    }
    task->unsupported = false;
    task->stopped = NETREL_STOP_COMPLETE;
    solver->finish = task->start + seconds;
}

static bool seeks_best(const nr_solver *solver)
{
    return solver->task.design->strategy == NETREL_STRATEGY_BEST;
}

static void list_root(nr_solver *solver, double budget)
{
    solver->root.budget = budget;
    nr_list_open(&solver->task, NULL, &solver->root);
}

/* Reinforces whatever fits the budget on its own. */
static void reinforce_everything(nr_solver *solver, double budget, nr_selection *selection)
{
    list_root(solver, budget);
    nr_selection_clear(&solver->task, selection);
    for (int32_t i = 0; i < solver->root.count; i++)
        nr_selection_set(selection, solver->root.open[i], NR_REINFORCE);
}

static void find_base(nr_solver *solver)
{
    if (!solver->has_base)
        nr_find_sensitivity(&solver->task, &solver->baseline, &solver->base);
    solver->has_base = true;
}

static nr_chance root_bound(nr_solver *solver, double budget, nr_cutoff cutoff)
{
    find_base(solver);
    list_root(solver, budget);
    solver->bounder.tries = solver->bounder.wins = solver->bounder.calls = 0;
    return nr_lower_chance(
        nr_bound(&solver->bounder, &solver->root, cutoff),
        nr_partial_bound_at(&solver->bounder, &solver->partial, solver->root, cutoff));
}

/* `near` is a sensitivity close to the incumbent, or NULL. */
static void set_partial_bound(nr_solver *solver, const nr_sensitivity *near)
{
    nr_task *task = &solver->task;
    if (task->exact || task->design->removals > 0 || nr_task_would_be_late(task, 1.15))
        return;
    if (!near) {
        nr_load_selection(task, &solver->incumbent.selection);
        nr_loaded_sensitivity(task, &solver->search.sensitivity);
    }
    if (solver->in_batches) {
        task->run_error = bound_error;
        task->run_seconds =
            fmax(task->run_seconds,
                 fmin(task->end - nr_elapsed(task->run), task->longest_run) / task->term_count);
    }
    nr_partial_bound_set(task, &solver->incumbent.selection,
                         near ? near : &solver->search.sensitivity, &solver->partial);
}

/* Without a diagram, the value with everything reinforced stands in for the diagram's bound. */
static nr_chance sampled_bound(nr_solver *solver, double budget, const nr_sensitivity *near)
{
    nr_task *task = &solver->task;
    if (!solver->has_base && nr_task_would_be_late(task, 1.15))
        return (nr_chance){1, 0};
    set_partial_bound(solver, near);
    nr_chance by_gradient = root_bound(solver, budget, (nr_cutoff){{0, 1}, true});
    if (nr_task_would_be_late(task, 1.15))
        return by_gradient;
    reinforce_everything(solver, budget, &solver->spare);
    nr_find_value(task, &solver->spare, false);
    nr_chance top = solver->spare.value;
    return nr_lower_chance(
        by_gradient, (nr_chance){fmin(top.p + task->margin, 1), fmax(top.q - task->margin, 0)});
}

/* Completes a selection by the design's heuristic; false if the removals do not work out. */
static bool run_heuristic(nr_solver *solver, nr_selection *selection, nr_goal goal)
{
    nr_reinforce(&solver->search, selection, goal, solver->options);
    bool feasible = nr_remove_greedily(&solver->search, selection, solver->options);
    if (feasible && selection->removed > 0)
        nr_reinforce(&solver->search, selection, goal, solver->options);
    if (solver->task.exact || goal.target || isinf(goal.budget) ||
        !nr_task_would_be_late(&solver->task, 1.15))
        nr_find_value(&solver->task, selection, !isinf(goal.budget) || goal.target);
    return feasible;
}

/* Samples cannot tell a small gain from none, unless the network never works. */
static void drop_idle_steps(nr_solver *solver, const nr_chance *target)
{
    if (solver->task.exact ||
        (solver->incumbent.selection.value.p == 0 && !nr_task_would_be_late(&solver->task, 1)))
        nr_drop_idle(&solver->search, &solver->incumbent.selection, target);
}

static double fraction_for_exchanges(const nr_task *task)
{
    if (!task->exact)
        return 1;
    return task->model->rule == NR_SERVICE ? service_exchange_fraction : exchange_fraction;
}

static void improve_by_exchanges(nr_solver *solver, nr_selection *selection, nr_goal goal)
{
    nr_task *task = &solver->task;
    nr_exchange(&solver->search, selection, goal, fraction_for_exchanges(task));
    if (nr_task_is_late(task, 1))
        task->stopped = NETREL_STOP_TIME;
}

/* Improves the incumbent within a budget; gives whether it is then feasible. */
static bool seek_best_value(nr_solver *solver, double budget, bool feasible)
{
    nr_incumbent *incumbent = &solver->incumbent;
    nr_selection *selection = &incumbent->selection;
    if (feasible)
        improve_by_exchanges(solver, selection, (nr_goal){budget, NULL});
    if (!solver->task.exact)
        return feasible;
    nr_tree_result result =
        nr_branch_and_bound(&solver->search, &solver->bounder, budget,
                            (nr_cutoff){selection->value, false}, !feasible, selection);
    incumbent->bound =
        result.complete ? selection->value : nr_lower_chance(incumbent->bound, result.bound);
    return feasible || result.found;
}

static netrel_status refuse_removals(nr_task *task)
{
    NR_TRY(task->status);
    return nr_fail(task->context, NETREL_ERROR_ARGUMENT,
                   "found no way to remove %" PRId32 " %ss that leaves no node without a link",
                   task->design->removals, nr_kind_word(task->design->removal_kind));
}

/* Leaves all that fits on its own in the spare selection. */
static bool everything_fits(nr_solver *solver, double budget)
{
    reinforce_everything(solver, budget, &solver->spare);
    return nr_fits(nr_selection_cost(&solver->task, &solver->spare), budget);
}

/* Runs the heuristic, but keeps a better warm start. Gives whether the incumbent is feasible. */
static bool start_budget(nr_solver *solver, double budget, bool warm)
{
    nr_task *task = &solver->task;
    nr_incumbent *incumbent = &solver->incumbent;
    nr_selection *start = &solver->spare;
    bool takes_all = everything_fits(solver, budget) && (seeks_best(solver) || isinf(budget));
    if (!takes_all)
        nr_selection_clear(task, start);
    incumbent->optimal = (takes_all || solver->root.count == 0) && task->design->removals == 0;
    incumbent->in_order = !seeks_best(solver) && !takes_all;
    bool feasible = run_heuristic(solver, start, (nr_goal){budget, NULL});
    warm = warm && seeks_best(solver);
    if (!warm || incumbent->optimal ||
        (feasible && nr_is_better(start->value, incumbent->selection.value)))
        nr_selection_copy(task, start, &incumbent->selection);
    return feasible || warm;
}

static bool meets_its_bound(const nr_solver *solver)
{
    const nr_incumbent *incumbent = &solver->incumbent;
    return incumbent->optimal ||
           (solver->task.exact && !nr_is_better(incumbent->bound, incumbent->selection.value));
}

/* Goes on from the incumbent, which is empty or a plan for a smaller budget. Gives a sensitivity
 * close to the result, or NULL. */
static const nr_sensitivity *run_batches(nr_solver *solver, nr_goal goal)
{
    nr_task *task = &solver->task;
    nr_selection *selection = &solver->incumbent.selection;
    bool first = !solver->has_base;
    find_base(solver);
    solver->incumbent.optimal = false;
    solver->incumbent.in_order = true;
    if (!first && nr_task_would_be_late(task, 1)) {
        task->stopped = NETREL_STOP_TIME;
        return NULL;
    }
    const nr_sensitivity *near = nr_search_in_batches(
        &solver->search, selection, first ? &solver->base : NULL, goal, sampled_moves_fraction);
    if (selection->changes > 0 || selection->value.p > 0 || nr_task_would_be_late(task, 1))
        return near;
    /* The network never works, and no candidate helps alone: the heuristic can combine them. */
    nr_reinforce(&solver->search, selection, goal, solver->options);
    return NULL;
}

static netrel_status solve_budget_in_batches(nr_solver *solver, double budget)
{
    const nr_sensitivity *near = run_batches(solver, (nr_goal){budget, NULL});
    solver->incumbent.bound = sampled_bound(solver, budget, near);
    solver->incumbent.bound_cost = NAN;
    return solver->task.status;
}

netrel_status nr_solve_budget(nr_solver *solver, double budget, bool warm)
{
    nr_task *task = &solver->task;
    nr_incumbent *incumbent = &solver->incumbent;
    if (solver->in_batches && !everything_fits(solver, budget))
        return solve_budget_in_batches(solver, budget);
    if (!task->exact && task->design->removals == 0)
        find_base(solver);
    bool feasible = start_budget(solver, budget, warm);
    incumbent->bound_cost = NAN;
    nr_cutoff cutoff = {incumbent->selection.value, false};
    incumbent->bound = task->exact ? root_bound(solver, budget, cutoff) : (nr_chance){1, 0};
    if (seeks_best(solver) && !(feasible && meets_its_bound(solver)))
        feasible = seek_best_value(solver, budget, feasible);
    if (!feasible)
        return refuse_removals(task);
    if (!task->exact && !incumbent->optimal)
        incumbent->bound = sampled_bound(solver, budget, NULL);
    incumbent->optimal = meets_its_bound(solver);
    task->stopped = incumbent->optimal ? NETREL_STOP_COMPLETE : task->stopped;
    drop_idle_steps(solver, NULL);
    return task->status;
}

/* The bisection for the least cost. No budget up to `too_low` reaches the target. */
typedef struct cost_bisection {
    nr_solver *solver;
    nr_task *task;
    nr_selection *selection; /* reaches the target */
    nr_cutoff cutoff;
    double too_low;
} cost_bisection;

static double next_lower_budget(const cost_bisection *costs)
{
    return nr_budget_below(costs->task->unit, nr_selection_cost(costs->task, costs->selection));
}

static double budget_between(const cost_bisection *costs, double ceiling)
{
    double middle = fmax((costs->too_low + ceiling) / 2, 0);
    return costs->task->unit.whole ? ceil(middle) : middle;
}

static void bound_cost_at_root(cost_bisection *costs)
{
    double ceiling = next_lower_budget(costs), budget = ceiling;
    for (int probe = 0; probe < MOST_ROOT_PROBES && costs->too_low < ceiling; probe++) {
        if (nr_passes(costs->cutoff, root_bound(costs->solver, budget, costs->cutoff)))
            ceiling = nr_budget_below(costs->task->unit, budget);
        else
            costs->too_low = budget;
        if (nr_task_is_late(costs->task, costs->task->exact ? 1.04 : 1.2))
            return;
        budget = budget_between(costs, ceiling);
    }
}

static void cheapen_by_exchanges(cost_bisection *costs)
{
    nr_task *task = costs->task;
    nr_selection *trial = &costs->solver->spare;
    while (costs->too_low < next_lower_budget(costs) &&
           !nr_task_is_late(task, fraction_for_exchanges(task))) {
        nr_goal goal = {next_lower_budget(costs), &costs->cutoff.value};
        nr_selection_copy(task, costs->selection, trial);
        if (!nr_restore_feasibility(&costs->solver->search, trial, goal, -1))
            return;
        improve_by_exchanges(costs->solver, trial, goal);
        if (!nr_reaches(task, trial->value, *goal.target))
            return;
        nr_selection_copy(task, trial, costs->selection);
    }
}

/* Bisects the budget, so that the bound on the cost rises even if the proof does not end. */
static void cheapen_by_branching(cost_bisection *costs)
{
    nr_solver *solver = costs->solver;
    while (costs->too_low < next_lower_budget(costs)) {
        double ceiling = next_lower_budget(costs);
        bool narrow = ceiling - costs->too_low <= narrow_cost_gap * ceiling;
        double budget = narrow ? ceiling : budget_between(costs, ceiling);
        nr_tree_result result = nr_branch_and_bound(&solver->search, &solver->bounder, budget,
                                                    costs->cutoff, false, costs->selection);
        if (result.found)
            cheapen_by_exchanges(costs);
        else if (result.complete)
            costs->too_low = budget;
        else
            return;
    }
}

static void conclude_target(const cost_bisection *costs)
{
    nr_task *task = costs->task;
    nr_incumbent *incumbent = &costs->solver->incumbent;
    double cost = nr_selection_cost(task, costs->selection);
    incumbent->optimal = task->exact ? costs->too_low >= next_lower_budget(costs) : cost == 0;
    incumbent->bound = (nr_chance){NAN, NAN};
    incumbent->bound_cost =
        incumbent->optimal ? cost : fmin(nr_cost_above(task->unit, costs->too_low), cost);
}

static cost_bisection start_bisection(nr_solver *solver, nr_chance target)
{
    return (cost_bisection){solver,
                            &solver->task,
                            &solver->incumbent.selection,
                            {target, true},
                            nr_budget_below(solver->task.unit, 0)};
}

/* Gives false if the samples show that the target is out of reach. */
static bool solve_target_in_batches(nr_solver *solver, nr_chance target)
{
    nr_task *task = &solver->task;
    cost_bisection costs = start_bisection(solver, target);
    const nr_sensitivity *near = run_batches(solver, (nr_goal){INFINITY, &target});
    if (nr_rise(target, costs.selection->value) < 0 && !nr_task_would_be_late(task, 1)) {
        reinforce_everything(solver, INFINITY, &solver->spare);
        nr_find_value(task, &solver->spare, false);
        if (nr_rise(solver->spare.value, target) > task->margin)
            return false;
    }
    set_partial_bound(solver, near);
    bound_cost_at_root(&costs);
    conclude_target(&costs);
    return true;
}

static netrel_status solve_reachable(nr_solver *solver, nr_chance target)
{
    nr_task *task = &solver->task;
    nr_incumbent *incumbent = &solver->incumbent;
    cost_bisection costs = start_bisection(solver, target);
    nr_selection_clear(task, &solver->spare);
    incumbent->in_order = run_heuristic(solver, &solver->spare, (nr_goal){INFINITY, &target}) &&
                          nr_reaches(task, solver->spare.value, target);
    /* The incumbent buys everything. Samples do not support that, so it gives way in any case. */
    bool replaced =
        incumbent->in_order || (!task->exact && solver->spare.removed == task->design->removals &&
                                !nr_isolates(&solver->search, &solver->spare));
    if (replaced)
        nr_selection_copy(task, &solver->spare, costs.selection);
    drop_idle_steps(solver, &target);
    if (task->exact)
        bound_cost_at_root(&costs);
    if (seeks_best(solver) && (incumbent->in_order || !replaced))
        cheapen_by_exchanges(&costs);
    if (!task->exact && !nr_task_would_be_late(task, 1.15)) {
        set_partial_bound(solver, NULL);
        bound_cost_at_root(&costs);
    }
    if (seeks_best(solver) && task->exact) {
        cheapen_by_branching(&costs);
        /* Of the plans that cost the least, the one of the highest value. */
        seek_best_value(solver, nr_selection_cost(task, costs.selection), true);
        drop_idle_steps(solver, &target);
    }
    incumbent->in_order = incumbent->in_order && !seeks_best(solver);
    conclude_target(&costs);
    return task->status;
}

netrel_status nr_solve_target(nr_solver *solver, nr_chance target)
{
    nr_task *task = &solver->task;
    nr_selection *selection = &solver->incumbent.selection;
    if (solver->in_batches)
        return solve_target_in_batches(solver, target) ? task->status
                                                       : nr_solve_budget(solver, INFINITY, false);
    if (!start_budget(solver, INFINITY, false) || !nr_reaches(task, selection->value, target)) {
        NR_TRY(nr_solve_budget(solver, INFINITY, false));
        if (!nr_reaches(task, selection->value, target))
            return NETREL_OK;
    }
    return solve_reachable(solver, target);
}
