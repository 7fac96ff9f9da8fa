/* Lists the cuts above a threshold, which falls in rounds. The search is that of the cut engine, so
 * the cuts that survive its roulette tell how much the list lacks. */
#include "cuts/cut_list.h"

#include "cuts/estimator/background.h"
#include "cuts/estimator/far_sides.h"

#include <math.h>

enum { ARCS_A_VERTEX = 2, MOST_LENGTHENING = 16 };
static const double least_work_limit = 8e6;
static const double round_step = 0.05,
                    round_growth = 3; /* of the threshold, and about of the work */

typedef struct cut_lister {
    const nr_budget *budget;
    nr_pool *pool;
    const double *rate;
    nr_cut_network network;
    nr_far_side_search search;
    nr_background intact; /* all that can work does */
    nr_flood flood;
    nr_surrounded side;
    int32_t *ranks, *terminals, terminal_count, *slots;
    nr_cuts *cuts;
    double work_limit;
    bool has_one_way, stopped;
    netrel_status status;
} cut_lister;

static bool repair_serves_all(cut_lister *lister, nr_arc link)
{
    const nr_bfs *members = lister->side.members;
    nr_flood_far_side(&lister->flood, &lister->intact, members, link.node, nr_all_states());
    for (int32_t m = 0; m < members->count; m++)
        if (lister->ranks[members->queue[m]] < INT32_MAX &&
            !nr_has_state(lister->flood.reached[members->queue[m]]))
            return false;
    return true;
}

/* Within a far side whose links are all two-way, any repair serves every member. */
static bool is_minimal_cut(cut_lister *lister)
{
    const nr_surrounded *side = &lister->side;
    bool minimal =
        nr_has_state(nr_neighbours_served(&lister->flood, &lister->intact, side, nr_all_states()));
    for (int32_t i = 0; i < side->cut_size && minimal && lister->has_one_way; i++)
        minimal = lister->network.links[side->cut[i].link].cost[1] == 0 ||
                  repair_serves_all(lister, side->cut[i]);
    return minimal;
}

static bool list_cut(void *user, const nr_far_side *found)
{
    cut_lister *lister = user;
    nr_cuts *cuts = lister->cuts;
    if (!found) {
        double share = lister->search.work / lister->work_limit;
        return share < 1 && !nr_poll(lister->budget, "cuts", share);
    }
    nr_surround(&lister->flood, found->members, &lister->side);
    if (!is_minimal_cut(lister))
        return true;
    int32_t size = 0;
    double cost = 0;
    for (int32_t i = 0; i < lister->side.cut_size; i++) {
        int32_t slot = lister->network.links[lister->side.cut[i].link].slot;
        cost += slot < 0 ? INFINITY : lister->rate[slot];
        if (slot >= 0 && lister->rate[slot] > 0)
            lister->slots[size++] = slot;
    }
    if (found->weight > 1 || isinf(cost))
        cuts->unexplored += found->weight * exp(-cost);
    else
        lister->status = nr_cuts_add(lister->budget->context, lister->pool, lister->rate,
                                     lister->slots, size, cuts);
    return lister->status == NETREL_OK && cuts->mass < NR_COMMON_MASS;
}

/* The terminals rank in breadth-first order. */
static void rank_terminals(const nr_model *model, cut_lister *lister)
{
    const nr_cut_network *network = &lister->network;
    for (int32_t vertex = 0; vertex < network->shape.nodes; vertex++)
        lister->ranks[vertex] = INT32_MAX;
    for (int32_t i = 0; i < model->terminal_count; i++)
        lister->ranks[network->vertex_of[model->terminals[i]]] =
            network->place[network->vertex_of[model->terminals[i]]];
    lister->ranks[network->root] = 0;
    for (int32_t place = 1; place < network->shape.nodes; place++)
        if (lister->ranks[network->order[place]] < INT32_MAX)
            lister->terminals[lister->terminal_count++] = network->order[place];
}

