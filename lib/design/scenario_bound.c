/* Bounds under scenarios. A component that some scenario loses for certain is like a new link
 * there, so the gradient bound needs ceilings; and no Birnbaum measure is above 1. */
#include "design/bound.h"

netrel_status nr_scenario_bounder_new(nr_task *task, nr_scenario_bounder **made)
{
    nr_scenario_bounder *bounder = *made = NR_NEW(task->pool, nr_scenario_bounder, 1);
    NR_TRY(nr_pool_check(task->context, task->pool));
    bounder->selection = nr_selection_make(task->pool, task->slots);
    bounder->ones = NR_RAW(task->pool, double, task->slots);
    NR_TRY(nr_pool_check(task->context, task->pool));
    for (int32_t slot = 0; slot < task->slots; slot++)
        bounder->ones[slot] = 1;
    return NETREL_OK;
}

static nr_chance bound_by_ceilings(nr_bounder *bounder, nr_subproblem sub)
{
    nr_partial_value partial = {0};
    sub.ceilings = bounder->scenarios->ones;
    for (int32_t term = 0; term < bounder->task->term_count; term++)
        nr_objective_add(bounder->task->objective, term, nr_gradient_bound(bounder, &sub, term),
                         &partial);
    return partial.value;
}

nr_chance nr_scenario_bound(nr_bounder *bounder, const nr_subproblem *sub, nr_cutoff cutoff)
{
    nr_task *task = bounder->task;
    nr_selection *all = &bounder->scenarios->selection;
    nr_chance bound =
        nr_two_new_slots_fit(task, sub) ? bound_by_ceilings(bounder, *sub) : (nr_chance){1, 0};
    if (!task->exact || !nr_passes(cutoff, bound))
        return bound;
    nr_selection_copy(task, sub->selection, all);
    for (int32_t i = 0; i < sub->count; i++)
        nr_selection_set(all, sub->open[i], NR_REINFORCE);
    nr_find_value(task, all, false);
    return nr_lower_chance(bound, all->value);
}
