#include "montecarlo/crude/critical_components.h"

#include "graph/dependence/group_model.h"
#include "montecarlo/permutation/union_find_anchors.h"

netrel_status nr_critical_init(netrel_context *context, nr_pool *pool, const nr_model *model,
                               nr_critical *critical)
{
    NR_TRY(nr_need_independence(context, model, "the search for critical components"));
    bool by_pieces = nr_forest_serves(model);
    *critical = (nr_critical){.slots = NR_RAW(pool, int32_t, model->slots)};
    critical->pieces = NR_RAW(pool, nr_piece_node, by_pieces ? model->nodes : 0);
    critical->needed = NR_RAW(pool, uint8_t, model->rule == NR_REACH ? model->nodes : 0);
    critical->visits = NR_RAW(pool, nr_dfs_node, by_pieces ? model->nodes : 0);
    critical->suspects = NR_RAW(pool, int32_t, by_pieces ? 0 : model->slots);
    NR_TRY(nr_structure_init(context, pool, model, &critical->structure));
    if (model->rule == NR_REACH)
        NR_TRY(
            nr_dominators_init(context, pool, model, critical->structure.alive, &critical->tree));
    critical->adjacency = critical->structure.flow.residual.search.adjacency;
    return by_pieces ? nr_adjacency_build(context, pool, model, &critical->adjacency) : NETREL_OK;
}

/* Only a component that works can be critical of an UP state, and only a failed one of a DOWN. */
static int32_t list_suspects(nr_critical *critical, const uint8_t *up, bool works)
{
    int32_t count = 0;
    for (int32_t slot = 0; slot < critical->structure.model->slots; slot++)
        if (up[slot] == works)
            critical->suspects[count++] = slot;
    return count;
}

static bool carries_flow(const nr_critical *critical, int32_t node)
{
    const nr_adjacency *adjacency = &critical->adjacency;
    for (int32_t i = adjacency->start[node]; i < adjacency->start[node + 1]; i++)
        if (critical->structure.flow.residual.flow[adjacency->arcs[i].link] != 0)
            return true;
    return false;
}

/* Only a component that carries some of the flow that was found can be critical. */
static int32_t list_carriers(nr_critical *critical)
{
    const nr_model *model = critical->structure.model;
    int32_t count = 0;
    for (int32_t link = 0; link < model->links; link++)
        if (model->link_slot[link] >= 0 && critical->structure.flow.residual.flow[link] != 0)
            critical->suspects[count++] = model->link_slot[link];
    for (int32_t node = 0; node < model->nodes; node++)
        if (model->node_slot[node] >= 0 && carries_flow(critical, node))
            critical->suspects[count++] = model->node_slot[node];
    return count;
}

static void flip_slots(uint8_t *up, const int32_t *slots, int32_t count)
{
    for (int32_t i = 0; i < count; i++)
        up[slots[i]] ^= 1;
}

/* Group testing: the rule is monotone, so if flipping a group changes nothing, none is critical. */
static void try_suspects(nr_critical *critical, uint8_t *up, bool works, int32_t count)
{
    for (int32_t done = 0, size = count; done < count;) {
        const int32_t *group = critical->suspects + done;
        size = NR_MIN(size, count - done);
        flip_slots(up, group, size);
        bool changed = nr_structure_is_up(&critical->structure, up) != works;
        flip_slots(up, group, size);
        if (changed && size == 1)
            nr_critical_add(critical, *group);
        if (!changed || size == 1)
            done += size;
        size = changed ? (size + 1) / 2 : 2 * size;
    }
}

/* With one-way links, what is critical in an UP state is what dominates a terminal. */
static void add_dominators(nr_critical *critical)
{
    const nr_model *model = critical->structure.model;
    const nr_dominators *tree = &critical->tree;
    nr_dominators_find(&critical->tree, model->terminals[0]);
    memcpy(critical->needed, model->is_terminal, (size_t)model->nodes);
    for (int32_t place = tree->search.count - 1; place >= 0; place--) {
        int32_t node = tree->search.queue[place], link = tree->nodes[node].only_link;
        if (!critical->needed[node] || model->terminal_count == 1)
            continue;
        critical->needed[tree->nodes[node].dominator] = 1;
        nr_critical_add(critical, model->node_slot[node]);
        if (link >= 0)
            nr_critical_add(critical, model->link_slot[link]);
    }
}

bool nr_critical_find(nr_critical *critical, uint8_t *up)
{
    const nr_model *model = critical->structure.model;
    bool works = nr_structure_is_up(&critical->structure, up);
    critical->count = 0;
    if (nr_forest_serves(model))
        nr_critical_by_low_links(critical, up, works);
    else if (works && model->rule == NR_REACH)
        add_dominators(critical);
    else if (works && model->rule == NR_FLOW)
        try_suspects(critical, up, works, list_carriers(critical));
    else
        try_suspects(critical, up, works, list_suspects(critical, up, works));
    return works;
}
