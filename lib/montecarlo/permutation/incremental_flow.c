#include "montecarlo/permutation/incremental_flow.h"

#include "montecarlo/permutation/level_order.h"

#include <string.h>

netrel_status nr_incremental_init(netrel_context *context, nr_pool *pool, const nr_model *model,
                                  nr_incremental_flow *network)
{
    size_t links = (size_t)model->links;
    *network = (nr_incremental_flow){.owner = NR_RAW(pool, int32_t, model->slots)};
    network->missing = nr_alloc_aligned(pool, links, 1);
    network->always_missing = NR_RAW(pool, uint8_t, links);
    NR_TRY(nr_pool_check(context, pool));
    for (int32_t node = 0; node < model->nodes; node++)
        if (model->node_slot[node] >= 0)
            network->owner[model->node_slot[node]] = ~node;
    for (int32_t link = 0; link < model->links; link++) {
        if (model->link_slot[link] >= 0)
            network->owner[model->link_slot[link]] = link;
        network->always_missing[link] = nr_failing_parts(model, link);
    }
    return nr_structure_init(context, pool, model, &network->structure);
}

static void repair_link_part(nr_incremental_flow *network, int32_t link)
{
    if (--network->missing[link] > 0)
        return;
    network->structure.alive[link] = 1;
    nr_flow_add_link(&network->structure.flow, link);
}

void nr_incremental_reset(nr_incremental_flow *network)
{
    size_t links = (size_t)network->structure.model->links;
    const uint8_t *missing = memcpy(network->missing, network->always_missing, links);
    uint8_t *alive = network->structure.alive;
    for (size_t link = 0; link < links; link++)
        alive[link] = !missing[link];
    nr_flow_solve(&network->structure.flow);
}

void nr_incremental_repair(nr_incremental_flow *network, int32_t slot)
{
    const nr_adjacency *adjacency = &network->structure.flow.residual.search.adjacency;
    int32_t owner = network->owner[slot];
    if (owner >= 0) {
        repair_link_part(network, owner);
        return;
    }
    for (int32_t i = adjacency->start[~owner]; i < adjacency->start[~owner + 1]; i++)
        repair_link_part(network, adjacency->arcs[i].link);
}
