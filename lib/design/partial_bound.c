/* A bound for sampled values that allows for candidates of one cut, whose gains do not add up.
 *
 * Raise any candidates part of the way, for nothing. That makes no plan worse, so the gradient
 * bound from there holds for the original problem too. It is tightest if each candidate of a good
 * plan is raised until the rest of its gain, for its cost, equals that of the best candidate left
 * out. Both links of a cut then offer just that much, as do all their rivals, so it no longer
 * matters that a plan may count both. With the rate as a multiplier, this is a Lagrangian bound. */
#include "design/bound.h"

#include "core/random.h"
#include "graph/search/dominators.h"

#include <math.h>
#include <string.h>

static const double most_bridge_work = 5e6; /* links to visit for all origins */

static double best_open_rate(const nr_task *task, const nr_selection *plan,
                             const nr_sensitivity *near)
{
    double rate = 0;
    for (int32_t slot = 0; slot < task->slots; slot++)
        if (plan->action[slot] == NR_KEEP && task->cost[slot] > 0) {
            double rise = nr_action_rise(task, plan, slot, NR_REINFORCE);
            rate = fmax(rate, nr_term_gain(task, near, near->worst, slot, rise) / task->cost[slot]);
        }
    return rate;
}

static void load_partly_raised(nr_task *task, const nr_selection *plan, const nr_sensitivity *near,
                               nr_chance *start)
{
    double rate = best_open_rate(task, plan, near);
    for (int32_t slot = 0; slot < task->slots; slot++) {
        nr_chance from = nr_model_chance(task->model, slot), to = task->reinforced[slot];
        double gain = nr_term_gain(task, near, near->worst, slot, nr_rise(from, to));
        double kept = plan->action[slot] == NR_REINFORCE && gain > 0
                          ? fmin(rate * task->cost[slot] / gain, 1)
                          : 1;
        start[slot] =
            (nr_chance){kept * from.p + (1 - kept) * to.p, kept * from.q + (1 - kept) * to.q};
        task->p[slot] = start[slot].p;
        task->q[slot] = start[slot].q;
    }
}

/* Adds the consumers of one origin that lie behind each bridge. `behind` has their weights by node.
 */
static void add_bridge_shares(const nr_dominators *tree, double *behind, double *shares)
{
    for (int32_t i = tree->search.count - 1; i > 0; i--) {
        int32_t node = tree->search.queue[i];
        nr_dominated own = tree->nodes[node];
        int32_t slot = own.only_link < 0 ? -1 : tree->model->link_slot[own.only_link];
        if (slot >= 0)
            shares[slot] = fmax(shares[slot], 0) + behind[node];
        behind[own.dominator] += behind[node];
    }
}

/* With every link built and two-way, so that a bridge matters to no consumer but those behind it.
 */
static netrel_status find_bridge_shares(nr_task *task, double **shares)
{
    nr_model shape = *task->model;
    const nr_consumer *first = shape.consumers, *end = first + shape.consumer_count;
    double origins = 0;
    for (const nr_consumer *at = first; at < end; at++)
        origins += at == first || at->origin != at[-1].origin;
    if (origins * shape.links > most_bridge_work)
        return NETREL_OK;
    NR_SCRATCH_POOL pool = nr_pool_make(task->context);
    shape.one_way = shape.is_zone = NULL;
    uint8_t *alive = NR_RAW(&pool, uint8_t, shape.links);
    double *behind = NR_RAW(&pool, double, shape.nodes);
    nr_dominators tree;
    NR_TRY(nr_dominators_init(task->context, &pool, &shape, alive, &tree));
    *shares = NR_RAW(task->pool, double, task->slots);
    NR_TRY(nr_pool_check(task->context, task->pool));
    memset(alive, 1, (size_t)shape.links);
    for (int32_t slot = 0; slot < task->slots; slot++)
        (*shares)[slot] = NAN;
    while (first < end) {
        int32_t origin = first->origin;
        memset(behind, 0, (size_t)shape.nodes * sizeof *behind);
        for (; first < end && first->origin == origin; first++)
            behind[first->node] += first->weight;
        nr_dominators_find(&tree, origin);
        add_bridge_shares(&tree, behind, *shares);
    }
    return NETREL_OK;
}

netrel_status nr_partial_bound_init(nr_task *task, nr_partial_bound *partial)
{
    *partial = (nr_partial_bound){.start = NR_RAW(task->pool, nr_chance, task->slots)};
    NR_TRY(nr_sensitivity_init(task, &partial->sensitivity));
    return task->model->rule == NR_SERVICE ? find_bridge_shares(task, &partial->bridge_shares)
                                           : NETREL_OK;
}

/* The point was chosen from the search's samples, so it is evaluated with others. */
void nr_partial_bound_set(nr_task *task, const nr_selection *plan, const nr_sensitivity *near,
                          nr_partial_bound *partial)
{
    const nr_budget *search = task->run;
    nr_budget fresh = *search;
    nr_random random = nr_random_stream(search->seed, "plan bound", 0);
    fresh.seed = nr_random_bits(&random);
    load_partly_raised(task, plan, near, partial->start);
    task->run = &fresh;
    nr_loaded_sensitivity(task, &partial->sensitivity);
    task->run = search;
    partial->is_set = task->status == NETREL_OK;
}

nr_chance nr_partial_bound_at(nr_bounder *bounder, const nr_partial_bound *partial,
                              nr_subproblem root, nr_cutoff cutoff)
{
    if (!partial->is_set)
        return (nr_chance){1, 0};
    root.sensitivity = &partial->sensitivity;
    root.start = partial->start;
    nr_chance bound = nr_bound(bounder, &root, cutoff);
    root.bridge_shares = partial->bridge_shares;
    return root.bridge_shares ? nr_lower_chance(bound, nr_bound(bounder, &root, cutoff)) : bound;
}
