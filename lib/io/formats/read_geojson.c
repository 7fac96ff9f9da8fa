/* GeoJSON: lines are links and points are nodes. A line's shape is kept as WKT in the text
 * attribute `geometry`. */
#include "io/formats/formats.h"

#include "io/builder/headings.h"
#include "io/geojson/topology.h"
#include "io/table/table.h"

#include <inttypes.h>

/* The sphere and the ellipsoid differ by half a percent, and stored lengths are rounded. */
static const double same_length_share = 0.02;

typedef struct geojson_reader {
    nr_builder *builder;
    nr_features all;
    nr_topology map;
    nr_buffer text;
    int32_t *columns; /* by key, for the kind in hand; -1 until first used */
} geojson_reader;

/* It looks for the type at the top level, and gives up at the records of node-link JSON. */
bool nr_geojson_detect(const nr_text *text)
{
    const char *at = nr_skip_c_comments(nr_skip_record_separator(text->start));
    for (int64_t depth = 0; *at && (depth > 0 || *at == '{'); at++) {
        depth += (*at == '{' || *at == '[') - (*at == '}' || *at == ']');
        if (*at != '"')
            continue;
        const char *word = ++at;
        while (*at && *at != '"')
            at += *at == '\\' && at[1] ? 2 : 1;
        if (!*at)
            return false;
        const char *colon = nr_skip_space(at + 1);
        int32_t key = depth == 1 && *colon == ':'
                          ? nr_span_among(nr_span_between(word, at), "type|nodes|edges")
                          : 0;
        if (key)
            return key == 1 && (nr_starts_with(nr_skip_space(colon + 1), "\"FeatureCollection\"") ||
                                nr_starts_with(nr_skip_space(colon + 1), "\"Feature\""));
    }
    return false;
}

static bool is_structural_property(const geojson_reader *reader, int32_t kind,
                                   nr_feature_property property)
{
    const nr_topology *map = &reader->map;
    nr_span name = nr_span_at(&reader->all.keys, property.key);
    if (nr_span_is(name, NR_TABLE_ELEMENT))
        return nr_span_among(nr_span_at(&reader->all.values, property.value), "node|link");
    if (kind == NETREL_NODES)
        return property.key == map->node_key;
    return property.key == map->end_keys[0] || property.key == map->end_keys[1] ||
           nr_span_is(name, "geometry");
}

static netrel_status put_feature_properties(geojson_reader *reader, nr_entry entry,
                                            const nr_feature *feature, int32_t id_key)
{
    const nr_features *all = &reader->all;
    for (int32_t i = 0; i < feature->properties; i++) {
        nr_feature_property property = all->properties[feature->first_property + i];
        int32_t *column = &reader->columns[property.key];
        if (property.key == id_key || is_structural_property(reader, entry.list->kind, property))
            continue;
        if (*column < 0)
            NR_TRY(nr_builder_column(reader->builder, entry.list,
                                     nr_span_at(&all->keys, property.key), column));
        NR_TRY(nr_builder_put(reader->builder, entry, *column,
                              nr_span_at(&all->values, property.value)));
    }
    return NETREL_OK;
}

/* Nodes without an id get the lowest numbers that are free, after all others have theirs. */
static netrel_status add_geojson_nodes(geojson_reader *reader)
{
    nr_builder *builder = reader->builder;
    const nr_topology *map = &reader->map;
    for (int32_t i = 0; i < map->node_count; i++) {
        const nr_map_node *node = &map->nodes[i];
        nr_entry entry;
        NR_TRY(nr_builder_add(builder, &builder->nodes,
                              node->feature ? node->feature->place : builder->text->start, &entry));
        if (node->id >= 0)
            NR_TRY(nr_builder_set_id(builder, entry, nr_span_at(&reader->all.values, node->id)));
    }
    int64_t number = 1;
    for (int32_t i = 0; i < map->node_count; i++) {
        const nr_map_node *node = &map->nodes[i];
        nr_entry entry = {&builder->nodes, i, nr_record_place(builder, &builder->nodes.records[i])};
        while (node->id < 0 && nr_builder_find_node(builder, NR_WHOLE(number)) >= 0)
            number++;
        if (node->id < 0)
            NR_TRY(nr_builder_set_id(builder, entry, NR_WHOLE(number++)));
        if (node->feature)
            NR_TRY(put_feature_properties(reader, entry, node->feature, -1));
        if (isnan(node->position.x))
            continue;
        NR_TRY(nr_builder_set_number(builder, entry, map->geographic ? "longitude" : "x",
                                     node->position.x));
        NR_TRY(nr_builder_set_number(builder, entry, map->geographic ? "latitude" : "y",
                                     node->position.y));
    }
    return NETREL_OK;
}

