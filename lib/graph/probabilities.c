/* The probabilities that a graph holds for its links and nodes. */
#include "graph/graph.h"

#include "stats/estimate.h"

#include <math.h>

/* One call's worth of new probabilities. */
typedef struct probability_change {
    const int32_t *indices;
    const double *p, *q;
    int32_t count; /* of components set */
    bool shared;   /* one value for them all */
} probability_change;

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

static netrel_status check_change(netrel_context *context, const netrel_graph *graph, int32_t kind,
                                  const probability_change *change)
{
    nr_chance chance;
    bool valued = change->p || change->q;
    if (change->shared)
        return valued ? nr_chance_read(context, change->p, change->q, 0, &chance) : NETREL_OK;
    for (int32_t i = 0; i < change->count; i++) {
        int32_t index = change->indices ? change->indices[i] : i;
        NR_TRY(nr_check_index(context, graph, kind, index));
        if (valued && nr_chance_read(context, change->p, change->q, i, &chance) != NETREL_OK)
            return nr_fail(context, NETREL_ERROR_ARGUMENT, "%s %s: %s", nr_kind_word(kind),
                           netrel_graph_name(graph, kind, index), context->error);
    }
    return NETREL_OK;
}

static netrel_status make_probability_room(netrel_context *context, nr_pool *pool, nr_part *part)
{
    if (part->p)
        return NETREL_OK;
    double *both = NR_RAW(pool, double, 2 * (size_t)part->count);
    if (!both)
        return nr_pool_check(context, pool);
    for (size_t i = 0; i < 2 * (size_t)part->count; i++)
        both[i] = NAN;
    part->p = both;
    part->q = both + part->count;
    return NETREL_OK;
}

static void apply_change(netrel_context *context, nr_part *part, const probability_change *change)
{
    nr_chance chance = {NAN, NAN};
    for (int32_t i = 0; i < change->count; i++) {
        if ((change->p || change->q) && (i == 0 || !change->shared))
            nr_chance_read(context, change->p, change->q, i, &chance);
        int32_t index = change->indices ? change->indices[i] : i;
        part->p[index] = chance.p;
        part->q[index] = chance.q;
    }
}

netrel_status netrel_graph_set_probabilities(netrel_context *context, netrel_graph *graph,
                                             int32_t kind, const int32_t *indices, const double *p,
                                             const double *q, int32_t length)
{
    NR_NEED(context, graph);
    NR_TRY(nr_check_kind(context, kind));
    nr_part *part = nr_graph_edit(graph, kind);
    probability_change change = {indices, p, q, indices ? length : part->count,
                                 !indices && length == 1};
    if (!change.shared)
        NR_TRY(nr_check_input(context, "probabilities", part, length, change.count));
    NR_TRY(check_change(context, graph, kind, &change));
    NR_TRY(make_probability_room(context, &graph->pool, part));
    apply_change(context, part, &change);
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
