/* The libFuzzer target of one parser, chosen by -DFORMAT: a netrel_format, or -1 for second tables
 * and pairs. `run` builds them all. Whatever is read must also read back unchanged once written. */
#include "round_trip.h"

#include <stdlib.h>

#ifndef FORMAT
#define FORMAT NETREL_FORMAT_AUTO
#endif

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static netrel_status join_tables(netrel_context *context, const uint8_t *data, size_t size,
                                 netrel_graph **graph)
{
    static const char network[] =
        "from,to,label,one_way\n1,2,a,0\n2,1,a,0\n2,3,b,1\n3,2,,1\n3,3,,0\n";
    NR_TRY(
        netrel_graph_parse(context, NULL, network, sizeof network - 1, NETREL_FORMAT_CSV, graph));
    netrel_criterion *criterion = NULL;
    NR_TRY(netrel_criterion_new(context, NETREL_RULE_SERVICE, &criterion));
    netrel_criterion_parse_pairs(context, criterion, *graph, NULL, data, size, NETREL_FORMAT_AUTO);
    netrel_criterion_free(criterion);
    netrel_status status =
        netrel_graph_parse_table(context, *graph, NETREL_NODES, NULL, data, size);
    return status == NETREL_OK
               ? status
               : netrel_graph_parse_table(context, *graph, NETREL_LINKS, NULL, data, size);
}

/* GeoJSON lists nodes in its own order and adds lengths, so only its links are counted. */
static bool reads_back_as_geojson(netrel_context *context, const netrel_graph *graph)
{
    rereading back = {context, NULL};
    netrel_status status =
        netrel_graph_print(context, graph, NETREL_FORMAT_GEOJSON, read_back, &back);
    bool same = status == NETREL_ERROR_UNSUPPORTED ||
                (status == NETREL_OK && back.graph->links.count == graph->links.count);
    netrel_graph_free(back.graph);
    return same;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    netrel_context *context = NULL;
    netrel_graph *graph = NULL;
    if (netrel_context_new(NULL, &context) != NETREL_OK)
        abort();
    netrel_context_set_integer(context, NETREL_OPTION_MEMORY_LIMIT, 200000);
    netrel_status status = FORMAT < 0
                               ? join_tables(context, data, size, &graph)
                               : netrel_graph_parse(context, NULL, data, size, FORMAT, &graph);
    if (status == NETREL_OK
            ? !reads_back_unchanged(context, graph, NETREL_FORMAT_CSV) ||
                  !reads_back_unchanged(context, graph, NETREL_FORMAT_GRAPHML) ||
                  (FORMAT == NETREL_FORMAT_GEOJSON && !reads_back_as_geojson(context, graph))
            : status == NETREL_ERROR_MEMORY || !*netrel_context_error(context))
        abort();
    netrel_graph_free(graph);
    netrel_context_free(context);
    return 0;
}
