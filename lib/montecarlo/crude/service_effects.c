#include "montecarlo/crude/service_effects.h"

#include "graph/dependence/group_model.h"
#include "graph/service.h"
#include "graph/structure.h"

netrel_status nr_service_effects_init(netrel_context *context, nr_pool *pool, const nr_model *model,
                                      const double *rates, nr_service_effects *effects)
{
    NR_TRY(nr_need_independence(context, model, "the search for effects"));
    *effects =
        (nr_service_effects){nr_alloc_aligned(pool, (size_t)model->slots, 1), .rates = rates};
    effects->of_slot = NR_RAW(pool, double, model->slots);
    effects->of_consumer = NR_RAW(pool, double, rates ? model->consumer_count : 0);
    effects->alive = nr_alloc_aligned(pool, (size_t)model->links, 1);
    effects->node_weights = NR_RAW(pool, double, model->nodes);
    effects->node_rates = NR_RAW(pool, double, model->nodes);
    return nr_dominators_init(context, pool, model, effects->alive, &effects->tree);
}

static double rate_of_slot(const nr_service_effects *effects, int32_t slot)
{
    return slot >= 0 && effects->rates ? effects->rates[slot] : 0;
}

static int32_t slot_of_link(const nr_model *model, int32_t link)
{
    return link < 0 ? -1 : model->link_slot[link];
}

/* A working component is critical for the nodes that it dominates. */
static void weigh_dominated(nr_service_effects *effects)
{
    const nr_dominators *tree = &effects->tree;
    const nr_model *model = tree->model;
    for (int32_t place = tree->search.count - 1; place >= 0; place--) {
        int32_t node = tree->search.queue[place];
        int32_t link_slot = slot_of_link(model, tree->nodes[node].only_link);
        double weight = effects->node_weights[node];
        if (link_slot >= 0)
            effects->of_slot[link_slot] += weight;
        if (model->node_slot[node] >= 0)
            effects->of_slot[model->node_slot[node]] += weight;
        effects->node_weights[tree->nodes[node].dominator] += weight;
    }
    for (int32_t place = 0; effects->rates && place < tree->search.count; place++) {
        int32_t node = tree->search.queue[place];
        effects->node_rates[node] =
            effects->node_rates[tree->nodes[node].dominator] +
            rate_of_slot(effects, model->node_slot[node]) +
            rate_of_slot(effects, slot_of_link(model, tree->nodes[node].only_link));
    }
}

static void search_past_repaired_node(nr_service_effects *effects, int32_t node)
{
    nr_bfs *search = &effects->tree.search;
    const nr_model *model = effects->tree.model;
    for (int32_t i = search->adjacency.start[node]; i < search->adjacency.start[node + 1]; i++) {
        nr_arc arc = search->adjacency.arcs[i];
        if (!nr_bfs_has_seen(search, arc.node) && nr_arc_is_open(model, arc) &&
            nr_slot_works(effects->up, model->link_slot[arc.link]) &&
            nr_slot_works(effects->up, model->node_slot[arc.node]))
            nr_bfs_add(search, arc.node, arc.link);
    }
}

/* The repair of a slot brings back `entry`, and what that reaches among the nodes cut off. */
static void weigh_repair(nr_service_effects *effects, int32_t slot, int32_t entry)
{
    nr_dominators *tree = &effects->tree;
    int32_t served = tree->search.next = tree->search.count;
    nr_bfs_add(&tree->search, entry, NR_BFS_START);
    if (tree->model->node_slot[entry] == slot && nr_dominators_pass(tree, entry))
        search_past_repaired_node(effects, entry);
    nr_dominators_search_on(tree);
    for (int32_t place = served; place < tree->search.count; place++) {
        effects->of_slot[slot] += effects->node_weights[tree->search.queue[place]];
        effects->node_rates[tree->search.queue[place]] += rate_of_slot(effects, slot);
    }
    nr_bfs_rewind(&tree->search, served);
}

