#include "graph/dependence/devices.h"

#include "core/number.h"
#include "graph/disjoint.h"

#include <inttypes.h>
#include <math.h>

netrel_status nr_check_device_place(netrel_context *context, const netrel_graph *graph,
                                    int32_t link, int32_t node)
{
    NR_TRY(nr_check_index(context, graph, NETREL_LINKS, link));
    NR_TRY(nr_check_index(context, graph, NETREL_NODES, node));
    if (graph->from[link] == node || graph->to[link] == node)
        return NETREL_OK;
    return nr_fail(context, NETREL_ERROR_ARGUMENT,
                   "a device sits at node %s, which is not an end of its link %s (%s - %s)",
                   netrel_graph_name(graph, NETREL_NODES, node), nr_component_name(graph, link),
                   netrel_graph_name(graph, NETREL_NODES, graph->from[link]),
                   netrel_graph_name(graph, NETREL_NODES, graph->to[link]));
}

netrel_status netrel_graph_set_devices(netrel_context *context, netrel_graph *graph,
                                       const int32_t *links, const int32_t *nodes,
                                       const int32_t *kinds, int32_t length)
{
    NR_NEED(context, graph && (length <= 0 || (links && nodes && kinds)));
    if (length < 0)
        return nr_fail(context, NETREL_ERROR_ARGUMENT, "the number of devices is negative");
    for (int32_t i = 0; i < length; i++) {
        NR_TRY(nr_check_device_place(context, graph, links[i], nodes[i]));
        if (kinds[i] != NETREL_DEVICE_MANUAL && kinds[i] != NETREL_DEVICE_AUTOMATIC)
            return nr_fail(context, NETREL_ERROR_ARGUMENT, "there is no kind of device %" PRId32,
                           kinds[i]);
    }
    nr_link_devices *devices =
        length > 0 ? NR_NEW(&graph->pool, nr_link_devices, graph->links.count) : NULL;
    NR_TRY(nr_pool_check(context, &graph->pool));
    for (int32_t i = 0; i < length; i++)
        for (int end = 0; end < 2; end++) {
            uint8_t *kind = &devices[links[i]].ends[end];
            if ((end ? graph->to : graph->from)[links[i]] == nodes[i] && kinds[i] > *kind)
                *kind = (uint8_t)kinds[i];
        }
    nr_drop(&graph->pool, graph->devices);
    graph->devices = devices;
    graph->switching = devices ? graph->switching : 0;
    return NETREL_OK;
}

netrel_status netrel_graph_set_switching(netrel_context *context, netrel_graph *graph, double time)
{
    NR_NEED(context, graph);
    NR_TRY(nr_need_devices(context, graph));
    if (!(time >= 0 && isfinite(time)))
        return nr_fail(context, NETREL_ERROR_ARGUMENT,
                       "the switching time is %s; it must be finite and not negative",
                       NR_REAL(time));
    graph->switching = time;
    return NETREL_OK;
}

/* A standby link is open at its devices before any fault, so they need not act. */
static nr_link_devices parting_ends(nr_link_devices own, bool is_standby, nr_fault_stage stage)
{
    bool has_none = !own.ends[0] && !own.ends[1];
    int least =
        is_standby || stage == NR_UNTIL_REPAIR ? NETREL_DEVICE_MANUAL : NETREL_DEVICE_AUTOMATIC;
    for (int end = 0; end < 2; end++)
        own.ends[end] = own.ends[end] >= least || (is_standby && has_none);
    return own;
}

netrel_status nr_find_segments(netrel_context *context, nr_pool *pool, const netrel_graph *graph,
                               nr_fault_stage stage, nr_segments *segments)
{
    int32_t links = graph->links.count, all = links + graph->nodes.count;
    const double *standby = nr_graph_attribute(graph, NETREL_LINKS, "standby");
    if (nr_graph_texts(graph, NETREL_LINKS, "standby"))
        return nr_fail(context, NETREL_ERROR_ARGUMENT,
                       "the attribute \"standby\" holds text; mark standby links with 1");
    int32_t *sets = NR_RAW(pool, int32_t, all);
    *segments = (nr_segments){0, NR_RAW(pool, int32_t, all), NR_RAW(pool, nr_link_devices, links),
                              NR_RAW(pool, uint8_t, links)};
    NR_TRY(nr_pool_check(context, pool));
    nr_disjoint_reset(sets, all);
    for (int32_t link = 0; link < links; link++) {
        segments->is_standby[link] = standby && fabs(standby[link]) > 0;
        segments->parts[link] =
            parting_ends(graph->devices[link], segments->is_standby[link], stage);
        for (int end = 0; end < 2; end++)
            if (!segments->parts[link].ends[end])
                nr_disjoint_join(sets, link, links + (end ? graph->to : graph->from)[link]);
    }
    memset(segments->of, 0xFF, (size_t)all * sizeof *segments->of);
    for (int32_t c = 0; c < all; c++) {
        int32_t *number = &segments->of[nr_disjoint_root(sets, c)];
        if (*number < 0)
            *number = segments->count++;
        segments->of[c] = *number;
    }
    nr_drop(pool, sets);
    return NETREL_OK;
}

netrel_status netrel_graph_find_segments(netrel_context *context, const netrel_graph *graph,
                                         int32_t *segments, int32_t length, int32_t *count)
{
    NR_NEED(context, graph && count);
    NR_TRY(nr_need_devices(context, graph));
    NR_SCRATCH_POOL pool = nr_pool_make(context);
    nr_segments found = {0};
    NR_TRY(nr_find_segments(context, &pool, graph, NR_UNTIL_REPAIR, &found));
    NR_TRY(nr_copy_out(context, "segments", segments, length, found.of,
                       netrel_graph_count(graph, NETREL_BOTH), sizeof *segments));
    *count = found.count;
    return NETREL_OK;
}

netrel_status nr_need_devices(netrel_context *context, const netrel_graph *graph)
{
    return graph->devices ? NETREL_OK
                          : nr_fail(context, NETREL_ERROR_ARGUMENT, "the graph has no devices");
}

netrel_status nr_refuse_devices(netrel_context *context, const netrel_graph *graph,
                                const char *what)
{
    if (!graph->devices)
        return NETREL_OK;
    return nr_fail(context, NETREL_ERROR_UNSUPPORTED, "%s cannot serve devices", what);
}
