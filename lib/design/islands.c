/* Removals keep a link at every node, but can still cut a group of nodes off from the rest. */
#include "core/file.h"
#include "design/design.h"
#include "graph/disjoint.h"

#include <inttypes.h>

enum { NAMED_ISLAND_NODES = 5 };

/* `removed` is by component number. */
static void join_kept_links(const netrel_graph *graph, const uint8_t *removed, int32_t *sets)
{
    int32_t links = graph->links.count;
    nr_disjoint_reset(sets, graph->nodes.count);
    for (int32_t link = 0; link < links; link++)
        if (!(removed[link] || removed[links + graph->from[link]] ||
              removed[links + graph->to[link]]))
            nr_disjoint_join(sets, graph->from[link], graph->to[link]);
}

netrel_status nr_warn_of_islands(netrel_context *context, const netrel_graph *graph,
                                 const netrel_plan *plan)
{
    NR_SCRATCH_POOL pool = nr_pool_make(context);
    int32_t nodes = graph->nodes.count, links = graph->links.count, count = 0;
    uint8_t *removed = NR_NEW(&pool, uint8_t, netrel_graph_count(graph, NETREL_ALL_KINDS));
    int32_t *before = NR_RAW(&pool, int32_t, nodes), *after = NR_RAW(&pool, int32_t, nodes);
    int32_t *largest = NR_NEW(&pool, int32_t, nodes); /* by former piece: 1 + the root of a part */
    NR_TRY(nr_pool_check(context, &pool));
    for (int32_t link = 0; graph->links.p && link < links; link++)
        removed[link] = graph->links.p[link] == 0; /* it joins nothing, unless the plan builds it */
    for (int32_t i = 0; i < plan->count; i++)
        removed[plan->steps[i].component] = 0;
    join_kept_links(graph, removed, before);
    for (int32_t i = 0; i < plan->count; i++)
        removed[plan->steps[i].component] |= plan->steps[i].action == NETREL_ACTION_REMOVE;
    join_kept_links(graph, removed, after);
    for (int32_t node = 0; node < nodes; node++) {
        int32_t *part = &largest[nr_disjoint_root(before, node)];
        if (after[node] < 0 && !removed[links + node] && (!*part || after[node] < after[*part - 1]))
            *part = node + 1;
    }
    nr_buffer names = {.pool = &pool};
    for (int32_t node = 0; node < nodes; node++)
        if (!removed[links + node] &&
            nr_disjoint_root(after, node) != largest[nr_disjoint_root(before, node)] - 1 &&
            count++ < NAMED_ISLAND_NODES)
            nr_buffer_print(&names, "%s%s", count > 1 ? ", " : "",
                            netrel_graph_name(graph, NETREL_NODES, node));
    NR_TRY(nr_pool_check(context, &pool));
    if (count > 0)
        nr_warn(context,
                "the removals leave an island: %" PRId32 " node%s cut off from the rest (%s%s)",
                count, count == 1 ? " is" : "s are", names.text,
                count > NAMED_ISLAND_NODES ? ", ..." : "");
    return NETREL_OK;
}
