/* GeoJSON, as RFC 7946 has it: a point for each node, and for each link the line that its WKT
 * attribute holds, or else a straight one. */
#include "io/formats/writer.h"

#include "core/number.h"
#include "io/geojson/coordinates.h"
#include "io/table/table.h"

#include <inttypes.h>

struct nr_drawing {
    const double *x, *y;     /* of the nodes, or NULL */
    const nr_strings *lines; /* WKT, or NULL */
    bool geographic;
    int32_t written, unlocated;
};

static void put_geojson_string(nr_writer *writer, const char *before, const char *text)
{
    nr_put(writer, before);
    nr_put(writer, "\"");
    for (const char *at = text; *at; at++) {
        if ((unsigned char)*at < ' ' || *at == '<') { /* so that a page can embed the file */
            nr_buffer_print(&writer->out, "\\u%04x", (unsigned)*at);
        } else {
            nr_buffer_add(&writer->out, "\\", *at == '"' || *at == '\\');
            nr_buffer_add(&writer->out, at, 1);
        }
    }
    nr_put(writer, "\"");
}

/* Copies "x y" or "x y z" from WKT, and gives where it ends; or NULL. A measure is left out. */
static const char *put_wkt_position(nr_writer *writer, const char *at, int axes)
{
    double values[4] = {0};
    int count = 0;
    for (size_t length; (length = strcspn(at = nr_skip_space(at), " \t\n,()")) > 0; at += length)
        if (count == 4 || !nr_parse_real(at, length, &values[count]) || !isfinite(values[count++]))
            return NULL;
    if (count < 2 ||
        (writer->drawing->geographic && !nr_is_on_globe((nr_position){values[0], values[1]})))
        return NULL;
    for (int axis = 0; axis < NR_MIN(count, axes); axis++) {
        nr_put(writer, axis ? ", " : "[");
        nr_put(writer, NR_REAL(values[axis]));
    }
    nr_put(writer, "]");
    return at;
}

typedef const char *(*wkt_copier)(nr_writer *writer, const char *at, int axes);

/* Copies a list in brackets that has at least `least` items, in the same way. */
static const char *put_wkt_list(nr_writer *writer, const char *at, int axes, wkt_copier put_item,
                                int32_t least)
{
    int32_t count = 0;
    for (at = nr_skip_space(at); at && *at == (count ? ',' : '('); count++) {
        nr_put(writer, count ? ", " : "[");
        at = put_item(writer, at + 1, axes);
    }
    nr_put(writer, "]");
    return at && *at == ')' && count >= least ? nr_skip_space(at + 1) : NULL;
}

static const char *put_wkt_positions(nr_writer *writer, const char *at, int axes)
{
    return put_wkt_list(writer, at, axes, put_wkt_position, 2);
}

/* Writes nothing unless the text is a line in the drawing's coordinates. */
static bool put_wkt_line(nr_writer *writer, const char *wkt)
{
    size_t start = writer->out.length;
    bool multiple = wkt && nr_starts_with(wkt, "MULTI");
    const char *at = multiple ? wkt + strlen("MULTI") : wkt;
    if (!at || !nr_starts_with(at, "LINESTRING"))
        return false;
    at = nr_skip_space(at + strlen("LINESTRING"));
    int axes = nr_lower(*at) == 'm' ? 2 : 3;
    nr_buffer_print(&writer->out,
                    "{\"type\": \"%sLineString\", \"coordinates\": ", multiple ? "Multi" : "");
    at += strspn(at, "ZMzm");
    at = multiple ? put_wkt_list(writer, at, axes, put_wkt_positions, 1)
                  : put_wkt_positions(writer, at, axes);
    nr_put(writer, "}");
    if (!at || *at)
        writer->out.length = start;
    return at && !*at;
}

static bool put_straight_geometry(nr_writer *writer, const int32_t *nodes, int count)
{
    const double *x = writer->drawing->x, *y = writer->drawing->y;
    for (int i = 0; i < count; i++)
        if (!x || !isfinite(x[nodes[i]]) || !isfinite(y[nodes[i]]))
            return false;
    nr_buffer_print(&writer->out, "{\"type\": \"%s\", \"coordinates\": %s",
                    count == 1 ? "Point" : "LineString", count == 1 ? "" : "[");
    for (int i = 0; i < count; i++)
        nr_buffer_print(&writer->out, "%s[%s, %s]", i ? ", " : "", NR_REAL(x[nodes[i]]),
                        NR_REAL(y[nodes[i]]));
    nr_put(writer, count == 1 ? "}" : "]}");
    return true;
}

static bool put_feature_geometry(nr_writer *writer, int32_t kind, int32_t index)
{
    const netrel_graph *graph = writer->graph;
    if (kind == NETREL_NODES)
        return put_straight_geometry(writer, &index, 1);
    return put_wkt_line(writer, nr_text_at(writer->drawing->lines, index)) ||
           put_straight_geometry(writer, (const int32_t[]){graph->from[index], graph->to[index]},
                                 2);
}

