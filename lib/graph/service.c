#include "graph/service.h"

#include "core/sort.h"
#include "graph/dependence/group_model.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

static const double bytes_a_consumer = 200; /* with its result, inside the library and out */

typedef struct consumer_list {
    const netrel_criterion *criterion;
    nr_consumer *items;
    int32_t count;
} consumer_list;

static void add_consumer(consumer_list *list, int32_t origin, int32_t node, double weight)
{
    if (weight > 0)
        list->items[list->count++] = (nr_consumer){origin, node, weight};
}

static double node_weight(const netrel_criterion *criterion, int32_t node)
{
    return criterion->weight_count == 0 ? 1 : fmax(criterion->weights[node], 0); /* 0 for NaN */
}

static void warn_of_weighted_sources(netrel_context *context, const nr_model *model,
                                     const netrel_criterion *criterion)
{
    int32_t count = 0, first = 0;
    for (int32_t node = criterion->weight_count - 1; node >= 0; node--)
        if (!model->is_terminal[node] && criterion->weights[node] > 0) {
            count++;
            first = node;
        }
    if (count > 0)
        nr_warn(context,
                "sources that have a weight, such as %s, are consumers only if named as terminals; "
                "left out: %" PRId32,
                netrel_graph_name(model->graph, NETREL_NODES, first), count);
}

/* A source that is named as a terminal is a consumer too, though the model leaves it out. */
static netrel_status list_fed_nodes(netrel_context *context, nr_pool *pool, const nr_model *model,
                                    consumer_list *list)
{
    const nr_node_list *named = &list->criterion->terminals;
    int32_t root = model->nodes - 1;
    uint8_t *chosen = NR_COPY(pool, uint8_t, model->is_terminal, root);
    list->items = NR_RAW(pool, nr_consumer, root);
    NR_TRY(nr_pool_check(context, pool));
    if (named->count == 0)
        warn_of_weighted_sources(context, model, list->criterion);
    for (int32_t i = 0; i < named->count; i++)
        chosen[named->nodes[i]] = 1;
    for (int32_t node = 0; node < root; node++)
        add_consumer(list, root, node, chosen[node] ? node_weight(list->criterion, node) : 0);
    return NETREL_OK;
}

netrel_status nr_check_pair_count(netrel_context *context, double pairs)
{
    NR_TRY(nr_check_memory(context, "the table of pairs", pairs * bytes_a_consumer));
    if (pairs > INT32_MAX)
        return nr_fail(context, NETREL_ERROR_LIMIT, "there are more than %" PRId32 " pairs",
                       INT32_MAX);
    return NETREL_OK;
}

static netrel_status make_pair_room(netrel_context *context, nr_pool *pool, double pairs,
                                    consumer_list *list)
{
    NR_TRY(nr_check_pair_count(context, pairs));
    list->items = NR_RAW(pool, nr_consumer, pairs);
    return nr_pool_check(context, pool);
}

static netrel_status list_all_pairs(netrel_context *context, nr_pool *pool, const nr_model *model,
                                    consumer_list *list)
{
    int32_t *nodes = NR_RAW(pool, int32_t, model->terminal_count), count = 0;
    NR_TRY(nr_pool_check(context, pool));
    for (int32_t i = 0; i < model->terminal_count; i++)
        if (node_weight(list->criterion, model->terminals[i]) > 0)
            nodes[count++] = model->terminals[i];
    NR_TRY(make_pair_room(context, pool, count * (count - 1.0) / (model->one_way ? 1 : 2), list));
    for (int32_t i = 0; i < count; i++)
        for (int32_t j = model->one_way ? 0 : i; j < count; j++)
            if (i != j)
                add_consumer(list, nodes[i], nodes[j],
                             node_weight(list->criterion, nodes[i]) *
                                 node_weight(list->criterion, nodes[j]));
    return NETREL_OK;
}

static netrel_status list_given_pairs(netrel_context *context, nr_pool *pool,
                                      const netrel_graph *graph, consumer_list *list)
{
    const nr_consumer *pairs = list->criterion->pairs;
    int32_t count = list->criterion->pair_count;
    NR_SCRATCH_POOL scratch = nr_pool_make(context);
    NR_TRY(make_pair_room(context, pool, count, list));
    nr_keyed *by_origin = NR_RAW(&scratch, nr_keyed, count);
    NR_TRY(nr_pool_check(context, &scratch));
    for (int32_t i = 0; i < count; i++) {
        NR_TRY(nr_check_index(context, graph, NETREL_NODES, pairs[i].origin));
        NR_TRY(nr_check_index(context, graph, NETREL_NODES, pairs[i].node));
        if (pairs[i].origin == pairs[i].node)
            return nr_fail(context, NETREL_ERROR_ARGUMENT, "a pair has node %s at both ends",
                           netrel_graph_name(graph, NETREL_NODES, pairs[i].node));
        by_origin[i] = (nr_keyed){(uint64_t)pairs[i].origin, i};
    }
    NR_TRY(nr_sort_keyed(context, &scratch, by_origin, count));
    for (const nr_keyed *at = by_origin; at < by_origin + count; at++)
        add_consumer(list, pairs[at->index].origin, pairs[at->index].node, pairs[at->index].weight);
    return NETREL_OK;
}

