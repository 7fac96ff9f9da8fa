/* The public calls that write a graph. */
#include "io/formats/writer.h"

static netrel_status format_graph(nr_writer *writer, int32_t format)
{
    const nr_format *chosen = NULL;
    NR_TRY(nr_format_find(writer->context, format, &chosen));
    if (!chosen->write)
        return nr_fail(writer->context, NETREL_ERROR_UNSUPPORTED,
                       "netrel writes csv, graphml, geojson, dot and edgelist, but not %s",
                       chosen->name);
    nr_begin(writer->context);
    if (writer->graph->groups.count > 0)
        nr_warn(
            writer->context,
            "no network file holds groups, so they are left out; give them again when it is read");
    if (writer->graph->scenarios)
        nr_warn(
            writer->context,
            "no network file holds scenarios, so they are left out; keep their table beside it");
    if (writer->graph->devices)
        nr_warn(writer->context,
                "no network file holds devices, so they are left out; keep their table beside it");
    NR_TRY(nr_writer_prepare(writer));
    NR_TRY(chosen->write(writer));
    return nr_pool_check(writer->context, writer->pool);
}

netrel_status netrel_graph_write(netrel_context *context, const netrel_graph *graph,
                                 const char *path, int32_t format)
{
    NR_NEED(context, graph && path);
    nr_pool pool = nr_pool_make(context);
    nr_writer writer = {context, &pool, graph, .out.pool = &pool};
    netrel_status status =
        format_graph(&writer, format ? format : netrel_format_by_extension(path));
    if (status == NETREL_OK)
        status = netrel_file_write(context, path, writer.out.text, writer.out.length);
    nr_pool_release(&pool);
    return status;
}

netrel_status netrel_graph_print(netrel_context *context, const netrel_graph *graph, int32_t format,
                                 netrel_write_fn write, void *user)
{
    NR_NEED(context, graph && write);
    nr_pool pool = nr_pool_make(context);
    nr_writer writer = {context, &pool, graph, .out.pool = &pool};
    netrel_status status = format_graph(&writer, format);
    if (status == NETREL_OK && write(user, writer.out.text, writer.out.length) != 0)
        status = nr_fail(context, NETREL_ERROR_IO, "the output could not be written");
    nr_pool_release(&pool);
    return status;
}
