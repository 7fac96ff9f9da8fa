/* A diagram for any rule, by depth-first enumeration of the slots. A branch ends once it is UP with
 * all the rest failed, or DOWN with all the rest working. Equal subtrees are stored once. */
#include "bdd/builder.h"

#include "core/random.h"
#include "graph/structure.h"

#include <math.h>

enum { TREE_PROBES = 32 };

static const double most_enumeration_work = 1e13; /* days */

typedef struct enumeration {
    nr_work_limit limit;
    nr_pool *pool;
    nr_structure structure;
    int32_t slots;
    double node_work;      /* of two calls of the structure function, in sweep states */
    uint8_t *best, *worst; /* the slots decided so far, and the rest working or failed */
    uint32_t *lows;        /* by slot: the low branch, while the high one is explored */
    nr_state_table nodes;  /* two words each: the slot, and the branches */
} enumeration;

/* Decides a slot and gives an outcome, or NR_TO_STATE if that is still open. */
static uint32_t decide_slot(enumeration *work, int32_t slot, bool up)
{
    work->best[slot] = work->worst[slot] = up;
    bool is_up = nr_structure_is_up(&work->structure, up ? work->worst : work->best);
    /* On the last slot the two bounds meet, even if a caller's function is not monotone. */
    return is_up == up || slot + 1 == work->slots ? is_up : NR_TO_STATE;
}

static void reopen_slot(enumeration *work, int32_t slot)
{
    work->best[slot] = 1;
    work->worst[slot] = 0;
}

/* Knuth's estimate of the size of a search tree, from one random path to a leaf. */
static netrel_status probe_tree(enumeration *work, nr_random *random, double *total)
{
    int32_t slot = 0;
    for (double nodes = 1; nodes > 0 && *total <= TREE_PROBES * work->limit.affordable; slot++) {
        *total += nodes * work->node_work;
        NR_TRY(nr_work_add(&work->limit, work->node_work));
        bool low = decide_slot(work, slot, false) == NR_TO_STATE;
        bool high = decide_slot(work, slot, true) == NR_TO_STATE;
        work->best[slot] = work->worst[slot] = low && high ? nr_random_bits(random) & 1 : high;
        nodes *= low + high;
    }
    while (slot > 0)
        reopen_slot(work, --slot);
    return NETREL_OK;
}

static netrel_status predict_enumeration(enumeration *work)
{
    if (work->slots < 12)
        return NETREL_OK;
    nr_random random = nr_random_stream(0, "enumeration", 0);
    double total = 0;
    for (int32_t probe = 0; probe < TREE_PROBES; probe++)
        NR_TRY(probe_tree(work, &random, &total));
    work->limit.expected = total / TREE_PROBES;
    return work->limit.expected > work->limit.affordable ? nr_work_refuse(&work->limit) : NETREL_OK;
}

/* Turns `*result`, the high branch of a slot, into the slot's node. */
static netrel_status close_slot(enumeration *work, int32_t slot, uint32_t *result)
{
    NR_TRY(nr_work_add(&work->limit, work->node_work));
    NR_TRY(nr_states_extend(work->limit.budget->context, work->pool, &work->nodes, 1));
    nr_states_index(&work->nodes, 1);
    uint64_t key[2] = {(uint64_t)slot, (uint64_t)*result << 32 | work->lows[slot]};
    *result = NR_TO_STATE + nr_states_add(&work->nodes, key, 0);
    reopen_slot(work, slot);
    return NETREL_OK;
}

static netrel_status explore_tree(enumeration *work)
{
    int32_t slot = 0;
    for (bool up = false;;) {
        uint32_t result = decide_slot(work, slot, up);
        up = result != NR_TO_STATE;
        if (!up) {
            slot++;
            continue;
        }
        for (; slot >= 0 && work->worst[slot]; slot--)
            NR_TRY(close_slot(work, slot, &result));
        if (slot < 0)
            return NETREL_OK;
        work->lows[slot] = result;
    }
}

/* A node comes after its children, which so have their places in their layer by then. */
static netrel_status lay_out_nodes(enumeration *work, nr_bdd_builder *builder)
{
    const nr_budget *budget = work->limit.budget;
    uint32_t *counts = NR_NEW(work->pool, uint32_t, work->slots);
    uint32_t *places = NR_RAW(work->pool, uint32_t, NR_TO_STATE + work->nodes.count);
    NR_TRY(nr_pool_check(budget->context, work->pool));
    places[NR_TO_DOWN] = NR_TO_DOWN;
    places[NR_TO_UP] = NR_TO_UP;
    for (size_t i = 0; i < work->nodes.count; i++)
        places[NR_TO_STATE + i] = NR_TO_STATE + counts[nr_states_at(&work->nodes, i)[0]]++;
    nr_branches *nodes = NULL;
    for (int32_t slot = 0; slot < work->slots; slot++)
        NR_TRY(nr_bdd_add_layer(budget->context, builder, slot, counts[slot], &nodes));
    for (size_t i = 0; i < work->nodes.count; i++) {
        const uint64_t *key = nr_states_at(&work->nodes, i);
        builder->diagram->layers[key[0]].nodes[places[NR_TO_STATE + i]] =
            (nr_branches){places[(uint32_t)key[1]], places[key[1] >> 32]};
    }
    builder->diagram->root = NR_TO_STATE;
    nr_drop(work->pool, places);
    nr_drop(work->pool, work->nodes.states);
    return NETREL_OK;
}

netrel_status nr_bdd_by_enumeration(const nr_budget *budget, const nr_model *model,
                                    double affordable, nr_bdd_builder *builder)
{
    enumeration work = {
        .limit = {budget, "enumeration", fmin(affordable, most_enumeration_work), 0, 0, 0},
        .pool = builder->pool,
        .slots = model->slots,
        .node_work = 2 + ((double)model->nodes + model->links) * (model->rule == NR_FLOW ? 1 : 0.4),
        .best = NR_RAW(builder->pool, uint8_t, model->slots),
        .worst = NR_NEW(builder->pool, uint8_t, model->slots),
        .lows = NR_RAW(builder->pool, uint32_t, model->slots),
        .nodes.words = 2};
    NR_TRY(nr_structure_init(budget->context, builder->pool, model, &work.structure));
    memset(work.best, 1, (size_t)model->slots);
    bool can_work = nr_structure_is_up(&work.structure, work.best);
    builder->diagram->root = can_work;
    if (!can_work || model->slots == 0 || nr_structure_is_up(&work.structure, work.worst))
        return NETREL_OK;
    NR_TRY(predict_enumeration(&work));
    NR_TRY(explore_tree(&work));
    return lay_out_nodes(&work, builder);
}
