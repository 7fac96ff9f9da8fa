/* The list of cuts, and their search by random draws where minimum cuts do not serve. */
#include "cuts/cut_list.h"

#include "graph/reduction/reduce.h"
#include "turnip/trajectory.h"

#include <math.h>
#include <string.h>

enum { MOST_CUT_DRAWS = 8192, LAST_RESORT_DRAWS = 24, COST_BANDS = 64 };

/* The cuts of one order are about as many as the slots, at most. An order is left out if that many
 * would add less than this share of the likeliest cut. */
static const double least_share_listed = 3e-4;

netrel_status nr_cuts_add(netrel_context *context, nr_pool *pool, const double *rate,
                          const int32_t *slots, int32_t size, nr_cuts *cuts)
{
    nr_cut *list =
        nr_grow(pool, cuts->cuts, &cuts->cut_room, (size_t)cuts->count + 1, sizeof *list);
    int32_t *all = nr_grow(pool, cuts->slots, &cuts->slot_room, cuts->slot_count + (size_t)size + 1,
                           sizeof *all);
    NR_TRY(nr_pool_check(context, pool));
    cuts->cuts = list;
    cuts->slots = all;
    nr_cut cut = {cuts->slot_count, size, 0};
    for (int32_t i = 0; i < size; i++)
        cut.cost += rate[all[cuts->slot_count++] = slots[i]];
    list[cuts->count++] = cut;
    cuts->least_cost = fmin(cuts->least_cost, cut.cost);
    cuts->mass += exp(-cut.cost);
    return NETREL_OK;
}

double nr_cuts_cost_limit(const nr_cuts *cuts)
{
    return cuts->least_cost + cuts->margin;
}

double nr_cuts_work_limit(const nr_model *model)
{
    double size = 2.0 * model->links + model->nodes;
    return 100 * size + fmin(2000 * size, 3e7);
}

bool nr_cuts_must_stop(netrel_context *context, const nr_cuts *cuts, double fraction)
{
    return nr_poll(context, "cuts", fraction) != 0 || nr_elapsed(context) > cuts->deadline;
}

typedef struct drawn_cut {
    uint64_t hash;
    int32_t draws, free_draws;
} drawn_cut;

typedef struct cut_draws {
    nr_trajectory trajectory;
    int32_t *slots, *held;
    drawn_cut *drawn; /* by cut */
    netrel_context *context;
    const nr_cuts *cuts;
    double work, work_limit, next_poll; /* in links and nodes looked at */
    bool stopped;
} cut_draws;

static uint64_t hash_of_cut(const int32_t *slots, int32_t size)
{
    uint64_t hash = 0;
    for (int32_t i = 0; i < size; i++)
        hash += nr_mix((uint64_t)slots[i] + 1);
    return hash;
}

