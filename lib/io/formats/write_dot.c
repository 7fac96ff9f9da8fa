/* DOT. Everything is quoted, so that no name is a keyword, an escape or an HTML label. */
#include "io/formats/writer.h"

static void put_dot_string(nr_writer *writer, const char *before, const char *text)
{
    nr_put(writer, before);
    nr_put(writer, "\"");
    for (const char *at = text; *at; at++) {
        nr_put(writer, *at == '"' || *at == '\\' ? "\\" : "");
        nr_buffer_add(&writer->out, at, 1);
    }
    nr_put(writer, "\"");
}

static void put_dot_statement(nr_writer *writer, const nr_properties *properties, int32_t index)
{
    const netrel_graph *graph = writer->graph;
    bool listing = properties->kind == NETREL_LINKS;
    if (listing) {
        put_dot_string(writer, "  ", nr_end_name(graph, index, 0));
        put_dot_string(writer, " -- ", nr_end_name(graph, index, 1));
    }
    put_dot_string(writer, listing ? " [id=" : "  ",
                   netrel_graph_name(graph, properties->kind, index));
    for (int32_t i = 0; i < properties->count; i++) {
        const char *text = nr_property_text(writer, properties->kind, &properties->items[i], index);
        if (!text)
            continue;
        put_dot_string(writer, listing ? ", " : " [", properties->items[i].name);
        put_dot_string(writer, "=", text);
        nr_put(writer, properties->items[i].type == NR_PROPERTY_ONE_WAY && graph->one_way[index]
                           ? ", dir=forward"
                           : "");
        listing = true;
    }
    nr_put(writer, listing ? "];\n" : ";\n");
}

netrel_status nr_dot_write(nr_writer *writer)
{
    nr_put(writer, "graph {\n");
    NR_TRY(nr_write_each(writer, &writer->nodes, put_dot_statement));
    NR_TRY(nr_write_each(writer, &writer->links, put_dot_statement));
    nr_put(writer, "}\n");
    return NETREL_OK;
}
