/* The strategies: a heuristic alone, or followed by exchanges and by branch and bound. */
#include "design/solver.h"

#include <inttypes.h>
#include <math.h>

/* Shares of a plan's time for the search; the rest is for valuing its steps. */
static const double exact_search_share = 0.92, sampled_search_share = 0.7;

/* The share of the search's time for exchanges, where branch and bound follows. */
static const double exchange_share = 0.4;

/* A gap between costs that is not worth halving, as each half is nearly as hard as the whole. */
static const double narrow_cost_gap = 0.08;

enum { MOST_ROOT_PROBES = 16, LEAST_SLICED_STEPS = 4, MOST_SLICED_STEPS = 24 };

static netrel_status init_search(nr_task *task, nr_search *search)
{
    *search = (nr_search){.task = task, .trial = nr_choice_make(&task->pool, task->slots)};
    search->ranking = NR_RAW(&task->pool, nr_ranked, task->slots);
    search->moves = NR_RAW(&task->pool, nr_ranked, task->slots);
    NR_TRY(nr_plan_outlook_init(task, &search->outlook));
    NR_TRY(nr_plan_outlook_init(task, &search->ahead));
    return nr_pruning_init(task, &search->pruning);
}

static netrel_status init_manner(nr_task *task, nr_manner *manner)
{
    int32_t strategy = task->design->strategy;
    bool knapsack = strategy == NETREL_STRATEGY_BEST || strategy == NETREL_STRATEGY_KNAPSACK;
    double *scores = NULL;
    if (strategy == NETREL_STRATEGY_SPECTRUM)
        NR_TRY(nr_rank_by_spectrum(task, &scores));
    *manner = (nr_manner){knapsack, knapsack, task->design->step, -1, scores};
    return NETREL_OK;
}

netrel_status nr_solver_init(const nr_budget *run, const netrel_design *design, nr_solver *solver)
{
    nr_task *task = &solver->task;
    *solver = (nr_solver){.root = {.choice = &solver->plain, .outlook = &solver->base}};
    NR_TRY(nr_task_init(run, design, task));
    solver->plain = nr_choice_make(&task->pool, task->slots);
    solver->spare = nr_choice_make(&task->pool, task->slots);
    solver->finding.choice = nr_choice_make(&task->pool, task->slots);
    solver->root.open = NR_RAW(&task->pool, int32_t, task->slots);
    NR_TRY(init_search(task, &solver->search));
    NR_TRY(nr_plan_outlook_init(task, &solver->base));
    NR_TRY(nr_bounder_init(task, &solver->bounder));
    return init_manner(task, &solver->manner);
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
    double searching = seconds * (task->exact ? exact_search_share : sampled_search_share);
    double steps = fmin(fmax(expected_steps(task, budget), LEAST_SLICED_STEPS), MOST_SLICED_STEPS);
    task->end = task->start + searching;
    task->slice = searching / (2.5 * (steps + LEAST_SLICED_STEPS) * task->term_count);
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
    nr_leeway_list(&solver->task, NULL, &solver->root);
}

/* Reinforces whatever fits the budget on its own. */
static void raise_everything(nr_solver *solver, double budget, nr_plan_choice *choice)
{
    list_root(solver, budget);
    nr_choice_clear(&solver->task, choice);
    for (int32_t i = 0; i < solver->root.count; i++)
        nr_choice_set(choice, solver->root.open[i], NR_RAISED);
}

static nr_chance root_bound(nr_solver *solver, double budget, nr_bar bar)
{
    if (!solver->surveyed)
        nr_weigh(&solver->task, &solver->plain, &solver->base);
    solver->surveyed = true;
    list_root(solver, budget);
    solver->bounder.tries = solver->bounder.wins = solver->bounder.calls = 0;
    return nr_bound(&solver->bounder, &solver->root, bar);
}

/* Without a diagram, the value with everything reinforced stands in for the diagram's bound. */
static nr_chance sampled_bound(nr_solver *solver, double budget)
{
    nr_task *task = &solver->task;
    nr_chance by_slopes = root_bound(solver, budget, (nr_bar){{0, 1}, true});
    raise_everything(solver, budget, &solver->spare);
    nr_judge_extreme(task, &solver->spare);
    nr_chance top = solver->spare.value;
    return nr_lower_chance(by_slopes, (nr_chance){fmin(top.p + 2 * task->margin, 1),
                                                  fmax(top.q - 2 * task->margin, 0)});
}

