#include "montecarlo/permutation/incremental_flow.h"

#include "montecarlo/permutation/level_order.h"

#include <string.h>

netrel_status nr_growth_init(netrel_context *context, nr_pool *pool, const nr_model *model,
                             nr_growth *growth)
{
    size_t links = (size_t)model->links;
    *growth = (nr_growth){.owner = NR_RAW(pool, int32_t, model->slots)};
    growth->missing = nr_alloc_aligned(pool, links, 1);
    growth->always_missing = NR_RAW(pool, uint8_t, links);
    NR_TRY(nr_pool_check(context, pool));
    for (int32_t node = 0; node < model->nodes; node++)
        if (model->node_slot[node] >= 0)
            growth->owner[model->node_slot[node]] = ~node;
    for (int32_t link = 0; link < model->links; link++) {
        if (model->link_slot[link] >= 0)
            growth->owner[model->link_slot[link]] = link;
        growth->always_missing[link] = nr_failing_parts(model, link);
    }
    return nr_structure_init(context, pool, model, &growth->structure);
}

static void mend_link(nr_growth *growth, int32_t link)
{
    if (--growth->missing[link] > 0)
        return;
    growth->structure.alive[link] = 1;
    nr_flow_add_link(&growth->structure.flow, link);
}

void nr_growth_reset(nr_growth *growth)
{
    size_t links = (size_t)growth->structure.model->links;
    const uint8_t *missing = memcpy(growth->missing, growth->always_missing, links);
    uint8_t *alive = growth->structure.alive;
    for (size_t link = 0; link < links; link++)
        alive[link] = !missing[link];
    nr_flow_solve(&growth->structure.flow);
}

void nr_growth_repair(nr_growth *growth, int32_t slot)
{
    const nr_adjacency *adjacency = &growth->structure.flow.residual.search.adjacency;
    int32_t owner = growth->owner[slot];
    if (owner >= 0) {
        mend_link(growth, owner);
        return;
    }
    for (int32_t i = adjacency->start[~owner]; i < adjacency->start[~owner + 1]; i++)
        mend_link(growth, adjacency->arcs[i].link);
}
