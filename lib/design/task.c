#include "design/task.h"

#include <math.h>

static const double default_search_seconds = 5;

static const double pacing_fraction = 0.6;   /* of the time left, for the rounds of a heuristic */
static const double bytes_a_term_part = 110; /* a model and three gradients, for each component */
static const double seconds_between_polls = 0.002;

/* A candidate's probability holds in every scenario in which its own is lower. */
static netrel_status set_scenario_floors(nr_task *task)
{
    const netrel_design *design = task->design;
    nr_chance *floors = NR_RAW(task->pool, nr_chance, task->slots);
    NR_TRY(nr_pool_check(task->context, task->pool));
    for (int32_t slot = 0; slot < task->slots; slot++) {
        nr_chance chance = design->candidates[task->model->component[slot]].chance;
        floors[slot] = chance.p > 0 ? chance : (nr_chance){0, 1};
    }
    return nr_scenarios_reinforce(task->context, task->pool, task->slots, floors,
                                  task->model->scenarios);
}

static netrel_status prepare_candidates(nr_task *task)
{
    task->cost = NR_RAW(task->pool, double, task->slots);
    task->reinforced = NR_RAW(task->pool, nr_chance, task->slots);
    task->p = NR_RAW(task->pool, double, task->slots);
    task->q = NR_RAW(task->pool, double, task->slots);
    NR_TRY(nr_pool_check(task->context, task->pool));
    if (task->model->scenarios)
        NR_TRY(set_scenario_floors(task));
    double total = 0;
    for (int32_t slot = 0; slot < task->slots; slot++) {
        nr_candidate candidate = task->design->candidates[task->model->component[slot]];
        nr_chance baseline = nr_model_chance(task->model, slot);
        if (task->model->scenarios)
            candidate.chance = task->model->scenarios->reinforced[slot];
        bool gains = candidate.chance.p > 0 && nr_rise(baseline, candidate.chance) > 0;
        task->cost[slot] = gains ? candidate.cost : NAN;
        task->reinforced[slot] = gains ? candidate.chance : baseline;
        total += gains ? candidate.cost : 0;
    }
    if (total > DBL_MAX / 4)
        return nr_fail(task->context, NETREL_ERROR_ARGUMENT, "the costs are too large to add up");
    task->unit = nr_convert_costs(task->cost, task->slots);
    return NETREL_OK;
}

/* The default time limit starts anew after a long compilation, and does not apply if the caller set
 * a stop rule for sampling. */
static double call_limit(const nr_task *task)
{
    const nr_budget *run = task->run;
    if (run->timed || (!task->exact && (run->samples > 0 || run->rel_error > 0)))
        return run->deadline;
    return default_search_seconds +
           (nr_elapsed(run) > default_search_seconds / 2 ? nr_elapsed(run) : 0);
}

static netrel_status prepare_objective(nr_task *task)
{
    const netrel_design *design = task->design;
    netrel_criterion criterion = design->criterion;
    nr_model *terms = NR_RAW(task->pool, nr_model, task->term_count);
    task->sampling = NR_RAW(task->pool, nr_term_sampling, task->term_count);
    NR_TRY(nr_pool_check(task->context, task->pool));
    nr_common_numbers common = nr_common_numbers_make(task->run);
    for (int32_t term = 0; term < task->term_count; term++) {
        if (design->pair_count > 0)
            criterion.terminals = (nr_node_list){design->pairs + 2 * (size_t)term, 2};
        /* The first term's graph is that of a normal day, and the others share its scenarios. */
        NR_TRY(nr_model_under_scenarios(task->context, task->pool,
                                        term > 0 ? terms->graph : design->graph, &criterion,
                                        design->level, &terms[term]));
        terms[term].scenarios = terms->scenarios;
        terms[term].p = terms->p;
        terms[term].q = terms->q;
        task->sampling[term] = (nr_term_sampling){common, common};
    }
    nr_objective objective = {.terms = terms,
                              .term_count = task->term_count,
                              .least = design->objective == NETREL_OBJECTIVE_LEAST};
    nr_budget setup = *task->run;
    setup.seconds = setup.timed ? setup.seconds : default_search_seconds;
    NR_TRY(nr_evaluator_new(&setup, task->pool, objective, &task->evaluator));
    task->objective = nr_evaluator_objective(task->evaluator);
    task->model = terms;
    task->slots = terms->slots;
    task->exact = nr_evaluator_is_compiled(task->evaluator);
    task->steps = nr_evaluator_steps(task->evaluator);
    return NETREL_OK;
}

netrel_status nr_task_init(const nr_budget *run, nr_pool *pool, const netrel_design *design,
                           nr_task *task)
{
    *task = (nr_task){run, run->context, pool, design, .term_count = NR_MAX(design->pair_count, 1)};
    double parts = (task->term_count - 1.0) * netrel_graph_count(design->graph, NETREL_ALL_KINDS);
    NR_TRY(
        nr_check_memory(run->context, "the table of gradients by pair", parts * bytes_a_term_part));
    if (design->removals > 0)
        NR_TRY(nr_refuse_scenarios(run->context, design->graph, "a plan with removals"));
    if (design->strategy == NETREL_STRATEGY_SPECTRUM)
        NR_TRY(nr_refuse_scenarios(run->context, design->graph, "the spectrum heuristic"));
    NR_TRY(prepare_objective(task));
    task->limit = call_limit(task);
    return prepare_candidates(task);
}

bool nr_task_is_late(nr_task *task, double fraction)
{
    double now = nr_elapsed(task->run);
    if (now >= task->next_poll) {
        task->next_poll = now + seconds_between_polls;
        nr_poll(task->run, "searching for a plan", now / task->limit);
    }
    return nr_is_cancelled(task->run) || task->status != NETREL_OK ||
           now >= task->start + fraction * (task->end - task->start);
}

bool nr_task_would_be_late(nr_task *task, double fraction)
{
    return nr_task_is_late(task, fraction) ||
           nr_elapsed(task->run) + task->last_run >=
               task->start + fraction * (task->end - task->start);
}

double nr_task_pace(nr_task *task, double began, double picks)
{
    bool late = nr_task_is_late(task, 1);
    double now = nr_elapsed(task->run);
    double rounds = late ? 1 : fmax(pacing_fraction * (task->end - now) / (now - began), 1);
    if (picks <= rounds)
        return 1;
    task->stopped = NETREL_STOP_TIME;
    return ceil(picks / rounds);
}

bool nr_task_keep(nr_task *task, netrel_status status)
{
    if (task->status == NETREL_OK)
        task->status = status;
    return task->status == NETREL_OK;
}