/* Completes a choice by the design's heuristic; false if the removals do not work out. */
static bool run_heuristic(nr_solver *solver, nr_plan_choice *choice, nr_aim aim)
{
    nr_reinforce(&solver->search, choice, aim, solver->manner);
    bool lawful = nr_prune(&solver->search, choice, solver->manner);
    if (lawful && choice->removed > 0)
        nr_reinforce(&solver->search, choice, aim, solver->manner);
    (isinf(aim.budget) && !aim.target ? nr_judge_extreme : nr_judge)(&solver->task, choice);
    return lawful;
}

/* Samples cannot tell a small gain from none, unless the network never works. */
static void tidy_finding(nr_solver *solver, const nr_chance *target)
{
    if (solver->task.exact || solver->finding.choice.value.p == 0)
        nr_drop_idle(&solver->search, &solver->finding.choice, target);
}

static void improve_by_exchanges(nr_solver *solver, nr_plan_choice *choice, nr_aim aim)
{
    nr_task *task = &solver->task;
    nr_exchange(&solver->search, choice, aim, task->exact ? exchange_share : 1);
    if (nr_task_is_late(task, 1))
        task->stopped = NETREL_STOP_TIME;
}

/* Improves the finding within a budget; gives whether it is then lawful. */
static bool seek_best_value(nr_solver *solver, double budget, bool lawful)
{
    nr_finding *finding = &solver->finding;
    nr_plan_choice *choice = &finding->choice;
    if (lawful)
        improve_by_exchanges(solver, choice, (nr_aim){budget, NULL});
    if (!solver->task.exact)
        return lawful;
    nr_verdict verdict = nr_branch_and_bound(&solver->search, &solver->bounder, budget,
                                             (nr_bar){choice->value, false}, !lawful, choice);
    finding->bound =
        verdict.complete ? choice->value : nr_lower_chance(finding->bound, verdict.bound);
    return lawful || verdict.found;
}

static netrel_status refuse_removals(nr_task *task)
{
    NR_TRY(task->status);
    return nr_fail(task->context, NETREL_ERROR_ARGUMENT,
                   "found no way to remove %" PRId32 " %ss that leaves no node without a link",
                   task->design->removals, nr_kind_word(task->design->removal_kind));
}

/* The heuristic's choice, or the finding's own if that is better. Gives whether it is lawful. */
static bool start_budget(nr_solver *solver, double budget, bool warm)
{
    nr_task *task = &solver->task;
    nr_finding *finding = &solver->finding;
    nr_plan_choice *start = &solver->spare;
    raise_everything(solver, budget, start);
    bool all_fits = nr_fits(nr_choice_cost(task, start), budget);
    bool takes_all = all_fits && (seeks_best(solver) || isinf(budget));
    if (!takes_all)
        nr_choice_clear(task, start);
    finding->optimal = (takes_all || solver->root.count == 0) && task->design->removals == 0;
    finding->in_order = !seeks_best(solver) && !takes_all;
    bool lawful = run_heuristic(solver, start, (nr_aim){budget, NULL});
    warm = warm && seeks_best(solver);
    if (!warm || finding->optimal || (lawful && nr_is_better(start->value, finding->choice.value)))
        nr_choice_copy(task, start, &finding->choice);
    return lawful || warm;
}

static bool meets_its_bound(const nr_solver *solver)
{
    const nr_finding *finding = &solver->finding;
    return finding->optimal ||
           (solver->task.exact && !nr_is_better(finding->bound, finding->choice.value));
}

netrel_status nr_solve_budget(nr_solver *solver, double budget, bool warm)
{
    nr_task *task = &solver->task;
    nr_finding *finding = &solver->finding;
    nr_chance ceiling = task->exact ? (nr_chance){1, 0} : sampled_bound(solver, budget);
    bool lawful = start_budget(solver, budget, warm);
    finding->bound_cost = NAN;
    finding->bound =
        task->exact ? root_bound(solver, budget, (nr_bar){finding->choice.value, false}) : ceiling;
    if (seeks_best(solver) && !(lawful && meets_its_bound(solver)))
        lawful = seek_best_value(solver, budget, lawful);
    if (!lawful)
        return refuse_removals(task);
    finding->optimal = meets_its_bound(solver);
    task->stopped = finding->optimal ? NETREL_STOP_COMPLETE : task->stopped;
    tidy_finding(solver, NULL);
    return task->status;
}

/* The search for the least cost. No budget up to `refuted` reaches the target. */
typedef struct cost_hunt {
    nr_solver *solver;
    nr_task *task;
    nr_plan_choice *choice; /* reaches the target */
    nr_bar bar;
    double refuted;
} cost_hunt;

