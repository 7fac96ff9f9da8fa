#include "graph/adjacency.h"

netrel_status nr_adjacency_build(netrel_context *context, nr_pool *pool, const nr_model *model,
                                 nr_adjacency *adjacency)
{
    int32_t *start = NR_NEW(pool, int32_t, model->nodes + 1);
    nr_arc *arcs = NR_RAW(pool, nr_arc, 2 * (size_t)model->links);
    NR_TRY(nr_pool_check(context, pool));
    for (int32_t link = 0; link < model->links; link++) {
        start[model->from[link]] += model->from[link] != model->to[link];
        start[model->to[link]] += model->from[link] != model->to[link];
    }
    for (int32_t node = 0; node < model->nodes; node++)
        start[node + 1] += start[node];
    /* Each entry now marks its node's end; filling backwards walks it to the start. */
    for (int32_t link = model->links - 1; link >= 0; link--) {
        int32_t from = model->from[link], to = model->to[link];
        if (from == to)
            continue;
        arcs[--start[from]] = (nr_arc){to, link};
        arcs[--start[to]] = (nr_arc){from, link};
    }
    *adjacency = (nr_adjacency){start, arcs};
    return NETREL_OK;
}
