/* Bounds for service, which has no diagram. Each relaxes the problem, and so costs an evaluation.
 *
 * The gradient bound fails for several new links, since one may make another of use. But a new path
 * to a consumer must enter the set of nodes that reach it now. So a new link gains at most the
 * weight that is cut off and that one of its ends reaches, but not the other. Feeders, which are
 * links from the root to those ends, measure it. */
#include "design/bound.h"

#include "graph/adjacency.h"

#include <math.h>
#include <string.h>

/* A try that does not tighten the bound is followed by so many calls without one. */
enum { RELAXATION_RETRY_RATIO = 8 };

static const double planned_feeder_seconds = 2;

static bool is_new_candidate(const nr_task *task, int32_t slot)
{
    return slot >= 0 && task->model->p[slot] == 0 && !isnan(task->cost[slot]);
}

/* Gives a slot to each end of a new link. 0 if the bound does not apply. */
static int32_t number_feeders(const nr_task *task, int32_t *feeder)
{
    const nr_model *model = task->model;
    int32_t count = 0, links = 0;
    for (int32_t node = 0; node < model->nodes; node++)
        if (is_new_candidate(task, model->node_slot[node]))
            return 0;
    for (int32_t link = 0; link < model->links; link++) {
        if (!is_new_candidate(task, model->link_slot[link]))
            continue;
        links++;
        const int32_t ends[] = {model->to[link], model->from[link]};
        for (int side = 0; side < 2; side++)
            if (feeder[ends[side]] == 0)
                feeder[ends[side]] = model->slots + count++;
    }
    return links > 1 ? count : 0;
}

static netrel_status add_feeders(nr_task *task, const int32_t *feeder, int32_t count,
                                 nr_model *model)
{
    size_t old = (size_t)model->links, links = old + (size_t)count;
    int32_t *from = NR_RAW(task->pool, int32_t, 3 * links);
    uint8_t *one_way = NR_NEW(task->pool, uint8_t, links);
    NR_TRY(nr_pool_check(task->context, task->pool));
    int32_t *to = from + links, *slots = to + links;
    model->from = memcpy(from, model->from, old * sizeof *from);
    model->to = memcpy(to, model->to, old * sizeof *to);
    model->link_slot = memcpy(slots, model->link_slot, old * sizeof *slots);
    model->one_way = model->one_way ? memcpy(one_way, model->one_way, old) : NULL;
    for (int32_t node = 0; node < model->nodes; node++) {
        if (feeder[node] == 0)
            continue;
        from[model->links] = model->terminals[0];
        to[model->links] = node;
        slots[model->links++] = feeder[node];
    }
    model->slots += count;
    model->p = model->q = NULL;
    model->graph = NULL;
    model->component = NULL;
    return NETREL_OK;
}

static netrel_status prepare_feeders(nr_task *task, nr_service_bounder *bounder)
{
    nr_model model = *task->model;
    int32_t count = model.is_zone || model.groups ? 0 : number_feeders(task, bounder->feeder);
    if (count == 0)
        return NETREL_OK;
    NR_TRY(add_feeders(task, bounder->feeder, count, &model));
    bounder->p = NR_NEW(task->pool, double, model.slots);
    bounder->q = NR_RAW(task->pool, double, model.slots);
    bounder->is_tight = NR_RAW(task->pool, uint8_t, task->slots);
    bounder->ceilings = NR_NEW(task->pool, double, task->slots);
    NR_TRY(nr_gradient_init(task->context, task->pool, model.slots, &bounder->gradient));
    for (int32_t slot = task->slots; slot < model.slots; slot++)
        bounder->q[slot] = 1;
    nr_budget setup = *task->run;
    setup.method = NETREL_METHOD_AUTO;
    setup.seconds = setup.timed ? setup.seconds / 4 : planned_feeder_seconds;
    nr_evaluator *evaluator;
    NR_TRY(nr_evaluator_new(&setup, task->pool, nr_objective_of(&model), &evaluator));
    bounder->with_feeders = nr_evaluator_is_compiled(evaluator) ? evaluator : NULL;
    return NETREL_OK;
}

netrel_status nr_service_bounder_new(nr_task *task, nr_service_bounder **made)
{
    nr_service_bounder *bounder = *made = NR_NEW(task->pool, nr_service_bounder, 1);
    NR_TRY(nr_pool_check(task->context, task->pool));
    bounder->selection = nr_selection_make(task->pool, task->slots);
    bounder->open = NR_RAW(task->pool, int32_t, task->slots);
    bounder->feeder = NR_NEW(task->pool, int32_t, task->model->nodes);
    return nr_sensitivity_init(task, &bounder->sensitivity);
}

/* Where both ends are cut off together, their feeders count the same consumers. With `tight` that
 * is corrected, by an evaluation with both at work. */