static double hunt_ceiling(const cost_hunt *hunt)
{
    return nr_budget_below(hunt->task->currency, nr_choice_cost(hunt->task, hunt->choice));
}

static double budget_between(const cost_hunt *hunt, double ceiling)
{
    double middle = fmax((hunt->refuted + ceiling) / 2, 0);
    return hunt->task->currency.whole ? ceil(middle) : middle;
}

static void refute_at_root(cost_hunt *hunt)
{
    double ceiling = hunt_ceiling(hunt), budget = ceiling;
    for (int probe = 0; probe < MOST_ROOT_PROBES && hunt->refuted < ceiling; probe++) {
        if (nr_clears(hunt->bar, root_bound(hunt->solver, budget, hunt->bar)))
            ceiling = nr_budget_below(hunt->task->currency, budget);
        else
            hunt->refuted = budget;
        if (nr_task_is_late(hunt->task, 1.04))
            return;
        budget = budget_between(hunt, ceiling);
    }
}

static void cheapen_by_exchanges(cost_hunt *hunt)
{
    nr_task *task = hunt->task;
    nr_plan_choice *trial = &hunt->solver->spare;
    while (hunt->refuted < hunt_ceiling(hunt) &&
           !nr_task_is_late(task, task->exact ? exchange_share : 1)) {
        nr_aim aim = {hunt_ceiling(hunt), &hunt->bar.level};
        nr_choice_copy(task, hunt->choice, trial);
        if (!nr_refit(&hunt->solver->search, trial, aim))
            return;
        improve_by_exchanges(hunt->solver, trial, aim);
        if (!nr_reaches(task, trial->value, *aim.target))
            return;
        nr_choice_copy(task, trial, hunt->choice);
    }
}

/* Bisects the budget, so that the bound on the cost rises even if the proof does not end. */
static void cheapen_by_branching(cost_hunt *hunt)
{
    nr_solver *solver = hunt->solver;
    while (hunt->refuted < hunt_ceiling(hunt)) {
        double ceiling = hunt_ceiling(hunt);
        bool narrow = ceiling - hunt->refuted <= narrow_cost_gap * ceiling;
        double budget = narrow ? ceiling : budget_between(hunt, ceiling);
        nr_verdict verdict = nr_branch_and_bound(&solver->search, &solver->bounder, budget,
                                                 hunt->bar, false, hunt->choice);
        if (verdict.found)
            cheapen_by_exchanges(hunt);
        else if (verdict.complete)
            hunt->refuted = budget;
        else
            return;
    }
}

static netrel_status solve_reachable(nr_solver *solver, nr_chance target)
{
    nr_task *task = &solver->task;
    nr_finding *finding = &solver->finding;
    cost_hunt hunt = {
        solver, task, &finding->choice, {target, true}, nr_budget_below(task->currency, 0)};
    nr_choice_clear(task, &solver->spare);
    finding->in_order = run_heuristic(solver, &solver->spare, (nr_aim){INFINITY, &target}) &&
                        nr_reaches(task, solver->spare.value, target);
    if (finding->in_order)
        nr_choice_copy(task, &solver->spare, hunt.choice);
    tidy_finding(solver, &target);
    refute_at_root(&hunt);
    if (seeks_best(solver))
        cheapen_by_exchanges(&hunt);
    if (seeks_best(solver) && task->exact) {
        cheapen_by_branching(&hunt);
        /* Of the plans that cost the least, the one of the highest value. */
        seek_best_value(solver, nr_choice_cost(task, hunt.choice), true);
        tidy_finding(solver, &target);
    }
    double cost = nr_choice_cost(task, hunt.choice);
    finding->in_order = finding->in_order && !seeks_best(solver);
    finding->optimal = task->exact ? hunt.refuted >= hunt_ceiling(&hunt) : cost == 0;
    finding->bound = (nr_chance){NAN, NAN};
    finding->bound_cost =
        finding->optimal ? cost : fmin(nr_cost_above(task->currency, hunt.refuted), cost);
    return task->status;
}

netrel_status nr_solve_target(nr_solver *solver, nr_chance target)
{
    nr_task *task = &solver->task;
    nr_plan_choice *choice = &solver->finding.choice;
    if (!start_budget(solver, INFINITY, false) || !nr_reaches(task, choice->value, target)) {
        NR_TRY(nr_solve_budget(solver, INFINITY, false));
        if (!nr_reaches(task, choice->value, target))
            return NETREL_OK;
    }
    return solve_reachable(solver, target);
}
