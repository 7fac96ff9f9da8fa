/* Making, copying and freeing a graph, and its links and their directions. */
#include "graph/graph.h"

#include "graph/dependence/devices.h"
#include "graph/dependence/scenarios.h"
#include "graph/disjoint.h"

#include <inttypes.h>
#include <string.h>

netrel_status nr_check_kind(netrel_context *context, int32_t kind)
{
    if (nr_is_kind(kind))
        return NETREL_OK;
    return nr_fail(
        context, NETREL_ERROR_ARGUMENT,
        "the kind is %" PRId32 "; it must be NETREL_LINKS, NETREL_NODES or NETREL_GROUPS", kind);
}

netrel_status nr_check_index(netrel_context *context, const netrel_graph *graph, int32_t kind,
                             int32_t index)
{
    int32_t count = nr_graph_part(graph, kind)->count;
    if (index >= 0 && index < count)
        return NETREL_OK;
    return nr_fail(context, NETREL_ERROR_ARGUMENT,
                   "%s index %" PRId32 " is out of range: the graph has %" PRId32 " %ss",
                   nr_kind_word(kind), index, count, nr_kind_word(kind));
}

static netrel_status check_shape(netrel_context *context, int32_t nodes, const int32_t *from,
                                 const int32_t *to, int32_t links)
{
    if (nodes < 0 || links < 0)
        return nr_fail(context, NETREL_ERROR_ARGUMENT, "the number of nodes or links is negative");
    if (nodes > NR_MAX_SIZE || links > NR_MAX_SIZE)
        return nr_fail(context, NETREL_ERROR_LIMIT,
                       "a graph may have at most %d nodes, and as many links", NR_MAX_SIZE);
    NR_NEED(context, links == 0 || (from && to));
    for (int32_t i = 0; i < links; i++)
        if (from[i] < 0 || from[i] >= nodes || to[i] < 0 || to[i] >= nodes)
            return nr_fail(context, NETREL_ERROR_ARGUMENT,
                           "link index %" PRId32 " joins %" PRId32 " and %" PRId32
                           ", but node indices run from 0 to %" PRId32,
                           i, from[i], to[i], nodes - 1);
    return NETREL_OK;
}

static netrel_status deliver_graph(netrel_context *context, netrel_graph *made,
                                   netrel_graph **graph)
{
    netrel_status status = nr_pool_check(context, &made->pool);
    return NR_DELIVER(status, made, graph, netrel_graph_free);
}

netrel_status netrel_graph_new(netrel_context *context, int32_t nodes, const int32_t *from,
                               const int32_t *to, int32_t links, netrel_graph **graph)
{
    NR_NEED(context, graph);
    NR_TRY(check_shape(context, nodes, from, to, links));
    netrel_graph *made = nr_handle_new(context, sizeof *made);
    if (!made)
        return nr_out_of_memory(context);
    made->from = NR_COPY(&made->pool, int32_t, from, links);
    made->to = NR_COPY(&made->pool, int32_t, to, links);
    made->one_way = NR_NEW(&made->pool, uint8_t, links);
    made->links.count = links;
    made->nodes.count = nodes;
    nr_name_by_position(&made->pool, &made->links);
    nr_name_by_position(&made->pool, &made->nodes);
    return deliver_graph(context, made, graph);
}

static nr_part copy_part(nr_pool *pool, const nr_part *part)
{
    nr_part copy = *part;
    copy.names = nr_strings_copy(pool, &part->names);
    copy.labels = nr_strings_copy(pool, &part->labels);
    if (part->p) {
        copy.p = NR_COPY(pool, double, part->p, part->count);
        copy.q = NR_COPY(pool, double, part->q, part->count);
    }
    copy.attributes = NR_NEW(pool, nr_attribute, part->attribute_capacity);
    for (int32_t i = 0; copy.attributes && i < part->attribute_count; i++) {
        const nr_attribute *original = &part->attributes[i];
        copy.attributes[i].name = NR_COPY(pool, char, original->name, strlen(original->name) + 1);
        copy.attributes[i].values = NR_COPY(pool, double, original->values, part->count);
    }
    copy.texts = NR_NEW(pool, nr_text_attribute, part->text_capacity);
    for (int32_t i = 0; copy.texts && i < part->text_count; i++) {
        const nr_text_attribute *original = &part->texts[i];
        copy.texts[i].name = NR_COPY(pool, char, original->name, strlen(original->name) + 1);
        copy.texts[i].values = nr_strings_copy(pool, &original->values);
    }
    return copy;
}

