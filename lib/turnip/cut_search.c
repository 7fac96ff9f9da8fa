/* The search of the cut engine serves connectivity. Under other rules, cuts are drawn at random. */
#include "turnip/cut_search.h"

#include "core/sort.h"
#include "graph/reduction/reduce.h"
#include "turnip/trajectory.h"

#include <math.h>
#include <string.h>

enum { MOST_CUT_DRAWS = 8192, FALLBACK_DRAWS = 24, COST_BANDS = 64 };

/* The cuts of one order are about as many as the slots, at most. An order is left out if that many
 * would add less than this share of the likeliest cut. */
static const double least_share_listed = 3e-4;

typedef struct drawn_cut {
    uint64_t hash;
    int32_t draws, free_draws;
} drawn_cut;

typedef struct cut_draws {
    nr_trajectory trajectory;
    int32_t *slots, *held;
    drawn_cut *drawn; /* by cut */
    const nr_budget *budget;
    const nr_cuts *cuts;
    double work, work_limit, next_poll; /* in links and nodes looked at */
    bool stopped;
} cut_draws;

static netrel_status keep_if_new(netrel_context *context, nr_pool *pool, cut_draws *draws,
                                 int32_t size, bool is_free, nr_cuts *cuts)
{
    uint64_t hash = nr_cut_hash(draws->slots, size);
    int32_t cut = 0;
    while (cut < cuts->count && draws->drawn[cut].hash != hash)
        cut++;
    drawn_cut *drawn = &draws->drawn[cut];
    *drawn = (drawn_cut){hash, drawn->draws + 1, drawn->free_draws + is_free};
    if (cut < cuts->count)
        return NETREL_OK;
    return nr_cuts_add(context, pool, draws->trajectory.slot_rate, draws->slots, size, cuts);
}

/* As in Good and Turing's estimate, the cuts drawn only once stand for those never drawn. Likelier
 * ones may also lie elsewhere; each free draw that finds the best again halves the allowance. */
static void guess_undrawn(const cut_draws *draws, nr_cuts *cuts)
{
    double finds = 0;
    cuts->unexplored = 0;
    for (int32_t i = 0; i < cuts->count; i++) {
        cuts->unexplored += draws->drawn[i].draws <= 1 ? exp(-cuts->cuts[i].cost) : 0;
        finds += draws->drawn[i].free_draws * exp(cuts->least_cost - cuts->cuts[i].cost);
    }
    cuts->unexplored = fmax(cuts->unexplored, cuts->mass * exp2(fmin(1 - finds, 0)));
}

/* Likely cuts tend to overlap. So every other draw keeps part of a likely one for last. */
static nr_conditions hold_part_of_cut(const nr_cuts *cuts, nr_random *random, int32_t *held)
{
    int32_t best = (int32_t)nr_random_below(random, (uint32_t)cuts->count);
    for (int32_t i = 0; i < cuts->count / 8; i++) {
        int32_t rival = (int32_t)nr_random_below(random, (uint32_t)cuts->count);
        best = cuts->cuts[rival].cost < cuts->cuts[best].cost ? rival : best;
    }
    int32_t size = cuts->cuts[best].size;
    memcpy(held, nr_cut_slots(cuts, best), (size_t)size * sizeof *held);
    nr_random_shuffle(random, held, size);
    return (nr_conditions){held, (int32_t)nr_random_below(random, (uint32_t)size), -1, false};
}

/* Counts one pass over the network. */
static bool draws_must_stop(void *user)
{
    cut_draws *draws = user;
    draws->work += draws->trajectory.model->links + draws->trajectory.model->nodes;
    draws->stopped |= draws->work > draws->work_limit || draws->cuts->mass >= NR_COMMON_MASS;
    if (draws->work > draws->next_poll) {
        draws->next_poll = draws->work + 1e5;
        draws->stopped |= nr_poll(draws->budget, "cuts", draws->work / draws->work_limit) != 0;
    }
    return draws->stopped;
}