static double ceiling_of_link(nr_task *task, nr_service_bounder *own, int32_t link, bool tight)
{
    const nr_model *model = task->model;
    int32_t head = own->feeder[model->to[link]], tail = own->feeder[model->from[link]];
    bool two_way = nr_arc_is_open(model, (nr_arc){model->from[link], link});
    const double *alone = own->gradient.birnbaum;
    if (!tight)
        return alone[head] + (two_way ? alone[tail] : 0);
    nr_gradient fed = {0};
    own->p[head] = own->p[tail] = 1;
    own->q[head] = own->q[tail] = 0;
    nr_task_keep(task, nr_evaluate(task->run, own->with_feeders, own->p, own->q, &fed));
    own->p[head] = own->p[tail] = 0;
    own->q[head] = own->q[tail] = 1;
    double either = own->gradient.estimate.unreliability - fed.estimate.unreliability;
    return fmax(either - alone[tail], 0) + (two_way ? fmax(either - alone[head], 0) : 0);
}

/* Of the open new links that the budget would buy first, one whose ceiling is loose; or -1. */
static int32_t next_loose_slot(nr_bounder *bounder, const nr_subproblem *sub)
{
    const nr_task *task = bounder->task;
    int32_t count = 0;
    for (int32_t i = 0; i < sub->count; i++) {
        int32_t slot = sub->open[i];
        if (is_new_candidate(task, slot))
            bounder->order[count++] = nr_rank_by_cost(
                slot, sub->ceilings[slot] * task->reinforced[slot].p, task->cost[slot]);
    }
    nr_sort_ranked(bounder->order, count);
    double spent = sub->spent;
    for (const nr_ranked *at = bounder->order; at < bounder->order + count && spent < sub->budget;
         at++) {
        if (!bounder->service->is_tight[at->slot])
            return at->slot;
        spent += task->cost[at->slot];
    }
    return -1;
}

static nr_chance bound_by_feeders(nr_bounder *bounder, nr_subproblem sub, nr_cutoff cutoff)
{
    nr_task *task = bounder->task;
    nr_service_bounder *own = bounder->service;
    const int32_t *link_of = task->model->component;
    nr_load_selection(task, sub.selection);
    memcpy(own->p, task->p, (size_t)task->slots * sizeof *own->p);
    memcpy(own->q, task->q, (size_t)task->slots * sizeof *own->q);
    memset(own->is_tight, 0, (size_t)task->slots);
    nr_task_keep(task, nr_evaluate(task->run, own->with_feeders, own->p, own->q, &own->gradient));
    for (int32_t slot = 0; slot < task->slots; slot++)
        if (is_new_candidate(task, slot))
            own->ceilings[slot] = ceiling_of_link(task, own, link_of[slot], false);
    sub.ceilings = own->ceilings;
    for (;;) {
        nr_chance bound = nr_gradient_bound(bounder, &sub, 0);
        int32_t slot = next_loose_slot(bounder, &sub);
        if (slot < 0 || !nr_passes(cutoff, bound) || nr_task_is_late(task, 1))
            return bound;
        own->ceilings[slot] = ceiling_of_link(task, own, link_of[slot], true);
        own->is_tight[slot] = 1;
    }
}

/* Takes open candidates for nothing: `all`, or else the new ones. */
static nr_chance bound_by_free_candidates(nr_bounder *bounder, const nr_subproblem *sub, bool all)
{
    nr_task *task = bounder->task;
    nr_service_bounder *own = bounder->service;
    nr_subproblem rest = {&own->selection, &own->sensitivity, own->open, .spent = sub->spent,
                          .budget = sub->budget};
    nr_selection_copy(task, sub->selection, &own->selection);
    for (int32_t i = 0; i < sub->count; i++)
        if (all || is_new_candidate(task, sub->open[i]))
            nr_selection_set(&own->selection, sub->open[i], NR_REINFORCE);
        else
            rest.open[rest.count++] = sub->open[i];
    if (rest.count == 0) {
        nr_find_value(task, &own->selection, false);
        return own->selection.value;
    }
    nr_find_sensitivity(task, &own->selection, &own->sensitivity);
    return nr_gradient_bound(bounder, &rest, 0);
}

nr_chance nr_service_bound(nr_bounder *bounder, const nr_subproblem *sub, nr_cutoff cutoff,
                           nr_chance bound)
{
    nr_service_bounder *own = bounder->service;
    bool several = nr_two_new_slots_fit(bounder->task, sub);
    if (several && !own->is_prepared && !nr_task_is_late(bounder->task, 0.5)) {
        own->is_prepared = true;
        nr_task_keep(bounder->task, prepare_feeders(bounder->task, own));
    }
    if (several && own->with_feeders)
        bound = nr_lower_chance(bound, bound_by_feeders(bounder, *sub, cutoff));
    for (int all = !several; all < 2 && nr_passes(cutoff, bound); all++) {
        if (own->credit[all]++ < 0 && bound.q > 0)
            continue;
        nr_chance relaxed = bound_by_free_candidates(bounder, sub, all);
        double change = nr_rise(bound, relaxed) < 0 ? 1 : -1;
        own->credit[all] += change * RELAXATION_RETRY_RATIO - 1;
        bound = nr_lower_chance(bound, relaxed);
    }
    return bound;
}
