/* From a file to a graph. */
#include "io/formats/formats.h"

netrel_status nr_text_load(nr_text *text, const char *path, const void *data, uint64_t size)
{
    nr_buffer bytes = {.pool = text->pool};
    if (path) {
        NR_TRY(nr_file_read(text->context, path, NR_MAX_FILE, &bytes));
        data = bytes.text;
        size = bytes.length;
    }
    if (size > NR_MAX_FILE)
        return nr_past_limit(text, NULL, "larger than the limit of %d bytes", NR_MAX_FILE);
    NR_TRY(nr_text_decode(text, data ? data : "", (size_t)size));
    nr_drop(text->pool, bytes.text);
    return *nr_skip_space(text->start) ? NETREL_OK : nr_malformed(text, NULL, "the file is empty");
}

/* Where no format claims the text, the one for `auto` stays, which reads tables. */
static netrel_status recognise_format(const nr_text *text, const nr_format **chosen)
{
    for (int32_t format = 0; netrel_format_name(format); format++) {
        const nr_format *candidate = NULL;
        NR_TRY(nr_format_find(text->context, format, &candidate));
        if (candidate->looks && candidate->looks(text)) {
            *chosen = candidate;
            return NETREL_OK;
        }
    }
    return nr_refuse_foreign(text);
}

static netrel_status build_from_text(nr_text *text, int32_t format, netrel_graph **graph)
{
    const nr_format *chosen = NULL;
    NR_TRY(nr_format_find(text->context, format, &chosen));
    if (format == NETREL_FORMAT_AUTO)
        NR_TRY(recognise_format(text, &chosen));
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
