/* CSV and edge lists. In CSV, nodes get rows of their own unless the links imply them. */
#include "io/formats/writer.h"

#include "io/table/table.h"
#include "io/text/numeral.h"

/* An apostrophe keeps a spreadsheet from running =1+1; the reader takes it off again. */
static void put_csv_cell(nr_writer *writer, const char *text, const char *special)
{
    nr_span cell = nr_span_of(text);
    bool escaped = nr_cell_needs_escape(cell);
    bool quoted = escaped || strpbrk(text, special) ||
                  (*text && strchr(NR_TABLE_COMMENTS "({'", *text)) ||
                  nr_span_trim(cell).length != cell.length;
    for (size_t i = 0; *special == ' ' && i < cell.length; i++)
        quoted |= nr_space_length((nr_span){text + i, cell.length - i}) > 0;
    nr_put(writer, escaped ? "\"'" : quoted ? "\"" : "");
    for (size_t plain; text[plain = strcspn(text, "\"")]; text += plain + 1) {
        nr_buffer_add(&writer->out, text, plain);
        nr_put(writer, "\"\"");
    }
    nr_put(writer, text);
    nr_put(writer, quoted ? "\"" : "");
}

static void put_next_cell(nr_writer *writer, const char *text)
{
    nr_put(writer, ",");
    put_csv_cell(writer, text ? text : "", ",\";\t\n\r");
}

/* Beside text such as "1,5", 1.234 would read back as 1234, but 1.2340 does not. */
static void put_number_cell(nr_writer *writer, const char *text)
{
    bool ambiguous = writer->decimal_commas && nr_numeral_mark(nr_span_of(text)) == NR_MARK_EITHER;
    nr_buffer_print(&writer->out, ",%s%s", text, ambiguous ? "0" : "");
}

/* Whether reading the links alone would give these nodes in this order. */
static bool links_imply_nodes(const nr_writer *writer, bool in_order)
{
    const netrel_graph *graph = writer->graph;
    bool *seen = NR_NEW(writer->pool, bool, graph->nodes.count);
    bool numbered = true, ascending = true, as_named = true;
    int32_t count = 0;
    for (int32_t i = 0; seen && i < 2 * graph->links.count; i++) {
        int32_t node = (i % 2 ? graph->to : graph->from)[i / 2];
        as_named &= seen[node] || node == count;
        count += !seen[node];
        seen[node] = true;
    }
    int64_t number = -1;
    for (int32_t i = 0; i < graph->nodes.count && numbered; i++) {
        int64_t before = number;
        numbered = nr_span_whole(nr_span_of(netrel_graph_name(graph, NETREL_NODES, i)), &number);
        ascending &= number > before;
    }
    return count == graph->nodes.count && (!in_order || (numbered ? ascending : as_named));
}

static int32_t property_position(const nr_properties *properties, const char *name)
{
    for (int32_t i = 0; i < properties->count; i++)
        if (properties->items[i].name && nr_span_is(nr_span_of(name), properties->items[i].name))
            return i;
    return -1;
}

/* Gives links and nodes the same columns. A property without a name is one that its kind lacks. */
static netrel_status align_csv_properties(nr_writer *writer)
{
    nr_properties *links = &writer->links, *nodes = &writer->nodes;
    int32_t count = links->count;
    nr_property *for_links = NR_NEW(writer->pool, nr_property, count + nodes->count);
    nr_property *for_nodes = NR_NEW(writer->pool, nr_property, count + nodes->count);
    NR_TRY(nr_pool_check(writer->context, writer->pool));
    memcpy(for_links, links->items, (size_t)count * sizeof *for_links);
    for (int32_t i = 0; i < nodes->count; i++) {
        int32_t shared = property_position(links, nodes->items[i].name);
        for_nodes[shared < 0 ? count++ : shared] = nodes->items[i];
    }
    *links = (nr_properties){NETREL_LINKS, count, for_links};
    *nodes = (nr_properties){NETREL_NODES, count, for_nodes};
    return NETREL_OK;
}

static void put_csv_row(nr_writer *writer, const nr_properties *properties, int32_t index)
{
    put_csv_cell(writer, netrel_graph_name(writer->graph, properties->kind, index), ",\";\t\n\r");
    for (int end = 0; end < 2; end++)
        put_next_cell(writer, properties->kind == NETREL_LINKS
                                  ? nr_end_name(writer->graph, index, end)
                                  : NULL);
    for (const nr_property *property = properties->items;
         property < properties->items + properties->count; property++) {
        const char *text =
            property->name ? nr_property_text(writer, properties->kind, property, index) : NULL;
        if (property->type == NR_PROPERTY_NUMBER) /* never a formula, though it may be -inf */
            put_number_cell(writer, text ? text : "");
        else
            put_next_cell(writer, text);
    }
    nr_put(writer, "\n");
}

static void put_element_row(nr_writer *writer, const nr_properties *properties, int32_t index)
{
    nr_put(writer, properties->kind == NETREL_LINKS ? "link," : "node,");
    put_csv_row(writer, properties, index);
}

netrel_status nr_csv_write(nr_writer *writer)
{
    /* Without node rows, the id 1.0 would read as 1, and a link "from" - "to" as a header. */
    const nr_strings *names = &writer->graph->nodes.names;
    bool node_rows = writer->nodes.count > 0 || !links_imply_nodes(writer, true) ||
                     nr_ids_are_whole_reals(names) ||
                     nr_strings_find(names, "from", strlen("from")) >= 0;
    NR_TRY(align_csv_properties(writer));
    nr_put(writer, node_rows ? NR_TABLE_ELEMENT ",id,from,to" : "id,from,to");
    for (int32_t i = 0; i < writer->links.count; i++) {
        const char *name = writer->links.items[i].name;
        put_next_cell(writer, name ? name : writer->nodes.items[i].name);
    }
    nr_put(writer, "\n");
    if (node_rows)
        NR_TRY(nr_write_each(writer, &writer->nodes, put_element_row));
    return nr_write_each(writer, &writer->links, node_rows ? put_element_row : put_csv_row);
}

static void put_listed_link(nr_writer *writer, const nr_properties *properties, int32_t link)
{
    (void)properties;
    for (int end = 0; end < 2; end++) {
        put_csv_cell(writer, nr_end_name(writer->graph, link, end), " ,\";\t\n\r");
        nr_put(writer, end ? "\n" : " ");
    }
}

netrel_status nr_edge_list_write(nr_writer *writer)
{
    for (int32_t node = 0; node < writer->graph->nodes.count; node++) {
        const char *name = netrel_graph_name(writer->graph, NETREL_NODES, node);
        if (strchr(name, '\n'))
            return nr_fail(
                writer->context, NETREL_ERROR_UNSUPPORTED,
                "node \"%s\" has a line break, which an edge list cannot hold; write CSV instead",
                NR_SHOW(nr_span_of(name)));
    }
    if (writer->links.count + writer->nodes.count > 0 || !links_imply_nodes(writer, false))
        nr_warn(writer->context, "an edge list holds only the ends of links; directions, values "
                                 "and unlinked nodes are left out, which CSV would keep");
    nr_put(writer, "# from to\n");
    return nr_write_each(writer, &writer->links, put_listed_link);
}
