#include "cuts/estimator/cut_network.h"

#include <math.h>

/* Stands for the infinite cost of a link that never fails, and keeps infinity out of the flows. */
static const double perfect_cost = 1e5;

typedef struct network_draft {
    const nr_model *model;
    nr_cut_network *network;
    int32_t *from, *to;
} network_draft;

static void add_cut_link(network_draft *draft, int32_t from, int32_t to, int32_t slot,
                         int32_t origin, uint8_t way)
{
    int32_t link = draft->network->shape.links++;
    nr_chance chance = nr_model_chance(draft->model, slot);
    double cost = fmin(chance.q < 0.5 ? -log(chance.q) : -log1p(-chance.p), perfect_cost);
    bool leads_to[2] = {way == 0, way != NR_NO_WAY};
    draft->from[link] = from;
    draft->to[link] = to;
    draft->network->links[link] = (nr_cut_link){
        {leads_to[0] * cost, leads_to[1] * cost}, slot, origin, {leads_to[0], leads_to[1]}};
}

static void add_cut_links(network_draft *draft)
{
    const nr_model *model = draft->model;
    int32_t *out = draft->network->vertex_of;
    for (int32_t node = 0; node < model->nodes; node++) {
        out[node] = model->node_slot[node] < 0 ? node : draft->network->shape.nodes++;
        if (out[node] != node)
            add_cut_link(draft, node, out[node], model->node_slot[node], -1, 1);
    }
    for (int32_t link = 0; link < model->links; link++) {
        int32_t from = model->from[link], to = model->to[link], slot = model->link_slot[link];
        uint8_t way = model->one_way ? model->one_way[link] : 0;
        bool splits = way == 0 && (out[from] != from || out[to] != to);
        if (from != to)
            add_cut_link(draft, out[from], to, slot, link, splits ? 1 : way);
        if (from != to && splits)
            add_cut_link(draft, out[to], from, slot, link, 1);
    }
}

static bool can_ever_pass(void *user, nr_arc arc)
{
    const nr_cut_network *network = user;
    return network->links[arc.link].cost[nr_cut_end(network, arc)] > 0;
}

netrel_status nr_cut_network_init(netrel_context *context, nr_pool *pool, const nr_model *model,
                                  nr_cut_network *network)
{
    size_t most = (size_t)model->links;
    for (int32_t node = 0; node < model->nodes && most == (size_t)model->links; node++)
        most = model->node_slot[node] < 0 ? most : 2 * most + (size_t)model->nodes;
    network_draft draft = {model, network, NR_RAW(pool, int32_t, most),
                           NR_RAW(pool, int32_t, most)};
    *network = (nr_cut_network){{.nodes = model->nodes, .from = draft.from, .to = draft.to},
                                .links = NR_RAW(pool, nr_cut_link, most),
                                .root = model->terminals[0],
                                .vertex_of = NR_RAW(pool, int32_t, model->nodes)};
    NR_TRY(nr_pool_check(context, pool));
    add_cut_links(&draft);
    NR_TRY(nr_adjacency_build(context, pool, &network->shape, &network->adjacency));
    nr_bfs search = nr_bfs_make(pool, network->adjacency, network->shape.nodes);
    NR_TRY(nr_pool_check(context, pool));
    nr_bfs_add(&search, network->root, NR_BFS_START);
    nr_bfs_run(&search, can_ever_pass, NULL, network);
    for (int32_t vertex = 0; vertex < network->shape.nodes; vertex++)
        if (!nr_bfs_has_seen(&search, vertex))
            nr_bfs_add(&search, vertex, NR_BFS_START);
    network->order = search.queue;
    network->place = search.via;
    for (int32_t place = 0; place < search.count; place++)
        network->place[network->order[place]] = place;
    return NETREL_OK;
}

double nr_isolation_probability(const nr_cut_network *network, int32_t vertex)
{
    double cost = 0;
    for (int32_t i = network->adjacency.start[vertex]; i < network->adjacency.start[vertex + 1];
         i++) {
        nr_arc arc = network->adjacency.arcs[i];
        cost += network->links[arc.link].cost[!nr_cut_end(network, arc)];
    }
    return exp(-cost);
}
