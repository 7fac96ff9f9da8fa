#include "graph/search/residual.h"

netrel_status nr_residual_init(netrel_context *context, nr_pool *pool, const nr_model *model,
                               nr_residual *residual)
{
    nr_adjacency adjacency;
    NR_TRY(nr_adjacency_build(context, pool, model, &adjacency));
    *residual = (nr_residual){model->from, model->to, .flow = NR_NEW(pool, double, model->links)};
    residual->search = nr_bfs_make(pool, adjacency, model->nodes);
    return nr_pool_check(context, pool);
}

typedef struct split_builder {
    nr_split_network *network;
    const double *capacity;
    int32_t dead_end; /* a vertex that no arc leaves, or -1 */
    int32_t *tail, *head;
    int32_t *exit; /* by node: the vertex that its arcs leave from */
} split_builder;

static void add_split_arc(split_builder *builder, int32_t tail, int32_t head, int32_t slot)
{
    nr_split_network *network = builder->network;
    if (tail == builder->dead_end ||
        (builder->capacity && slot >= 0 && builder->capacity[slot] == 0))
        return;
    builder->tail[network->arcs] = tail;
    builder->head[network->arcs] = head;
    network->slot[network->arcs++] = slot;
}

static void add_split_arcs(split_builder *builder, const nr_model *model, bool perfect_terminals)
{
    for (int32_t node = 0; node < model->nodes; node++) {
        int32_t slot = perfect_terminals && model->is_terminal[node] ? -1 : model->node_slot[node];
        builder->exit[node] = slot >= 0 ? builder->network->vertices++ : node;
        if (slot >= 0)
            add_split_arc(builder, node, builder->exit[node], slot);
    }
    for (int32_t link = 0; link < model->links; link++) {
        int32_t from = model->from[link], to = model->to[link];
        if (from == to)
            continue;
        add_split_arc(builder, builder->exit[to], from, model->link_slot[link]);
        if (!model->one_way || !model->one_way[link])
            add_split_arc(builder, builder->exit[from], to, model->link_slot[link]);
    }
}

static bool is_backward_arc(void *residual, nr_arc arc)
{
    return !nr_residual_is_forward(residual, arc);
}

static void list_split_targets(nr_split_network *network, const nr_model *model)
{
    nr_bfs *search = &network->residual.search;
    nr_bfs_add(search, network->root, NR_BFS_START);
    nr_bfs_run(search, is_backward_arc, NULL, &network->residual);
    for (int32_t i = 0; i < search->count; i++) {
        int32_t vertex = search->queue[i];
        if (vertex < model->nodes && model->is_terminal[vertex] && vertex != model->terminals[0])
            network->targets[network->target_count++] = vertex;
    }
}

netrel_status nr_split_network_init(netrel_context *context, nr_pool *pool, const nr_model *model,
                                    const double *capacity, bool perfect_terminals,
                                    nr_split_network *network)
{
    size_t most_arcs = 2 * (size_t)model->links + (size_t)model->nodes;
    *network = (nr_split_network){.vertices = model->nodes};
    network->slot = NR_RAW(pool, int32_t, most_arcs);
    network->targets = NR_RAW(pool, int32_t, model->terminal_count);
    split_builder builder = {network, capacity,
                             .dead_end = perfect_terminals ? model->terminals[0] : -1};
    builder.tail = NR_RAW(pool, int32_t, most_arcs);
    builder.head = NR_RAW(pool, int32_t, most_arcs);
    builder.exit = NR_RAW(pool, int32_t, model->nodes);
    NR_TRY(nr_pool_check(context, pool));
    add_split_arcs(&builder, model, perfect_terminals);
    network->root = builder.exit[model->terminals[0]];
    nr_drop(pool, builder.exit);
    nr_model shape = {network->vertices, network->arcs, .from = builder.tail, .to = builder.head};
    NR_TRY(nr_residual_init(context, pool, &shape, &network->residual));
    list_split_targets(network, model);
    return NETREL_OK;
}