static netrel_status put_link_geometry(geojson_reader *reader, nr_entry entry,
                                       const nr_map_link *link)
{
    const nr_polyline *parts = reader->all.parts + link->first_part;
    nr_buffer_print(&reader->text, "%sLINESTRING %s%s", link->parts > 1 ? "MULTI" : "",
                    parts->heights ? "Z " : "", link->parts > 1 ? "(" : "");
    for (int32_t i = 0; i < link->parts; i++) {
        nr_span text = nr_span_at(&reader->all.part_texts, parts[i].text);
        nr_buffer_add(&reader->text, ", ", i > 0 ? 2 : 0);
        nr_buffer_add(&reader->text, text.at, text.length);
    }
    nr_buffer_add(&reader->text, ")", link->parts > 1);
    nr_span wkt;
    NR_TRY(nr_text_take(reader->builder->text, &reader->text, &wkt));
    return nr_builder_set(reader->builder, entry, nr_span_of("geometry"), wkt);
}

/* The property that names links, or else the features' own ids. A name or label may repeat, so it
 * stays a label. */
static netrel_status choose_link_key(const geojson_reader *reader, int32_t *key)
{
    const nr_features *all = &reader->all;
    const nr_feature *first = reader->map.links[0].feature;
    const nr_feature_property *properties =
        first->properties ? all->properties + first->first_property : NULL;
    nr_span *names = NR_RAW(all->text->pool, nr_span, first->properties);
    NR_TRY(nr_text_check_pool(all->text));
    for (int32_t i = 0; i < first->properties; i++) {
        names[i] = nr_span_at(&all->keys, properties[i].key);
        if (is_structural_property(reader, NETREL_LINKS, properties[i]) ||
            !nr_span_among(NR_KEY(names[i]), "id|uid|linkid|edgeid|lineid|branchid|pipeid"))
            names[i] = nr_span_of("");
    }
    int32_t best = nr_heading_find_id(names, first->properties, NETREL_LINKS);
    *key = best >= 0 && properties ? properties[best].key : NR_FEATURE_ID;
    return NETREL_OK;
}

static netrel_status add_geojson_links(geojson_reader *reader)
{
    nr_builder *builder = reader->builder;
    const nr_topology *map = &reader->map;
    int32_t key = 0;
    NR_TRY(choose_link_key(reader, &key));
    for (int32_t i = 0, repeat = 0; i < map->link_count; i++) {
        const nr_map_link *link = &map->links[i];
        int32_t id = nr_feature_value(&reader->all, link->feature, key);
        nr_entry entry;
        NR_TRY(nr_builder_add(builder, &builder->links, link->feature->place, &entry));
        for (int end = 0; end < 2; end++)
            nr_last_record(entry.list)->ends[end] = builder->nodes.records[link->ends[end]].id;
        repeat = i > 0 && link[-1].feature == link->feature ? repeat + 1 : 1;
        if (id >= 0) {
            nr_span name;
            nr_buffer_print(&reader->text, "%s", nr_strings_at(&reader->all.values, id));
            if (repeat > 1)
                nr_buffer_print(&reader->text, "#%" PRId32, repeat);
            NR_TRY(nr_text_take(builder->text, &reader->text, &name));
            NR_TRY(nr_builder_set_id(builder, entry, name));
        }
        NR_TRY(put_feature_properties(reader, entry, link->feature, key));
        if (link->parts > 0)
            NR_TRY(put_link_geometry(reader, entry, link));
    }
    return NETREL_OK;
}

