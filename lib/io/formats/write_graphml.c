/* GraphML, with a key for each property. */
#include "io/formats/writer.h"

#include <inttypes.h>

/* White space that a parser would trim or change goes as a reference too. */
static void put_xml_text(nr_writer *writer, const char *text)
{
    static const char marks[] = "&<>\"", *const names[] = {"&amp;", "&lt;", "&gt;", "&quot;"};
    for (const char *at = text; *at; at++) {
        const char *mark = strchr(marks, *at);
        if (mark)
            nr_put(writer, names[mark - marks]);
        else if ((unsigned char)*at < ' ' || (*at == ' ' && (at == text || !at[1])))
            nr_buffer_print(&writer->out, "&#%d;", *at);
        else
            nr_buffer_add(&writer->out, at, 1);
    }
}

static void put_xml_attribute(nr_writer *writer, const char *name, const char *value)
{
    nr_buffer_print(&writer->out, " %s=\"", name);
    put_xml_text(writer, value);
    nr_put(writer, "\"");
}

static const char *graphml_element(const nr_properties *properties)
{
    return properties->kind == NETREL_LINKS ? "edge" : "node";
}

static void put_graphml_keys(nr_writer *writer, const nr_properties *properties)
{
    static const char *const types[] = {[NR_PROPERTY_LABEL] = "string",
                                        [NR_PROPERTY_ONE_WAY] = "boolean",
                                        [NR_PROPERTY_NUMBER] = "double",
                                        [NR_PROPERTY_TEXT] = "string"};
    const char *element = graphml_element(properties);
    for (int32_t i = 0; i < properties->count; i++) {
        nr_buffer_print(&writer->out, "  <key id=\"%c%" PRId32 "\" for=\"%s\"", *element, i,
                        element);
        put_xml_attribute(writer, "attr.name", properties->items[i].name);
        put_xml_attribute(writer, "attr.type", types[properties->items[i].type]);
        nr_put(writer, "/>\n");
    }
}

static void put_graphml_data(nr_writer *writer, const nr_properties *properties, int32_t index)
{
    for (int32_t i = 0; i < properties->count; i++) {
        const char *text = nr_property_text(writer, properties->kind, &properties->items[i], index);
        if (!text)
            continue;
        if (properties->items[i].type == NR_PROPERTY_NUMBER && strchr(text, 'i'))
            text = *text == '-' ? "-Infinity" : "Infinity"; /* the spelling that Java takes too */
        nr_buffer_print(&writer->out, "<data key=\"%c%" PRId32 "\">", *graphml_element(properties),
                        i);
        put_xml_text(writer, text);
        nr_put(writer, "</data>");
    }
}

static void put_graphml_element(nr_writer *writer, const nr_properties *properties, int32_t index)
{
    const netrel_graph *graph = writer->graph;
    nr_buffer_print(&writer->out, "    <%s", graphml_element(properties));
    put_xml_attribute(writer, "id", netrel_graph_name(graph, properties->kind, index));
    if (properties->kind == NETREL_LINKS) {
        put_xml_attribute(writer, "source", nr_end_name(graph, index, 0));
        put_xml_attribute(writer, "target", nr_end_name(graph, index, 1));
        nr_put(writer, graph->one_way[index] ? " directed=\"true\"" : "");
    }
    nr_put(writer, properties->count > 0 ? ">" : "/>\n");
    put_graphml_data(writer, properties, index);
    if (properties->count > 0)
        nr_buffer_print(&writer->out, "</%s>\n", graphml_element(properties));
}

netrel_status nr_graphml_write(nr_writer *writer)
{
    nr_put(writer, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
                   "<graphml xmlns=\"http://graphml.graphdrawing.org/xmlns\">\n");
    put_graphml_keys(writer, &writer->nodes);
    put_graphml_keys(writer, &writer->links);
    nr_put(writer, "  <graph edgedefault=\"undirected\">\n");
    NR_TRY(nr_write_each(writer, &writer->nodes, put_graphml_element));
    NR_TRY(nr_write_each(writer, &writer->links, put_graphml_element));
    nr_put(writer, "  </graph>\n</graphml>\n");
    return NETREL_OK;
}