netrel_status netrel_graph_copy(netrel_context *context, const netrel_graph *graph,
                                netrel_graph **copy)
{
    NR_NEED(context, graph && copy);
    netrel_graph *made = nr_handle_new(context, sizeof *made);
    if (!made)
        return nr_out_of_memory(context);
    made->from = NR_COPY(&made->pool, int32_t, graph->from, graph->links.count);
    made->to = NR_COPY(&made->pool, int32_t, graph->to, graph->links.count);
    made->one_way = NR_COPY(&made->pool, uint8_t, graph->one_way, graph->links.count);
    made->links = copy_part(&made->pool, &graph->links);
    made->nodes = copy_part(&made->pool, &graph->nodes);
    if (graph->groups.count > 0) {
        int32_t count = graph->groups.count, size = count + 1 + graph->members.start[count];
        int32_t *start = NR_COPY(&made->pool, int32_t, graph->members.start, size);
        made->members = (nr_members){start, start ? start + count + 1 : NULL};
        made->groups = copy_part(&made->pool, &graph->groups);
    }
    made->scenarios = nr_scenarios_copy(&made->pool, graph->scenarios);
    if (graph->devices)
        made->devices = NR_COPY(&made->pool, nr_link_devices, graph->devices, graph->links.count);
    made->switching = graph->switching;
    made->length_unit = graph->length_unit;
    memcpy(made->crs, graph->crs, sizeof made->crs);
    return deliver_graph(context, made, copy);
}

void netrel_graph_free(netrel_graph *graph)
{
    nr_handle_free(graph);
}

int32_t netrel_graph_count(const netrel_graph *graph, int32_t kind)
{
    if (graph && (kind == NETREL_BOTH || kind == NETREL_ALL_KINDS))
        return graph->links.count + graph->nodes.count +
               (kind == NETREL_BOTH ? 0 : graph->groups.count);
    return graph && nr_is_kind(kind) ? nr_graph_part(graph, kind)->count : 0;
}

netrel_status netrel_graph_count_pieces(netrel_context *context, const netrel_graph *graph,
                                        int32_t *pieces)
{
    NR_NEED(context, graph && pieces);
    NR_SCRATCH_POOL pool = nr_pool_make(context);
    int32_t *sets = NR_RAW(&pool, int32_t, graph->nodes.count);
    NR_TRY(nr_pool_check(context, &pool));
    nr_disjoint_reset(sets, graph->nodes.count);
    *pieces = graph->nodes.count;
    for (int32_t i = 0; i < graph->links.count; i++)
        *pieces -= nr_disjoint_join(sets, graph->from[i], graph->to[i]);
    return NETREL_OK;
}

netrel_status netrel_graph_get_links(netrel_context *context, const netrel_graph *graph,
                                     int32_t *from, int32_t *to, int32_t length)
{
    NR_NEED(context, graph);
    int32_t links = graph->links.count;
    NR_TRY(nr_check_output(context, "link ends", to, length, links));
    NR_TRY(nr_copy_out(context, "link ends", from, length, graph->from, links, sizeof *from));
    return nr_copy_out(context, "link ends", to, length, graph->to, links, sizeof *to);
}

netrel_status netrel_graph_set_one_way(netrel_context *context, netrel_graph *graph,
                                       const uint8_t *one_way, int32_t length)
{
    NR_NEED(context, graph);
    NR_TRY(nr_check_input(context, "directions", one_way, length, graph->links.count));
    for (int32_t i = 0; i < length; i++)
        graph->one_way[i] = one_way[i] != 0;
    return NETREL_OK;
}

netrel_status netrel_graph_get_one_way(netrel_context *context, const netrel_graph *graph,
                                       uint8_t *one_way, int32_t length)
{
    NR_NEED(context, graph);
    return nr_copy_out(context, "directions", one_way, length, graph->one_way, graph->links.count,
                       1);
}
