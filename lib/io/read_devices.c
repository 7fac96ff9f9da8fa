/* The public calls that read devices from a table. */
#include "io/member_table.h"

#include "graph/dependence/devices.h"

typedef struct device_reader {
    nr_member_table table;
    int32_t kind_column;
    nr_index_list links, nodes, kinds;
} device_reader;

static netrel_status read_device_kind(const device_reader *reader, int32_t *kind)
{
    const nr_rows *rows = &reader->table.rows;
    nr_span cell = nr_table_cell(rows, reader->kind_column);
    bool automatic = nr_span_among(cell, "breaker|fuse|recloser");
    *kind = automatic ? NETREL_DEVICE_AUTOMATIC : NETREL_DEVICE_MANUAL;
    if (automatic || cell.length == 0 || nr_span_among(cell, "valve|switch"))
        return NETREL_OK;
    return nr_malformed(rows->text, rows->place,
                        "\"%s\" is no kind of device; use valve, switch, breaker, fuse or recloser",
                        NR_SHOW(cell));
}

/* A row that names its link by the ends puts a device on each link between them. */
static netrel_status read_device_row(device_reader *reader, const netrel_graph *graph)
{
    const nr_rows *rows = &reader->table.rows;
    const nr_text *text = rows->text;
    const nr_index_list *members = &reader->table.members;
    int32_t kind = 0;
    NR_TRY(read_device_kind(reader, &kind));
    NR_TRY(nr_member_table_find(&reader->table));
    int32_t node =
        members->count < 2 ? -1 : members->items[members->count - 1] - graph->links.count;
    if (node < 0)
        return nr_malformed(text, rows->place,
                            "a device needs a link, and the node at whose end it sits");
    for (size_t i = 0; i + 1 < members->count; i++) {
        if (nr_check_device_place(text->context, graph, members->items[i], node) != NETREL_OK) {
            char cause[sizeof text->context->error];
            memcpy(cause, text->context->error, sizeof cause);
            return nr_malformed(text, rows->place, "%s", cause);
        }
        NR_TRY(nr_index_list_set(text, &reader->links, reader->links.count, members->items[i]));
        NR_TRY(nr_index_list_set(text, &reader->nodes, reader->nodes.count, node));
        NR_TRY(nr_index_list_set(text, &reader->kinds, reader->kinds.count, kind));
    }
    return NETREL_OK;
}

static netrel_status load_devices(netrel_context *context, netrel_graph *graph, const char *name,
                                  const char *path, const void *data, uint64_t size)
{
    nr_begin(context);
    NR_SCRATCH_POOL pool = nr_pool_make(context);
    nr_text text = {.context = context,
                    .pool = &pool,
                    .name = name ? name : "input",
                    .key_headings = "node|nodeid|nodename|vertex|junction|bus"};
    device_reader reader = {0};
    NR_TRY(nr_text_load(&text, path, data, size));
    NR_TRY(nr_member_table_open(&text, graph, "link,node,kind", &reader.table));
    reader.kind_column = nr_member_table_column(&reader.table, "kind|type|device");
    NR_TRY(nr_member_table_start(&reader.table, NULL, 0));
    NR_EACH_TABLE_ROW (&reader.table.rows, &reader.table.header)
        NR_TRY(read_device_row(&reader, graph));
    if (reader.links.count == 0)
        return nr_malformed(&text, reader.table.header.place, "the table has no rows");
    return netrel_graph_set_devices(context, graph, reader.links.items, reader.nodes.items,
                                    reader.kinds.items, (int32_t)reader.links.count);
}

netrel_status netrel_graph_read_devices(netrel_context *context, netrel_graph *graph,
                                        const char *path)
{
    NR_NEED(context, graph && path);
    return load_devices(context, graph, path, path, NULL, 0);
}

netrel_status netrel_graph_parse_devices(netrel_context *context, netrel_graph *graph,
                                         const char *name, const void *data, uint64_t size)
{
    NR_NEED(context, graph && data);
    return load_devices(context, graph, name, NULL, data, size);
}
