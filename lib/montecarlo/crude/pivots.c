#include "montecarlo/crude/pivots.h"

#include "montecarlo/permutation/disjoint_set_walk.h"

netrel_status nr_pivots_init(netrel_context *context, nr_pool *pool, const nr_model *model,
                             nr_pivots *pivots)
{
    bool by_pieces = nr_forest_serves(model);
    *pivots = (nr_pivots){.slots = NR_RAW(pool, int32_t, model->slots)};
    pivots->pieces = NR_RAW(pool, nr_piece_node, by_pieces ? model->nodes : 0);
    pivots->reach = NR_RAW(pool, nr_reach_node, model->rule == NR_REACH ? model->nodes : 0);
    pivots->visits = NR_RAW(pool, nr_dfs_node, by_pieces ? model->nodes : 0);
    pivots->suspects = NR_RAW(pool, int32_t, by_pieces ? 0 : model->slots);
    NR_TRY(nr_structure_init(context, pool, model, &pivots->structure));
    pivots->adjacency = pivots->structure.flow.residual.search.adjacency;
    return by_pieces ? nr_adjacency_build(context, pool, model, &pivots->adjacency) : NETREL_OK;
}

/* Only a component that works can be a pivot of an UP state, and only a failed one of a DOWN. */
static int32_t list_suspects(nr_pivots *pivots, const uint8_t *up, bool works)
{
    int32_t count = 0;
    for (int32_t slot = 0; slot < pivots->structure.model->slots; slot++)
        if (up[slot] == works)
            pivots->suspects[count++] = slot;
    return count;
}

static bool carries_flow(const nr_pivots *pivots, int32_t node)
{
    const nr_adjacency *adjacency = &pivots->adjacency;
    for (int32_t i = adjacency->start[node]; i < adjacency->start[node + 1]; i++)
        if (pivots->structure.flow.residual.flow[adjacency->arcs[i].link] != 0)
            return true;
    return false;
}

/* The flow that was found does without all others. */
static int32_t list_carriers(nr_pivots *pivots)
{
    const nr_model *model = pivots->structure.model;
    int32_t count = 0;
    for (int32_t link = 0; link < model->links; link++)
        if (model->link_slot[link] >= 0 && pivots->structure.flow.residual.flow[link] != 0)
            pivots->suspects[count++] = model->link_slot[link];
    for (int32_t node = 0; node < model->nodes; node++)
        if (model->node_slot[node] >= 0 && carries_flow(pivots, node))
            pivots->suspects[count++] = model->node_slot[node];
    return count;
}

static void flip_slots(uint8_t *up, const int32_t *slots, int32_t count)
{
    for (int32_t i = 0; i < count; i++)
        up[slots[i]] ^= 1;
}

/* The rule is monotone, so a group that changes nothing when flipped together holds no pivot. */
static void try_suspects(nr_pivots *pivots, uint8_t *up, bool works, int32_t count)
{
    for (int32_t done = 0, size = count; done < count;) {
        const int32_t *group = pivots->suspects + done;
        size = NR_MIN(size, count - done);
        flip_slots(up, group, size);
        bool changed = nr_structure_is_up(&pivots->structure, up) != works;
        flip_slots(up, group, size);
        if (changed && size == 1)
            nr_add_pivot(pivots, *group);
        if (!changed || size == 1)
            done += size;
        size = changed ? (size + 1) / 2 : 2 * size;
    }
}

bool nr_pivots_find(nr_pivots *pivots, uint8_t *up)
{
    const nr_model *model = pivots->structure.model;
    bool works = nr_structure_is_up(&pivots->structure, up);
    pivots->count = 0;
    if (nr_forest_serves(model))
        nr_find_piece_pivots(pivots, up, works);
    else if (works && model->rule == NR_REACH)
        nr_find_reach_pivots(pivots);
    else if (works && model->rule == NR_FLOW)
        try_suspects(pivots, up, works, list_carriers(pivots));
    else
        try_suspects(pivots, up, works, list_suspects(pivots, up, works));
    return works;
}
