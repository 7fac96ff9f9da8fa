/* The table of families, and the steps around each generator. */
#include "generate/families.h"

#include "core/number.h"

#include <netrel/generate.h>

#include <inttypes.h>
#include <math.h>

enum { DRAFT_POLL_STEPS = 1 << 12 };

static const struct family_entry {
    const char *name, *takes;
    int32_t least, most; /* parameters */
    netrel_status (*make)(nr_draft *draft);
} family_table[] = {
    [NETREL_TOPOLOGY_GRID] = {"grid", "rows and, if they differ, columns", 1, 2, nr_draft_grid},
    [NETREL_TOPOLOGY_HYPERCUBE] = {"hypercube", "a dimension", 1, 1, nr_draft_hypercube},
    [NETREL_TOPOLOGY_COMPLETE] = {"complete", "a number of nodes", 1, 1, nr_draft_complete},
    [NETREL_TOPOLOGY_DODECAHEDRON] = {"dodecahedron", "no parameter", 0, 0, nr_draft_dodecahedron},
    [NETREL_TOPOLOGY_PATH] = {"path", "a number of nodes", 1, 1, nr_draft_path},
    [NETREL_TOPOLOGY_RING] = {"ring", "a number of nodes", 1, 1, nr_draft_ring},
    [NETREL_TOPOLOGY_PREFERENTIAL] = {"preferential", "the numbers of nodes and of links", 2, 2,
                                      nr_draft_preferential},
    [NETREL_TOPOLOGY_GEOMETRIC] = {"geometric", "a number of nodes and a radius", 2, 2,
                                   nr_draft_geometric},
    [NETREL_TOPOLOGY_CUBIC] = {"cubic", "a number of nodes", 1, 1, nr_draft_cubic},
};

const char *netrel_topology_name(int32_t topology)
{
    return topology > 0 && topology < (int32_t)NR_COUNT(family_table) ? family_table[topology].name
                                                                      : NULL;
}

static netrel_status refuse_draft_size(netrel_context *context)
{
    return nr_fail(context, NETREL_ERROR_LIMIT,
                   "the network would pass the limit of %d nodes, and as many links", NR_MAX_SIZE);
}

netrel_status nr_draft_whole(nr_draft *draft, int32_t index, const char *what, int32_t least,
                             int32_t *value)
{
    double given = draft->parameters[index];
    if (!(given >= least) || given != floor(given))
        return nr_fail(draft->context, NETREL_ERROR_ARGUMENT,
                       "the %s is %s; it must be a whole number of at least %" PRId32, what,
                       NR_REAL(given), least);
    if (given > NR_MAX_SIZE)
        return refuse_draft_size(draft->context);
    *value = (int32_t)given;
    return NETREL_OK;
}

netrel_status nr_draft_reserve(nr_draft *draft, double nodes, double links)
{
    if (nodes > NR_MAX_SIZE || links > NR_MAX_SIZE)
        return refuse_draft_size(draft->context);
    draft->nodes = (int32_t)nodes;
    draft->from = NR_RAW(&draft->pool, int32_t, links);
    draft->to = NR_RAW(&draft->pool, int32_t, links);
    return nr_pool_check(draft->context, &draft->pool);
}

netrel_status nr_draft_poll(nr_draft *draft, int32_t step, int32_t steps)
{
    if (step % DRAFT_POLL_STEPS != 0)
        return NETREL_OK;
    return nr_checkpoint(&draft->context->call, "generating", (double)step / steps);
}

static netrel_status graph_from_draft(const nr_draft *draft, netrel_graph **graph)
{
    netrel_context *context = draft->context;
    NR_TRY(netrel_graph_new(context, draft->nodes, draft->from, draft->to, draft->links, graph));
    if (!draft->x)
        return NETREL_OK;
    NR_TRY(netrel_graph_set_attribute(context, *graph, NETREL_NODES, "x", draft->x, draft->nodes));
    return netrel_graph_set_attribute(context, *graph, NETREL_NODES, "y", draft->y, draft->nodes);
}

netrel_status netrel_graph_generate(netrel_context *context, int32_t topology,
                                    const double *parameters, int32_t length, netrel_graph **graph)
{
    NR_NEED(context, graph && (parameters || length == 0));
    if (!netrel_topology_name(topology))
        return nr_fail(context, NETREL_ERROR_ARGUMENT, "%" PRId32 " is no topology", topology);
    const struct family_entry *entry = &family_table[topology];
    if (length < entry->least || length > entry->most)
        return nr_fail(context, NETREL_ERROR_ARGUMENT, "the family %s takes %s, but got %" PRId32,
                       entry->name, entry->takes, length);
    nr_begin(context);
    nr_draft draft = {.context = context, .parameters = parameters, .parameter_count = length};
    draft.pool = nr_pool_make(context);
    draft.random = nr_random_stream(context->settings.seed, entry->name, 0);
    netrel_graph *made = NULL;
    netrel_status status = entry->make(&draft);
    if (status == NETREL_OK)
        status = graph_from_draft(&draft, &made);
    nr_pool_release(&draft.pool);
    return NR_DELIVER(status, made, graph, netrel_graph_free);
}