static netrel_status start_cut_lister(nr_pool *pool, const nr_model *given, cut_lister *lister)
{
    netrel_context *context = lister->budget->context;
    nr_model model = *given;
    double *p = NR_RAW(pool, double, model.slots), *q = NR_RAW(pool, double, model.slots);
    NR_TRY(nr_pool_check(context, pool));
    model.p = p;
    model.q = q;
    for (int32_t slot = 0; slot < model.slots; slot++) {
        p[slot] = -expm1(-lister->rate[slot]);
        q[slot] = exp(-lister->rate[slot]);
    }
    NR_TRY(nr_cut_network_init(context, pool, &model, &lister->network));
    lister->search.network = &lister->network;
    lister->search.ranks = lister->ranks = NR_RAW(pool, int32_t, lister->network.shape.nodes);
    lister->terminals = NR_RAW(pool, int32_t, model.terminal_count);
    lister->slots = NR_RAW(pool, int32_t, lister->network.shape.links);
    lister->intact = nr_background_make(pool, &lister->network, model.slots);
    lister->flood = nr_flood_make(pool, &lister->network);
    lister->side = nr_surrounded_make(pool, &lister->network);
    NR_TRY(nr_far_side_search_init(context, pool, &lister->search));
    rank_terminals(&model, lister);
    lister->has_one_way = model.one_way || lister->network.shape.nodes > model.nodes;
    for (int32_t slot = 0; slot < model.slots; slot++) {
        p[slot] = p[slot] > 0;
        q[slot] = 1 - p[slot];
    }
    nr_background_draw(&lister->intact, &lister->flood, &model, 0, 0);
    return NETREL_OK;
}

/* Without a threshold, it takes a share of the likeliest cut so far. Gives the last that it used.
 */
static double list_round(cut_lister *lister, double threshold)
{
    nr_cuts *cuts = lister->cuts;
    nr_far_side_task task = {.inside = {-1, -1},
                             .outside = -1,
                             .failed = -1,
                             .absolute = threshold,
                             .relative = isinf(threshold) ? round_step : INFINITY,
                             .allowance = INFINITY};
    for (int32_t i = 0; i < lister->terminal_count; i++)
        task.reference =
            fmax(task.reference, nr_isolation_probability(&lister->network, lister->terminals[i]));
    for (int32_t i = 0; i < lister->terminal_count && !lister->stopped; i++) {
        task.inside[0] = lister->terminals[i];
        task.rank = lister->ranks[lister->terminals[i]];
        task.reference = fmax(task.reference, exp(-cuts->least_cost));
        lister->stopped = !nr_list_far_sides(&lister->search, &task);
    }
    cuts->unexplored += lister->search.threshold;
    return lister->search.threshold;
}

/* A long list slows every sample. Past its usual length, it grows only while what it lacks would
 * cost more in variance, which is when that is not negligible and failures are too rare to be met
 * by chance. */
static bool wants_more_cuts(const nr_cuts *cuts, int32_t slots, double threshold)
{
    double length = 64 + 4.0 * slots;
    if (-log(threshold) >= nr_cuts_cost_limit(cuts) || cuts->count == 0)
        return false;
    return cuts->count < length || (cuts->count < MOST_LENGTHENING * length &&
                                    cuts->unexplored >= cuts->mass * fmax(3e-4, 30 * cuts->mass));
}

/* A round that is cut short gives way to the one before. After a first round that is, a terminal
 * that was never tried may have the likeliest cut of all. */
static netrel_status list_in_rounds(cut_lister *lister, int32_t slots, nr_cuts *cuts)
{
    const nr_cuts empty = *cuts;
    double threshold = list_round(lister, INFINITY), last = lister->search.work;
    cuts->unexplored += lister->stopped ? cuts->mass : 0;
    while (!lister->stopped && wants_more_cuts(cuts, slots, threshold) &&
           lister->search.work + round_growth * last < lister->work_limit) {
        nr_cuts longer = empty;
        double before = lister->search.work;
        lister->cuts = &longer;
        list_round(lister, threshold *= round_step);
        lister->cuts = cuts;
        last = lister->search.work - before;
        nr_cuts *dropped = lister->stopped && longer.mass < NR_COMMON_MASS ? &longer : cuts;
        nr_drop(lister->pool, dropped->cuts);
        nr_drop(lister->pool, dropped->slots);
        *cuts = dropped == cuts ? longer : *cuts;
    }
    return lister->status;
}

netrel_status nr_cuts_enumerate(const nr_budget *budget, nr_pool *pool, const nr_model *model,
                                const double *rate, nr_cuts *cuts)
{
    NR_SCRATCH_POOL scratch = nr_pool_make(budget->context);
    nr_random random = nr_random_stream(0, "likely cuts", 0);
    cut_lister lister = {budget,
                         pool,
                         rate,
                         .search = {.random = &random, .visit = list_cut, .user = &lister},
                         .cuts = cuts,
                         .work_limit = fmax(nr_cuts_work_limit(budget, model), least_work_limit) /
                                       ARCS_A_VERTEX};
    NR_TRY(start_cut_lister(&scratch, model, &lister));
    return list_in_rounds(&lister, model->slots, cuts);
}