static netrel_status draw_cuts(const nr_budget *budget, nr_pool *pool, const nr_model *model,
                               const double *rate, nr_cuts *cuts)
{
    NR_SCRATCH_POOL scratch = nr_pool_make(budget->context);
    int32_t most = (int32_t)fmin(64 + 32.0 * model->slots, MOST_CUT_DRAWS);
    most = nr_is_reducible(model) ? FALLBACK_DRAWS : most;
    cut_draws draws = {.budget = budget, .cuts = cuts};
    draws.work_limit = (nr_merging_serves(model) ? 1 : 4) * nr_cuts_work_limit(budget, model);
    draws.slots = NR_RAW(&scratch, int32_t, model->slots);
    draws.held = NR_RAW(&scratch, int32_t, model->slots);
    draws.drawn = NR_NEW(&scratch, drawn_cut, cuts->count + most);
    NR_TRY(nr_trajectory_init(budget->context, &scratch, model, rate, &draws.trajectory));
    for (int32_t i = 0; i < cuts->count; i++)
        draws.drawn[i].hash = nr_cut_hash(nr_cut_slots(cuts, i), cuts->cuts[i].size);
    nr_random random = nr_random_stream(budget->seed, "cuts", 0);
    for (int32_t i = 0; i < most && !draws_must_stop(&draws); i++) {
        nr_conditions conditions =
            i % 2 ? hold_part_of_cut(cuts, &random, draws.held) : (nr_conditions){0};
        int32_t size =
            nr_trajectory_cut(&draws.trajectory, &random, conditions, nr_cuts_cost_limit(cuts),
                              (nr_stop_test){draws_must_stop, &draws}, draws.slots);
        if (size >= 0)
            NR_TRY(
                keep_if_new(budget->context, pool, &draws, size, conditions.held_count == 0, cuts));
    }
    guess_undrawn(&draws, cuts);
    return NETREL_OK;
}

/* Cuts that share no slot fail independently. */
static void bound_by_disjoint_cuts(nr_cuts *cuts, uint8_t *claimed)
{
    for (int32_t i = 0; i < cuts->count; i++) {
        const int32_t *slots = nr_cut_slots(cuts, i);
        bool disjoint = true;
        for (int32_t k = 0; k < cuts->cuts[i].size; k++)
            disjoint &= !claimed[slots[k]];
        for (int32_t k = 0; k < cuts->cuts[i].size; k++)
            claimed[slots[k]] |= disjoint;
        if (disjoint)
            cuts->lower_bound += (1 - cuts->lower_bound) * exp(-cuts->cuts[i].cost);
    }
    cuts->lower_bound *= 1 - 1e-9; /* for rounding */
}

/* By cost, in bands that are a quarter wide and end past the cost limit. */
static netrel_status sort_cuts_roughly(netrel_context *context, nr_pool *pool, nr_cuts *cuts)
{
    nr_cut *sorted = NR_RAW(pool, nr_cut, cuts->count);
    nr_keyed *order = NR_RAW(pool, nr_keyed, cuts->count);
    NR_TRY(nr_pool_check(context, pool));
    for (int32_t i = 0; i < cuts->count; i++) {
        double band = fmin(4 * (cuts->cuts[i].cost - cuts->least_cost), COST_BANDS - 1);
        order[i] = (nr_keyed){(uint64_t)band, i};
    }
    NR_TRY(nr_sort_keyed(context, pool, order, cuts->count));
    for (int32_t i = 0; i < cuts->count; i++)
        sorted[i] = cuts->cuts[order[i].index];
    nr_drop(pool, order);
    nr_drop(pool, cuts->cuts);
    cuts->cuts = sorted;
    cuts->cut_room = (size_t)cuts->count;
    return NETREL_OK;
}

netrel_status nr_cuts_find(const nr_budget *whole, nr_pool *pool, const nr_model *model,
                           const double *rate, nr_cuts *cuts)
{
    *cuts = (nr_cuts){.least_cost = INFINITY, .margin = log(model->slots / least_share_listed)};
    const nr_budget third = nr_budget_for_trial(whole, 1. / 3), *budget = &third;
    uint8_t *claimed = NR_NEW(pool, uint8_t, model->slots);
    NR_TRY(nr_pool_check(budget->context, pool));
    if (nr_is_reducible(model))
        NR_TRY(nr_cuts_enumerate(budget, pool, model, rate, cuts));
    /* On a very dense network, a few cuts are all the work allowed. */
    bool too_few = cuts->count < FALLBACK_DRAWS && cuts->unexplored >= cuts->mass / 4;
    if (too_few)
        NR_TRY(draw_cuts(budget, pool, model, rate, cuts));
    NR_TRY(sort_cuts_roughly(budget->context, pool, cuts));
    bound_by_disjoint_cuts(cuts, claimed);
    return NETREL_OK;
}