/* Weighs each failed component that alone keeps a node from a served neighbour. */
static void weigh_repairs_into(nr_service_effects *effects, int32_t node)
{
    const nr_dominators *tree = &effects->tree;
    const nr_model *model = tree->model;
    const nr_adjacency *adjacency = &tree->search.adjacency;
    bool works = nr_slot_works(effects->up, model->node_slot[node]);
    for (int32_t i = adjacency->start[node]; i < adjacency->start[node + 1]; i++) {
        nr_arc arc = adjacency->arcs[i];
        if (!nr_bfs_has_seen(&tree->search, arc.node) || !nr_dominators_pass(tree, arc.node) ||
            !nr_arc_is_open(model, (nr_arc){node, arc.link}))
            continue;
        if (works) {
            weigh_repair(effects, model->link_slot[arc.link], node);
        } else if (nr_slot_works(effects->up, model->link_slot[arc.link])) {
            weigh_repair(effects, model->node_slot[node], node);
            return;
        }
    }
}

static void weigh_from_origin(nr_service_effects *effects, int32_t origin)
{
    nr_dominators *tree = &effects->tree;
    const nr_model *model = tree->model;
    if (!nr_slot_works(effects->up, model->node_slot[origin])) {
        nr_bfs_clear(&tree->search, model->nodes);
        weigh_repair(effects, model->node_slot[origin], origin);
        return;
    }
    nr_dominators_find(tree, origin);
    for (int32_t node = 0; node < model->nodes; node++)
        if (!nr_bfs_has_seen(&tree->search, node))
            weigh_repairs_into(effects, node);
    weigh_dominated(effects);
}

void nr_service_effects_find(nr_service_effects *effects)
{
    const nr_model *model = effects->tree.model;
    const nr_consumer *consumers = model->consumers;
    nr_mark_alive_links(model, effects->up, effects->alive);
    memset(effects->of_slot, 0, (size_t)model->slots * sizeof(double));
    for (int32_t first = 0, end = 0; first < model->consumer_count; first = end) {
        memset(effects->node_weights, 0, (size_t)model->nodes * sizeof(double));
        memset(effects->node_rates, 0, (size_t)model->nodes * sizeof(double));
        for (; end < model->consumer_count && consumers[end].origin == consumers[first].origin;
             end++)
            effects->node_weights[consumers[end].node] += consumers[end].weight;
        weigh_from_origin(effects, consumers[first].origin);
        for (int32_t i = first; effects->rates && i < end; i++)
            effects->of_consumer[i] = effects->node_rates[consumers[i].node];
    }
}

static void sum_path_rates(nr_service_effects *effects, int32_t origin)
{
    nr_bfs *search = &effects->tree.search;
    const nr_model *model = effects->tree.model;
    memset(effects->node_rates, 0, (size_t)model->nodes * sizeof(double));
    nr_bfs_clear(search, model->nodes);
    nr_bfs_add(search, origin, NR_BFS_START);
    nr_dominators_search_on(&effects->tree);
    for (int32_t place = 0; place < search->count; place++) {
        int32_t node = search->queue[place], link = search->via[node];
        double before = place ? effects->node_rates[model->from[link] ^ model->to[link] ^ node] : 0;
        effects->node_rates[node] = before + rate_of_slot(effects, slot_of_link(model, link)) +
                                    rate_of_slot(effects, model->node_slot[node]);
    }
}

void nr_service_path_rates(nr_service_effects *effects, double *sums)
{
    const nr_model *model = effects->tree.model;
    memset(effects->alive, 1, (size_t)model->links);
    for (int32_t i = 0; i < model->consumer_count; i++) {
        if (nr_starts_origin(model, i))
            sum_path_rates(effects, model->consumers[i].origin);
        sums[i] = effects->node_rates[model->consumers[i].node];
    }
}
