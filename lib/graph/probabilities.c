/* The probabilities that a graph holds for its links and nodes. */
#include "graph/graph.h"

#include "stats/estimate.h"

#include <math.h>

bool nr_has_probability(const nr_part *part, int32_t index)
{
    return part->p && !isnan(part->p[index]);
}

bool nr_has_any_probability(const nr_part *part)
{
    for (int32_t i = 0; i < part->count; i++)
        if (nr_has_probability(part, i))
            return true;
    return false;
}

static netrel_status make_probability_room(netrel_context *context, nr_pool *pool, nr_part *part)
{
    if (part->p)
        return NETREL_OK;
    double *both = NR_RAW(pool, double, 2 * (size_t)part->count);
    NR_TRY(nr_pool_check(context, pool));
    for (size_t i = 0; i < 2 * (size_t)part->count; i++)
        both[i] = NAN;
    part->p = both;
    part->q = both + part->count;
    return NETREL_OK;
}

netrel_status netrel_graph_set_probabilities(netrel_context *context, netrel_graph *graph,
                                             int32_t kind, const int32_t *indices, const double *p,
                                             const double *q, int32_t length)
{
    NR_NEED(context, graph);
    NR_TRY(nr_check_kind(context, kind));
    nr_part *part = nr_graph_edit(graph, kind);
    bool shared = !indices && length == 1; /* one value for the whole kind */
    int32_t count = indices ? length : part->count;
    nr_chance chance = {NAN, NAN};
    if (!shared)
        NR_TRY(nr_check_input(context, "probabilities", part, length, count));
    else if (p || q)
        NR_TRY(nr_chance_read(context, p, q, 0, &chance));
    for (int32_t i = 0; i < count && !shared; i++) { /* all are checked before any is changed */
        int32_t index = indices ? indices[i] : i;
        NR_TRY(nr_check_index(context, graph, kind, index));
        if ((p || q) && nr_chance_read(context, p, q, i, &chance) != NETREL_OK)
            return nr_fail(context, NETREL_ERROR_ARGUMENT, "%s %s: %s", nr_kind_word(kind),
                           netrel_graph_name(graph, kind, index), context->error);
    }
    NR_TRY(make_probability_room(context, &graph->pool, part));
    for (int32_t i = 0; i < count; i++) {
        if ((p || q) && !shared)
            nr_chance_read(context, p, q, i, &chance);
        int32_t index = indices ? indices[i] : i;
        part->p[index] = chance.p;
        part->q[index] = chance.q;
    }
    return NETREL_OK;
}

netrel_status netrel_graph_get_probabilities(netrel_context *context, const netrel_graph *graph,
                                             int32_t kind, double *p, double *q, int32_t length)
{
    NR_NEED(context, graph);
    NR_TRY(nr_check_kind(context, kind));
    const nr_part *part = nr_graph_part(graph, kind);
    NR_TRY(nr_check_output(context, "probabilities", p ? p : q, length, part->count));
    for (int32_t i = 0; i < part->count; i++) {
        if (p)
            p[i] = part->p ? part->p[i] : NAN;
        if (q)
            q[i] = part->p ? part->q[i] : NAN;
    }
    return NETREL_OK;
}