/* The unit in which a column agrees with the measured lengths, or NULL. */
static const char *unit_by_measuring(const nr_topology *map, const nr_column *column,
                                     const char *measured_unit)
{
    static const char *const units[] = {"km", "m", "mi", "ft"};
    double given = 0, metres = 0;
    for (int32_t i = 0; measured_unit && i < map->link_count; i++) {
        double value = nr_column_value(column, i, 0),
               length = nr_map_link_length(map, &map->links[i]);
        given += isnan(value + length) ? 0 : value;
        metres += isnan(value + length) ? 0 : length * netrel_unit_metres(measured_unit);
    }
    for (size_t i = 0; i < NR_COUNT(units); i++)
        if (fabs(given * netrel_unit_metres(units[i]) - metres) < same_length_share * metres)
            return units[i];
    return NULL;
}

/* A length among the properties may know more than the map does, so it stays. Unless the two agree,
 * the measured one is then kept beside it, under a name that tells its unit. */
static netrel_status add_measured_lengths(geojson_reader *reader)
{
    nr_builder *builder = reader->builder;
    const nr_topology *map = &reader->map;
    const char *unit = map->geographic ? "km" : reader->all.crs_kind == NR_CRS_METRES ? "m" : NULL;
    const nr_column *own = NULL;
    for (int32_t i = 0; i < builder->links.keys.count; i++) {
        const nr_column *column = &builder->links.columns[i];
        if (column->standard && strcmp(column->standard, "length") == 0 &&
            ((!own && column->texts == 0 && column->values) ||
             nr_span_is(nr_span_of(column->name), "length")))
            own = column;
    }
    builder->length_unit = own ? unit_by_measuring(map, own, unit) : unit;
    if (own && builder->length_unit && own->texts == 0 && own->numbers >= map->link_count)
        return NETREL_OK;
    char name[32];
    snprintf(name, sizeof name, "%slength%s%s", own ? "measured_" : "", own && unit ? "_" : "",
             own && unit ? unit : "");
    for (int32_t i = 0; i < map->link_count; i++)
        if (map->links[i].parts > 0)
            NR_TRY(nr_builder_set_number(
                builder, (nr_entry){&builder->links, i, map->links[i].feature->place}, name,
                nr_map_link_length(map, &map->links[i])));
    return NETREL_OK;
}

static void warn_of_unused_features(const geojson_reader *reader)
{
    const nr_topology *map = &reader->map;
    int32_t unused = reader->all.count;
    for (int32_t i = 0; i < map->node_count; i++)
        unused -= map->nodes[i].feature != NULL;
    for (int32_t i = 0; i < map->link_count; i++)
        unused -= i == 0 || map->links[i].feature != map->links[i - 1].feature;
    nr_text_warn_count(
        reader->builder->text, NULL,
        "features that are neither a link nor a node, such as polygons, are left out", unused);
}

netrel_status nr_geojson_read(nr_builder *builder)
{
    const nr_text *text = builder->text;
    geojson_reader reader = {builder, .text.pool = text->pool};
    NR_TRY(nr_features_read(text, &reader.all));
    NR_TRY(nr_topology_find(&reader.all, &reader.map));
    if (reader.map.link_count == 0)
        return nr_malformed(text, NULL, "the GeoJSON holds no lines, and so no links");
    size_t keys = (size_t)reader.all.keys.count;
    reader.columns = NR_RAW(text->pool, int32_t, keys);
    builder->crs =
        reader.map.geographic ? NULL : NR_COPY(text->pool, char, reader.all.crs, NR_CRS_SIZE);
    NR_TRY(nr_text_check_pool(text));
    if (reader.map.end_keys[0] >= 0) /* else the ends are in the order drawn */
        builder->how_to_direct = "give each line the property \"directed\": true";
    warn_of_unused_features(&reader);
    memset(reader.columns, 0xFF, keys * sizeof *reader.columns);
    NR_TRY(add_geojson_nodes(&reader));
    memset(reader.columns, 0xFF, keys * sizeof *reader.columns);
    NR_TRY(add_geojson_links(&reader));
    return add_measured_lengths(&reader);
}
