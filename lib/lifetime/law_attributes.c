/* The laws of components' lives, from a graph's attributes. */
#include "core/number.h"
#include "core/sized.h"
#include "graph/graph.h"

#include <netrel/lifetime.h>

#include <math.h>

static const char *const law_attributes[][2] = {[NETREL_LAW_EXPONENTIAL] = {"rate", "rate"},
                                                [NETREL_LAW_WEIBULL] = {"scale", "shape"},
                                                [NETREL_LAW_LOGNORMAL] = {"median", "sigma"}};

/* Gives a law to each component that has a value of this family. */
static netrel_status read_law_family(netrel_context *context, const netrel_graph *graph,
                                     int32_t kind, int32_t family, netrel_law *laws)
{
    const double *first = nr_graph_attribute(graph, kind, law_attributes[family][0]);
    const double *second = nr_graph_attribute(graph, kind, law_attributes[family][1]);
    const double *start = nr_graph_attribute(graph, kind, "start");
    bool by_rate = family == NETREL_LAW_EXPONENTIAL;
    for (int32_t i = 0; first && i < nr_graph_part(graph, kind)->count; i++) {
        const char *word = nr_kind_word(kind), *name = netrel_graph_name(graph, kind, i);
        double shape = second ? second[i] : NAN;
        if (isnan(first[i]) && isnan(shape))
            continue;
        if (laws[i].family != NETREL_LAW_NONE)
            return nr_fail(context, NETREL_ERROR_ARGUMENT,
                           "%s %s has the columns of two laws; keep those of one", word, name);
        if (by_rate && !(first[i] >= 0 && isfinite(first[i])))
            return nr_fail(context, NETREL_ERROR_ARGUMENT,
                           "%s %s: the rate is %s; it must be finite and not negative", word, name,
                           NR_REAL(first[i]));
        laws[i] = (netrel_law){.family = family,
                               .scale = by_rate ? 1 / fabs(first[i]) : first[i],
                               .shape = by_rate ? 1 : shape,
                               .start = start && !isnan(start[i]) ? start[i] : 0};
    }
    return NETREL_OK;
}

netrel_status netrel_graph_get_laws(netrel_context *context, const netrel_graph *graph,
                                    int32_t kind, netrel_law *laws, int32_t length)
{
    NR_NEED(context, graph);
    NR_TRY(nr_check_kind(context, kind));
    int32_t count = nr_graph_part(graph, kind)->count;
    NR_TRY(nr_check_output(context, "laws", laws, length, count));
    if (count == 0)
        return NETREL_OK;
    NR_TRY(NR_CHECK_SIZE(context, laws, netrel_law));
    NR_SCRATCH_POOL pool = nr_pool_make(context);
    netrel_law *found = NR_NEW(&pool, netrel_law, count);
    NR_TRY(nr_pool_check(context, &pool));
    for (int32_t family = NETREL_LAW_EXPONENTIAL; family <= NETREL_LAW_LOGNORMAL; family++)
        NR_TRY(read_law_family(context, graph, kind, family, found));
    nr_export_sized(found, sizeof *found, count, laws);
    return NETREL_OK;
}
