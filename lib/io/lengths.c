/* The lengths of links from the coordinates of their ends. */
#include "core/number.h"
#include "graph/graph.h"
#include "io/geojson/coordinates.h"
#include "io/text/text.h"

#include <netrel/io.h>

#include <math.h>

static netrel_status check_on_globe(netrel_context *context, const netrel_graph *graph,
                                    const double *longitude, const double *latitude)
{
    for (int32_t i = 0; i < graph->nodes.count; i++)
        if (fabs(longitude[i]) > 360 || fabs(latitude[i]) > 90)
            return nr_fail(context, NETREL_ERROR_ARGUMENT,
                           "node %s: longitude %s and latitude %s are no place on Earth",
                           netrel_graph_name(graph, NETREL_NODES, i), NR_REAL(longitude[i]),
                           NR_REAL(latitude[i]));
    return NETREL_OK;
}

static netrel_status store_lengths(netrel_context *context, netrel_graph *graph, const double *x,
                                   const double *y, bool geographic)
{
    nr_pool pool = nr_pool_make(context);
    double *lengths = NR_RAW(&pool, double, graph->links.count);
    if (!lengths)
        return nr_out_of_memory(context);
    for (int32_t i = 0; i < graph->links.count; i++) {
        int32_t a = graph->from[i], b = graph->to[i];
        lengths[i] = nr_distance((nr_position){x[a], y[a]}, (nr_position){x[b], y[b]}, geographic);
    }
    netrel_status status = netrel_graph_set_attribute(context, graph, NETREL_LINKS, "length",
                                                      lengths, graph->links.count);
    if (status == NETREL_OK)
        graph->length_unit = geographic                                    ? "km"
                             : nr_crs_kind_of(graph->crs) == NR_CRS_METRES ? "m"
                                                                           : NULL;
    nr_pool_release(&pool);
    return status;
}

static netrel_status refuse_no_coordinates(netrel_context *context, const netrel_graph *graph)
{
    nr_set_error(context, "lengths need coordinates, but the nodes have neither longitude and "
                          "latitude nor x and y");
    for (int32_t i = 0; i < graph->links.text_count; i++)
        if (nr_starts_with(graph->links.texts[i].name, "length"))
            nr_set_error(context, "%s; \"%s\" cannot serve, as it holds text", context->error,
                         graph->links.texts[i].name);
    return NETREL_ERROR_NOT_FOUND;
}

netrel_status netrel_graph_measure_lengths(netrel_context *context, netrel_graph *graph)
{
    NR_NEED(context, graph);
    const double *longitude = nr_graph_attribute(graph, NETREL_NODES, "longitude");
    const double *latitude = nr_graph_attribute(graph, NETREL_NODES, "latitude");
    if (longitude && latitude) {
        NR_TRY(check_on_globe(context, graph, longitude, latitude));
        return store_lengths(context, graph, longitude, latitude, true);
    }
    const double *x = nr_graph_attribute(graph, NETREL_NODES, "x");
    const double *y = nr_graph_attribute(graph, NETREL_NODES, "y");
    if (!x || !y)
        return refuse_no_coordinates(context, graph);
    nr_warn(context, "lengths are plane distances, in the unit of x and y");
    return store_lengths(context, graph, x, y, false);
}
