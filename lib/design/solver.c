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

static nr_chance root_bound(nr_solver *solver, double budget, nr_cutoff cutoff)
{
    if (!solver->has_base)
        nr_find_sensitivity(&solver->task, &solver->baseline, &solver->base);
    solver->has_base = true;
    list_root(solver, budget);
    solver->bounder.tries = solver->bounder.wins = solver->bounder.calls = 0;
    return nr_bound(&solver->bounder, &solver->root, cutoff);
}

/* Without a diagram, the value with everything reinforced stands in for the diagram's bound. */
static nr_chance sampled_bound(nr_solver *solver, double budget)
{
    nr_task *task = &solver->task;
    nr_chance by_gradient = root_bound(solver, budget, (nr_cutoff){{0, 1}, true});
    reinforce_everything(solver, budget, &solver->spare);
    nr_find_value(task, &solver->spare, false);
    nr_chance top = solver->spare.value;
    return nr_lower_chance(by_gradient, (nr_chance){fmin(top.p + 2 * task->margin, 1),
                                                    fmax(top.q - 2 * task->margin, 0)});
}

/* Completes a selection by the design's heuristic; false if the removals do not work out. */
static bool run_heuristic(nr_solver *solver, nr_selection *selection, nr_goal goal)
{
    nr_reinforce(&solver->search, selection, goal, solver->options);
    bool feasible = nr_remove_greedily(&solver->search, selection, solver->options);
    if (feasible && selection->removed > 0)
        nr_reinforce(&solver->search, selection, goal, solver->options);
    nr_find_value(&solver->task, selection, !isinf(goal.budget) || goal.target);
    return feasible;
}

/* Samples cannot tell a small gain from none, unless the network never works. */
static void drop_idle_steps(nr_solver *solver, const nr_chance *target)
{
    if (solver->task.exact || solver->incumbent.selection.value.p == 0)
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

/* Runs the heuristic, but keeps a better warm start. Gives whether the incumbent is feasible. */
static bool start_budget(nr_solver *solver, double budget, bool warm)
{
    nr_task *task = &solver->task;
    nr_incumbent *incumbent = &solver->incumbent;
    nr_selection *start = &solver->spare;
    reinforce_everything(solver, budget, start);
    bool all_fits = nr_fits(nr_selection_cost(task, start), budget);
    bool takes_all = all_fits && (seeks_best(solver) || isinf(budget));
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

netrel_status nr_solve_budget(nr_solver *solver, double budget, bool warm)
{
    nr_task *task = &solver->task;
    nr_incumbent *incumbent = &solver->incumbent;
    nr_chance ceiling = task->exact ? (nr_chance){1, 0} : sampled_bound(solver, budget);
    bool feasible = start_budget(solver, budget, warm);
    incumbent->bound_cost = NAN;
    nr_cutoff cutoff = {incumbent->selection.value, false};
    incumbent->bound = task->exact ? root_bound(solver, budget, cutoff) : ceiling;
    if (seeks_best(solver) && !(feasible && meets_its_bound(solver)))
        feasible = seek_best_value(solver, budget, feasible);
    if (!feasible)
        return refuse_removals(task);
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
        if (nr_task_is_late(costs->task, 1.04))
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

static netrel_status solve_reachable(nr_solver *solver, nr_chance target)
{
    nr_task *task = &solver->task;
    nr_incumbent *incumbent = &solver->incumbent;
    cost_bisection costs = {
        solver, task, &incumbent->selection, {target, true}, nr_budget_below(task->unit, 0)};
    nr_selection_clear(task, &solver->spare);
    incumbent->in_order = run_heuristic(solver, &solver->spare, (nr_goal){INFINITY, &target}) &&
                          nr_reaches(task, solver->spare.value, target);
    if (incumbent->in_order)
        nr_selection_copy(task, &solver->spare, costs.selection);
    drop_idle_steps(solver, &target);
    bound_cost_at_root(&costs);
    if (seeks_best(solver))
        cheapen_by_exchanges(&costs);
    if (seeks_best(solver) && task->exact) {
        cheapen_by_branching(&costs);
        /* Of the plans that cost the least, the one of the highest value. */
        seek_best_value(solver, nr_selection_cost(task, costs.selection), true);
        drop_idle_steps(solver, &target);
    }
    double cost = nr_selection_cost(task, costs.selection);
    incumbent->in_order = incumbent->in_order && !seeks_best(solver);
    incumbent->optimal = task->exact ? costs.too_low >= next_lower_budget(&costs) : cost == 0;
    incumbent->bound = (nr_chance){NAN, NAN};
    incumbent->bound_cost =
        incumbent->optimal ? cost : fmin(nr_cost_above(task->unit, costs.too_low), cost);
    return task->status;
}

netrel_status nr_solve_target(nr_solver *solver, nr_chance target)
{
    nr_task *task = &solver->task;
    nr_selection *selection = &solver->incumbent.selection;
    if (!start_budget(solver, INFINITY, false) || !nr_reaches(task, selection->value, target)) {
        NR_TRY(nr_solve_budget(solver, INFINITY, false));
        if (!nr_reaches(task, selection->value, target))
            return NETREL_OK;
    }
    return solve_reachable(solver, target);
}