static bool is_geometry_property(const nr_writer *writer, const nr_property *property)
{
    const struct nr_drawing *drawing = writer->drawing;
    return (property->values &&
            (property->values == drawing->x || property->values == drawing->y)) ||
           (drawing->lines && property->texts == drawing->lines);
}

static void put_geojson_feature(nr_writer *writer, const nr_properties *properties, int32_t index)
{
    const netrel_graph *graph = writer->graph;
    int32_t kind = properties->kind;
    nr_put(writer, writer->drawing->written++ ? ",\n" : "\n");
    put_geojson_string(
        writer,
        "{\"type\": \"Feature\", \"properties\": {\"" NR_TABLE_ELEMENT "\": ", nr_kind_word(kind));
    put_geojson_string(writer, ", \"id\": ", netrel_graph_name(graph, kind, index));
    for (int end = 0; kind == NETREL_LINKS && end < 2; end++)
        put_geojson_string(writer,
                           end ? ", \"to\": " : ", \"from\": ", nr_end_name(graph, index, end));
    for (int32_t i = 0; i < properties->count; i++) {
        const nr_property *property = &properties->items[i];
        const char *text = nr_property_text(writer, kind, property, index);
        if (!text || is_geometry_property(writer, property))
            continue;
        put_geojson_string(writer, ", ", property->name);
        if (property->texts)
            put_geojson_string(writer, ": ", text);
        else /* JSON has no infinity, and a string would turn the whole field into text */
            nr_buffer_print(&writer->out, ": %s", strstr(text, "inf") ? "null" : text);
    }
    nr_put(writer, "}, \"geometry\": ");
    bool located = put_feature_geometry(writer, kind, index);
    writer->drawing->unlocated += !located;
    nr_put(writer, located ? "}" : "null}");
}

static struct nr_drawing find_drawing(const netrel_graph *graph)
{
    static const char *const axes[][2] = {{"longitude", "latitude"}, {"x", "y"}};
    static const char *const columns[] = {"geometry", "wkt", "geom"};
    struct nr_drawing drawing = {.geographic = true};
    for (size_t i = 0; i < NR_COUNT(axes) && !drawing.x; i++) {
        size_t pair = *graph->crs ? 1 - i : i; /* in a named plane, the lines are in x and y */
        drawing.y = nr_graph_attribute(graph, NETREL_NODES, axes[pair][1]);
        drawing.x = drawing.y ? nr_graph_attribute(graph, NETREL_NODES, axes[pair][0]) : NULL;
        drawing.geographic = drawing.x && pair == 0;
    }
    drawing.y = drawing.x ? drawing.y : NULL;
    for (size_t i = 0; i < NR_COUNT(columns) && !drawing.lines; i++) {
        const nr_strings *texts = nr_graph_texts(graph, NETREL_LINKS, columns[i]);
        for (int32_t link = 0; texts && link < texts->count && !drawing.lines; link++)
            if (nr_starts_with(nr_strings_at(texts, link), "LINESTRING") ||
                nr_starts_with(nr_strings_at(texts, link), "MULTILINESTRING"))
                drawing.lines = texts;
    }
    return drawing;
}

netrel_status nr_geojson_write(nr_writer *writer)
{
    const netrel_graph *graph = writer->graph;
    struct nr_drawing *drawing = writer->drawing = NR_NEW(writer->pool, struct nr_drawing, 1);
    NR_TRY(nr_pool_check(writer->context, writer->pool));
    *drawing = find_drawing(graph);
    if (!drawing->x && !drawing->lines)
        return nr_fail(writer->context, NETREL_ERROR_UNSUPPORTED,
                       "GeoJSON needs coordinates, but the nodes have neither longitude and "
                       "latitude nor x and y; add them from a table of nodes");
    nr_put(writer, "{\"type\": \"FeatureCollection\",\n");
    if (*graph->crs && !drawing->geographic) {
        put_geojson_string(writer,
                           "\"crs\": {\"type\": \"name\", \"properties\": {\"name\": ", graph->crs);
        nr_put(writer, "}},\n");
    } else if (drawing->x && !drawing->geographic) {
        nr_warn(writer->context, "the GeoJSON has x and y in place of longitude and latitude; tell "
                                 "the GIS their coordinate system");
    }
    nr_put(writer, "\"features\": [");
    NR_TRY(nr_write_each(writer, &writer->links, put_geojson_feature));
    NR_TRY(nr_write_each(writer, &writer->nodes, put_geojson_feature));
    nr_put(writer, "\n]}\n");
    if (drawing->unlocated > 0)
        nr_warn(writer->context,
                "links and nodes that lack coordinates, and so have no geometry: %" PRId32,
                drawing->unlocated);
    return NETREL_OK;
}