static netrel_status list_pairs(netrel_context *context, nr_pool *pool, nr_model *model,
                                consumer_list *list)
{
    const double *through = nr_graph_attribute(model->graph, NETREL_NODES, "through");
    uint8_t *is_zone = NR_NEW(pool, uint8_t, model->nodes);
    NR_TRY(nr_pool_check(context, pool));
    for (int32_t node = 0; through && node < model->nodes; node++)
        is_zone[node] = through[node] == 0 && !(list->criterion->flags & NETREL_UNDIRECTED);
    model->is_zone = is_zone;
    return list->criterion->pair_count > 0 ? list_given_pairs(context, pool, model->graph, list)
                                           : list_all_pairs(context, pool, model, list);
}

netrel_status nr_place_consumers(netrel_context *context, nr_pool *pool,
                                 const netrel_criterion *criterion, nr_model *model)
{
    consumer_list list = {.criterion = criterion};
    if (criterion->pair_count > 0 &&
        criterion->terminals.count + criterion->sources.count + criterion->weight_count > 0)
        return nr_fail(context, NETREL_ERROR_ARGUMENT,
                       "pairs go without terminals, sources and weights of nodes");
    if (criterion->weight_count > 0)
        NR_TRY(nr_check_input(context, "weights", criterion, criterion->weight_count,
                              model->graph->nodes.count));
    NR_TRY(criterion->sources.count > 0 ? list_fed_nodes(context, pool, model, &list)
                                        : list_pairs(context, pool, model, &list));
    if (list.count == 0)
        return nr_fail(context, NETREL_ERROR_ARGUMENT,
                       "there is no consumer: no %s has a weight above 0",
                       criterion->sources.count > 0 ? "node but the sources" : "pair");
    double *given = NR_RAW(pool, double, list.count);
    NR_TRY(nr_pool_check(context, pool));
    for (int32_t i = 0; i < list.count; i++)
        model->total_weight += given[i] = list.items[i].weight;
    if (isinf(model->total_weight))
        return nr_fail(context, NETREL_ERROR_ARGUMENT, "the weights are too large to add up");
    for (int32_t i = 0; i < list.count; i++)
        list.items[i].weight /= model->total_weight;
    model->consumers = list.items;
    model->given_weights = given;
    model->consumer_count = list.count;
    return NETREL_OK;
}

int32_t nr_count_origins(const nr_model *model)
{
    int32_t count = 1;
    for (int32_t i = 1; i < model->consumer_count; i++)
        count += model->consumers[i].origin != model->consumers[i - 1].origin;
    return count;
}

/* The root and its link are in no group. */
static netrel_status root_groups(netrel_context *context, nr_pool *pool, nr_model *rooted)
{
    size_t links = (size_t)rooted->links, nodes = (size_t)rooted->nodes;
    nr_groups *groups = NR_COPY(pool, nr_groups, rooted->groups, 1);
    int32_t *slots = NR_RAW(pool, int32_t, links + nodes);
    NR_TRY(nr_pool_check(context, pool));
    groups->link_slot = memcpy(slots, groups->link_slot, (links - 1) * sizeof *slots);
    groups->node_slot = memcpy(slots + links, groups->node_slot, (nodes - 1) * sizeof *slots);
    slots[links - 1] = slots[links + nodes - 1] = -1;
    rooted->groups = groups;
    return NETREL_OK;
}

netrel_status nr_model_of_origin(netrel_context *context, nr_pool *pool, const nr_model *model,
                                 int32_t first, nr_model *rooted)
{
    *rooted = *model;
    if (!model->is_zone)
        return NETREL_OK;
    int32_t root = rooted->nodes++, last = rooted->links++, origin = model->consumers[first].origin;
    int32_t *from = NR_RAW(pool, int32_t, rooted->links),
            *to = NR_RAW(pool, int32_t, rooted->links);
    int32_t *link_slot = NR_RAW(pool, int32_t, rooted->links),
            *node_slot = NR_RAW(pool, int32_t, rooted->nodes);
    uint8_t *one_way = NR_NEW(pool, uint8_t, rooted->links);
    rooted->terminals = NR_COPY(pool, int32_t, &root, rooted->terminal_count = 1);
    NR_TRY(nr_pool_check(context, pool));
    rooted->from = memcpy(from, model->from, (size_t)last * sizeof *from);
    rooted->to = memcpy(to, model->to, (size_t)last * sizeof *to);
    rooted->link_slot = memcpy(link_slot, model->link_slot, (size_t)last * sizeof *link_slot);
    rooted->node_slot = memcpy(node_slot, model->node_slot, (size_t)root * sizeof *node_slot);
    rooted->is_terminal = rooted->is_zone = rooted->one_way = NULL;
    for (int32_t link = 0; link < last; link++) {
        bool forward = !model->is_zone[from[link]] || from[link] == origin;
        bool backward = (!model->is_zone[to[link]] || to[link] == origin) &&
                        !(model->one_way && model->one_way[link]);
        one_way[link] = nr_orient_link(forward, backward, &from[link], &to[link]);
        rooted->one_way = one_way[link] ? one_way : rooted->one_way;
    }
    from[last] = root;
    to[last] = origin;
    link_slot[last] = node_slot[root] = -1;
    rooted->consumers += first;
    rooted->given_weights += first;
    for (rooted->consumer_count = 0;
         first < model->consumer_count && model->consumers[first].origin == origin; first++)
        rooted->consumer_count++;
    return model->groups ? root_groups(context, pool, rooted) : NETREL_OK;
}