static netrel_status keep_if_new(netrel_context *context, nr_pool *pool, cut_draws *draws,
                                 int32_t size, bool is_free, nr_cuts *cuts)
{
    uint64_t hash = hash_of_cut(draws->slots, size);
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
 * ones may also lie elsewhere; each free draw that finds the best again halves that fear. */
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
static nr_orders hold_part_of_cut(const nr_cuts *cuts, nr_random *random, int32_t *held)
{
    int32_t best = (int32_t)nr_random_below(random, (uint32_t)cuts->count);
    for (int32_t i = 0; i < cuts->count / 8; i++) {
        int32_t rival = (int32_t)nr_random_below(random, (uint32_t)cuts->count);
        best = cuts->cuts[rival].cost < cuts->cuts[best].cost ? rival : best;
    }
    int32_t size = cuts->cuts[best].size;
    memcpy(held, nr_cut_slots(cuts, best), (size_t)size * sizeof *held);
    nr_random_shuffle(random, held, size);
    return (nr_orders){held, (int32_t)nr_random_below(random, (uint32_t)size), -1, false};
}

/* Counts one pass over the network. */
static bool draws_must_stop(void *user)
{
    cut_draws *draws = user;
    draws->work += draws->trajectory.model->links + draws->trajectory.model->nodes;
    draws->stopped |= draws->work > draws->work_limit || draws->cuts->mass >= NR_COMMON_MASS;
    if (draws->work > draws->next_poll) {
        draws->next_poll = draws->work + 1e5;
        draws->stopped |=
            nr_cuts_must_stop(draws->context, draws->cuts, draws->work / draws->work_limit);
    }
    return draws->stopped;
}

static netrel_status draw_cuts(netrel_context *context, nr_pool *pool, nr_pool *scratch,
                               const nr_model *model, const double *rate, nr_cuts *cuts)
{
    int32_t most = (int32_t)fmin(64 + 32.0 * model->slots, MOST_CUT_DRAWS);
    most = nr_is_reducible(model) ? LAST_RESORT_DRAWS : most;
    cut_draws draws = {.context = context, .cuts = cuts};
    draws.work_limit = (nr_merging_serves(model) ? 1 : 4) * nr_cuts_work_limit(model);
    draws.slots = NR_RAW(scratch, int32_t, model->slots);
    draws.held = NR_RAW(scratch, int32_t, model->slots);
    draws.drawn = NR_NEW(scratch, drawn_cut, cuts->count + most);
    NR_TRY(nr_trajectory_init(context, scratch, model, rate, &draws.trajectory));
    for (int32_t i = 0; i < cuts->count; i++)
        draws.drawn[i].hash = hash_of_cut(nr_cut_slots(cuts, i), cuts->cuts[i].size);
    nr_random random = nr_random_stream(context->run.seed, "cuts", 0);
    for (int32_t i = 0; i < most && !draws_must_stop(&draws); i++) {
        nr_orders orders = i % 2 ? hold_part_of_cut(cuts, &random, draws.held) : (nr_orders){0};
        int32_t size =
            nr_trajectory_cut(&draws.trajectory, &random, orders, nr_cuts_cost_limit(cuts),
                              (nr_overseer){draws_must_stop, &draws}, draws.slots);
        if (size >= 0)
            NR_TRY(keep_if_new(context, pool, &draws, size, orders.held_count == 0, cuts));
    }
    guess_undrawn(&draws, cuts);
    return NETREL_OK;
}

static bool claim_slots(const nr_cuts *cuts, int32_t index, uint8_t *claimed)
{
    const int32_t *slots = nr_cut_slots(cuts, index);
    for (int32_t i = 0; i < cuts->cuts[index].size; i++)
        if (claimed[slots[i]])
            return false;
    for (int32_t i = 0; i < cuts->cuts[index].size; i++)
        claimed[slots[i]] = 1;
    return true;
}

/* Cuts that share no slot fail independently. */
static void bound_by_disjoint_cuts(nr_cuts *cuts, uint8_t *claimed)
{
    for (int32_t i = 0; i < cuts->count; i++)
        if (claim_slots(cuts, i, claimed))
            cuts->lower_bound += (1 - cuts->lower_bound) * exp(-cuts->cuts[i].cost);
    cuts->lower_bound *= 1 - 1e-9; /* for rounding */
}

/* Bands are a quarter wide, and end past the cost limit. */
static int32_t cost_band(const nr_cuts *cuts, nr_cut cut)
{
    return (int32_t)fmin(4 * (cut.cost - cuts->least_cost), COST_BANDS - 1);
}

static netrel_status sort_cuts_roughly(netrel_context *context, nr_pool *pool, nr_cuts *cuts)
{
    nr_cut *sorted = NR_RAW(pool, nr_cut, cuts->count);
    NR_TRY(nr_pool_check(context, pool));
    int32_t start[COST_BANDS + 1] = {0};
    for (int32_t i = 0; i < cuts->count; i++)
        start[cost_band(cuts, cuts->cuts[i]) + 1]++;
    for (int32_t band = 1; band < COST_BANDS; band++)
        start[band] += start[band - 1];
    for (int32_t i = 0; i < cuts->count; i++)
        sorted[start[cost_band(cuts, cuts->cuts[i])]++] = cuts->cuts[i];
    nr_drop(pool, cuts->cuts);
    cuts->cuts = sorted;
    cuts->cut_room = (size_t)cuts->count;
    return NETREL_OK;
}

netrel_status nr_cuts_find(netrel_context *context, nr_pool *pool, const nr_model *model,
                           const double *rate, nr_cuts *cuts)
{
    *cuts = (nr_cuts){.least_cost = INFINITY, .margin = log(model->slots / least_share_listed)};
    double limit = context->run.time_limit;
    cuts->deadline = limit > 0 ? (2 * nr_elapsed(context) + limit) / 3 : INFINITY;
    uint8_t *claimed = NR_NEW(pool, uint8_t, model->slots);
    NR_TRY(nr_pool_check(context, pool));
    if (nr_is_reducible(model))
        NR_TRY(nr_cuts_enumerate(context, pool, model, rate, cuts));
    /* On a very dense network, a few minimum cuts are all the work allowed. */
    bool starved = cuts->count < LAST_RESORT_DRAWS && cuts->unexplored >= cuts->mass / 4;
    nr_pool scratch = nr_pool_make(context);
    netrel_status status =
        starved ? draw_cuts(context, pool, &scratch, model, rate, cuts) : NETREL_OK;
    nr_pool_release(&scratch);
    NR_TRY(status);
    NR_TRY(sort_cuts_roughly(context, pool, cuts));
    bound_by_disjoint_cuts(cuts, claimed);
    return NETREL_OK;
}
