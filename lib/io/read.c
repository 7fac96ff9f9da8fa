#include "io/formats.h"

#include "core/file.h"

#include <netrel/io.h>

netrel_status netrel_graph_parse(netrel_context *context, const char *name, const void *data,
                                 uint64_t size, int32_t format, netrel_graph **graph)
{
    NR_NEED(context, graph && data);
    (void)format;
    nr_begin(context);
    nr_pool pool = nr_pool_make(context);
    nr_text text = {.context = context, .pool = &pool, .name = name ? name : "input"};
    nr_builder builder = nr_builder_make(&text);
    netrel_graph *made = NULL;
    netrel_status status = nr_text_decode(&text, data, (size_t)size);
    if (status == NETREL_OK)
        status = nr_csv_read(&builder);
    if (status == NETREL_OK)
        status = nr_builder_finish(&builder, &made);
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
    nr_pool pool = nr_pool_make(context);
    nr_buffer bytes = {.pool = &pool};
    netrel_status status = nr_file_read(context, path, NR_MAX_FILE, &bytes);
    if (status == NETREL_OK)
        status = netrel_graph_parse(context, path, bytes.text, bytes.length, format, graph);
    nr_pool_release(&pool);
    return status;
}
