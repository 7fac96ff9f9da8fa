/* The public calls that read a graph. */
#include "io/formats/formats.h"

static netrel_status build_from_text(nr_text *text, int32_t format, netrel_graph **graph)
{
    const nr_format *chosen = NULL;
    format = format == NETREL_FORMAT_AUTO ? nr_format_by_content(text) : format;
    NR_TRY(nr_format_find(text->context, format, &chosen));
    if (format == NETREL_FORMAT_AUTO)
        NR_TRY(nr_refuse_unsupported(text));
    nr_builder builder = nr_builder_make(text);
    NR_TRY(chosen->read(&builder));
    return nr_builder_finish(&builder, graph);
}

static netrel_status load_graph(netrel_context *context, const char *name, const char *path,
                                const void *data, uint64_t size, int32_t format,
                                netrel_graph **graph)
{
    nr_begin(context);
    nr_pool pool = nr_pool_make(context);
    nr_text text = {.context = context, .pool = &pool, .name = name ? name : "input"};
    netrel_graph *made = NULL;
    netrel_status status = nr_text_load(&text, path, data, size);
    if (status == NETREL_OK)
        status = build_from_text(&text, format, &made);
    if (status == NETREL_OK)
        *graph = made;
    else
        netrel_graph_free(made);
    nr_pool_release(&pool);
    return status;
}

netrel_status netrel_graph_read(netrel_context *context, const char *path, int32_t format,
                                netrel_graph **graph)
{
    NR_NEED(context, path && graph);
    return load_graph(context, path, path, NULL, 0, format, graph);
}

netrel_status netrel_graph_parse(netrel_context *context, const char *name, const void *data,
                                 uint64_t size, int32_t format, netrel_graph **graph)
{
    NR_NEED(context, graph && (data || size == 0));
    return load_graph(context, name, NULL, data, size, format, graph);
}
