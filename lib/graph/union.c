/* The union of two graphs, whose nodes are matched by name. */
#include "core/sort.h"
#include "graph/assembly.h"

#include <netrel/design.h>

#include <string.h>

/* Finds or adds each node of the second source, and notes its index in `place`. */
static void match_nodes(nr_assembly *work, int32_t *place)
{
    nr_strings names = {0};
    for (int source = 0; source < 2; source++) {
        const netrel_graph *graph = work->sources[source];
        for (int32_t node = 0; node < graph->nodes.count && !work->pool.failed; node++) {
            const char *name = netrel_graph_name(graph, NETREL_NODES, node);
            int32_t index = nr_strings_intern(&work->pool, &names, name, strlen(name));
            if (index == work->node_count)
                work->nodes[work->node_count++] = (nr_part_origin){graph, node};
            if (source == 1)
                place[node] = index;
        }
    }
}

/* Links with the same ends and direction share a key. */
static nr_keyed key_of_link(const nr_assembly *work, int32_t link)
{
    uint64_t one_way = work->links[link].graph->one_way[work->links[link].index];
    uint64_t from = (uint64_t)work->from[link], to = (uint64_t)work->to[link];
    return (nr_keyed){one_way << 63 | (one_way || from < to ? from << 32 | to : to << 32 | from),
                      link};
}

/* Each link of the first source absorbs one like it of the second. */
static netrel_status merge_like_links(netrel_context *context, nr_assembly *work)
{
    int32_t count = work->link_count, own = work->sources[0]->links.count, spare = 0;
    nr_keyed *keys = NR_RAW(&work->pool, nr_keyed, count);
    NR_TRY(nr_pool_check(context, &work->pool));
    for (int32_t i = 0; i < count; i++)
        keys[i] = key_of_link(work, i);
    NR_TRY(nr_sort_keyed(context, &work->pool, keys, count));
    for (int32_t i = 0; i < count; i++) {
        spare = i > 0 && keys[i].key == keys[i - 1].key ? spare : 0;
        spare += keys[i].index < own ? 1 : -1;
        if (keys[i].index >= own && spare >= 0)
            work->links[keys[i].index].graph = NULL;
    }
    work->link_count = own;
    for (int32_t i = own; i < count; i++)
        if (work->links[i].graph)
            nr_assembly_add_link(work, work->links[i], work->from[i], work->to[i]);
    return NETREL_OK;
}

static netrel_status assemble_union(netrel_context *context, int32_t mode, nr_assembly *work)
{
    const netrel_graph *first = work->sources[0], *second = work->sources[1];
    int32_t *place = NR_RAW(&work->pool, int32_t, second->nodes.count);
    NR_TRY(nr_assembly_start(context, work));
    match_nodes(work, place);
    NR_TRY(nr_pool_check(context, &work->pool));
    for (int32_t i = 0; i < first->links.count; i++)
        nr_assembly_add_link(work, (nr_part_origin){first, i}, first->from[i], first->to[i]);
    for (int32_t i = 0; i < second->links.count; i++)
        nr_assembly_add_link(work, (nr_part_origin){second, i}, place[second->from[i]],
                             place[second->to[i]]);
    if (mode == NETREL_UNION_MERGE)
        NR_TRY(merge_like_links(context, work));
    return nr_assembly_build(context, work);
}

netrel_status netrel_graph_unite(netrel_context *context, const netrel_graph *first,
                                 const netrel_graph *second, int32_t mode, netrel_graph **result)
{
    NR_NEED(context, first && second && result);
    if (mode != NETREL_UNION_MERGE && mode != NETREL_UNION_KEEP)
        return nr_fail(context, NETREL_ERROR_ARGUMENT, "there is no kind of union %ld", (long)mode);
    NR_TRY(nr_refuse_groups(context, second, "the second graph of a union"));
    nr_assembly work = {.pool = nr_pool_make(context), .sources = {first, second}};
    return nr_assembly_finish(assemble_union(context, mode, &work), &work, result);
}
