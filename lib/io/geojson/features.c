#include "io/geojson/features.h"

#include "core/number.h"
#include "io/geojson/point_grid.h"
#include "io/text/json_lexer.h"

enum { FEATURES_BETWEEN_POLLS = 1 << 12, MOST_PROPERTY_NAMES = 4096 };

typedef struct feature_reader {
    nr_features *all;
    nr_json json;
    nr_buffer wkt;
    bool mercator;
} feature_reader;

/* Makes room for one more element of an array of the features. */
#define GROW_FEATURE_ARRAY(all, array, count, capacity)                                            \
    do {                                                                                           \
        void *grown = nr_grow((all)->text->pool, (all)->array, &(all)->capacity,                   \
                              (size_t)(all)->count + 1, sizeof *(all)->array);                     \
        if (!grown)                                                                                \
            return nr_out_of_memory((all)->text->context);                                         \
        (all)->array = grown;                                                                      \
    } while (0)

static netrel_status enter_expected(nr_json *json, char bracket, const char *what)
{
    if (!*json->at)
        return nr_cut_off(json->text, "an object or array");
    if (*json->at != bracket)
        return nr_malformed(json->text, json->at, "expected %s", what);
    nr_json_enter(json);
    return NETREL_OK;
}

/* Gives up to three numbers, as values and as they are spelt. A fourth is a measure. */
static netrel_status read_coordinates(nr_json *json, double values[3], nr_span spelt[3], int *count)
{
    const char *place = json->at;
    NR_TRY(enter_expected(json, '[', "a position: an array of two or three numbers"));
    NR_EACH_JSON_ELEMENT (json) {
        bool quoted = *json->at == '"';
        nr_span number;
        NR_TRY(nr_json_scalar(json, &number));
        if (*count == 3)
            continue;
        if (quoted || !nr_parse_real(number.at, number.length, &values[*count]) ||
            !(fabs(values[*count]) <= NR_MAX_COORDINATE))
            return nr_malformed(json->text, place,
                                "a coordinate is \"%s\"; it must be a number, "
                                "without quotes and at most 1e12 in size",
                                NR_SHOW(number));
        spelt[(*count)++] = number;
    }
    return *count < 2 ? nr_malformed(json->text, place, "a position needs two numbers") : NETREL_OK;
}

static netrel_status read_position(feature_reader *reader, nr_polyline *part)
{
    nr_features *all = reader->all;
    double values[3] = {0};
    nr_span spelt[3] = {{"", 0}, {"", 0}, {"0", 1}};
    char degrees[2][NR_REAL_SIZE];
    int count = 0;
    NR_TRY(read_coordinates(&reader->json, values, spelt, &count));
    nr_position position = {values[0], values[1]};
    if (reader->mercator) {
        position = nr_from_web_mercator(position);
        spelt[0] = nr_span_of(nr_format_real(position.x, degrees[0]));
        spelt[1] = nr_span_of(nr_format_real(position.y, degrees[1]));
    }
    GROW_FEATURE_ARRAY(all, positions, position_count, position_capacity);
    all->positions[all->position_count++] = position;
    part->heights |= part->count == 0 && count == 3;
    nr_buffer_add(&reader->wkt, part->count > 0 ? ", " : "(", part->count > 0 ? 2 : 1);
    for (int axis = 0; axis < 2 + part->heights; axis++) {
        nr_buffer_add(&reader->wkt, " ", axis > 0);
        nr_buffer_add(&reader->wkt, spelt[axis].at, spelt[axis].length);
    }
    part->count++;
    return NETREL_OK;
}

/* An empty array is an empty geometry, which adds no part. */
static netrel_status read_part(feature_reader *reader, nr_feature *feature)
{
    nr_features *all = reader->all;
    nr_json *json = &reader->json;
    const char *place = json->at;
    if (*place == '[' && *nr_skip_space(place + 1) == ']')
        return nr_json_skip(json);
    nr_polyline part = {.first = all->position_count};
    if (feature->shape == NR_FEATURE_POINT) {
        NR_TRY(read_position(reader, &part));
    } else {
        NR_TRY(enter_expected(json, '[', "a line: an array of positions"));
        NR_EACH_JSON_ELEMENT (json)
            NR_TRY(read_position(reader, &part));
        if (part.count < 2)
            return nr_malformed(json->text, place, "a line needs two positions");
    }
    nr_span text;
    nr_buffer_add(&reader->wkt, ")", 1);
    NR_TRY(nr_text_take(json->text, &reader->wkt, &text));
    part.text = nr_strings_add(json->text->pool, &all->part_texts, text.at, text.length);
    GROW_FEATURE_ARRAY(all, parts, part_count, part_capacity);
    all->parts[all->part_count++] = part;
    feature->parts++;
    return nr_text_check_pool(json->text);
}

static netrel_status read_parts(feature_reader *reader, nr_feature *feature)
{
    NR_TRY(enter_expected(&reader->json, '[', "an array of coordinates"));
    NR_EACH_JSON_ELEMENT (&reader->json)
        NR_TRY(read_part(reader, feature));
    return NETREL_OK;
}

/* Gives the position from 1 of an object's "type" among `types`, or 0. Stays in place. */
static netrel_status find_object_type(nr_json *json, const char *types, int32_t *type)
{
    const char *start = json->at, *value = NULL;
    nr_span word = {"", 0};
    NR_TRY(nr_json_find(json, "type", &value));
    if (value) {
        nr_json_seek(json, value);
        NR_TRY(nr_json_scalar(json, &word));
        nr_json_seek(json, start);
    }
    *type = nr_span_among(word, types);
    return NETREL_OK;
}

static netrel_status read_geometry(feature_reader *reader, nr_feature *feature)
{
    enum { POINT = 1, MULTI_POINT, LINE, MULTI_LINE };
    nr_json *json = &reader->json;
    int32_t type = 0;
    NR_TRY(find_object_type(json,
                            "point|multipoint|linestring|multilinestring|polygon|"
                            "multipolygon|geometrycollection",
                            &type));
    if (!type)
        return nr_malformed(json->text, json->at, "a geometry has no type that GeoJSON knows");
    feature->shape = type > MULTI_LINE ? NR_FEATURE_OTHER
                     : type >= LINE    ? NR_FEATURE_LINE
                                       : NR_FEATURE_POINT;
    feature->first_part = reader->all->part_count;
    feature->parts = 0;
    nr_json_enter(json);
    NR_EACH_JSON_MEMBER (json) {
        if (type > MULTI_LINE || !nr_span_is(json->key, "coordinates")) {
            NR_TRY(nr_json_skip(json));
        } else if (type == POINT || type == LINE) {
            NR_TRY(read_part(reader, feature));
        } else {
            NR_TRY(read_parts(reader, feature));
        }
    }
    if (feature->shape == NR_FEATURE_POINT && feature->parts > 1)
        feature->shape = NR_FEATURE_OTHER;
    if (feature->shape != NR_FEATURE_OTHER && feature->parts == 0)
        feature->shape = NR_FEATURE_UNLOCATED;
    return NETREL_OK;
}

/* A list or an object is kept as its JSON text. A GIS writes the 7 of a real field as 7.0, which
 * must still match the 7 of another layer. */
static netrel_status read_feature_value(feature_reader *reader, int32_t *index)
{
    nr_json *json = &reader->json;
    const char *start = json->at;
    nr_span value;
    if (nr_json_at_container(json)) {
        NR_TRY(nr_json_skip(json));
        value = nr_span_between(start, json->at);
    } else {
        NR_TRY(nr_json_scalar(json, &value));
        if (*start != '"' && value.length > 2 && memcmp(value.at + value.length - 2, ".0", 2) == 0)
            value.length -= 2;
    }
    *index =
        nr_span_trim(value).length == 0
            ? -1
            : nr_strings_intern(json->text->pool, &reader->all->values, value.at, value.length);
    return nr_text_check_pool(json->text);
}

static netrel_status read_feature_properties(feature_reader *reader, nr_feature *feature)
{
    nr_features *all = reader->all;
    nr_json *json = &reader->json;
    nr_json_enter(json);
    NR_EACH_JSON_MEMBER (json) {
        nr_feature_property property = {
            nr_strings_intern(json->text->pool, &all->keys, json->key.at, json->key.length), -1};
        if (all->keys.count > MOST_PROPERTY_NAMES)
            return nr_past_limit(json->text, json->at,
                                 "more than the limit of %d names of properties",
                                 MOST_PROPERTY_NAMES);
        NR_TRY(read_feature_value(reader, &property.value));
        if (property.value < 0)
            continue;
        GROW_FEATURE_ARRAY(all, properties, property_count, property_capacity);
        all->properties[all->property_count++] = property;
        feature->properties++;
    }
    return NETREL_OK;
}

static netrel_status read_feature(feature_reader *reader)
{
    nr_features *all = reader->all;
    nr_json *json = &reader->json;
    nr_feature feature = {json->at, .id = -1, .first_property = all->property_count};
    if ((all->count + 1) % FEATURES_BETWEEN_POLLS == 0)
        NR_TRY(nr_text_poll(json->text, json->at));
    NR_TRY(enter_expected(json, '{', "a feature: an object with a geometry and properties"));
    NR_EACH_JSON_MEMBER (json) {
        if (*json->at == '{' && nr_span_is(json->key, "geometry"))
            NR_TRY(read_geometry(reader, &feature));
        else if (*json->at == '{' && nr_span_is(json->key, "properties"))
            NR_TRY(read_feature_properties(reader, &feature));
        else if (nr_span_is(json->key, "id"))
            NR_TRY(read_feature_value(reader, &feature.id));
        else
            NR_TRY(nr_json_skip(json));
    }
    GROW_FEATURE_ARRAY(all, items, count, capacity);
    all->items[all->count++] = feature;
    return NETREL_OK;
}

/* RFC 7946 dropped the member "crs", but GDAL and QGIS still write it for a projected layer. */
static netrel_status read_crs(feature_reader *reader)
{
    static const char *const path[] = {"crs", "properties", "name"};
    nr_json *json = &reader->json;
    const char *start = json->at, *value = start;
    nr_span name = {"", 0};
    for (size_t i = 0; i < NR_COUNT(path) && value; i++) {
        if (*value == '{')
            NR_TRY(nr_json_find(json, path[i], &value));
        else
            value = NULL;
        nr_json_seek(json, value ? value : start);
    }
    if (value)
        NR_TRY(nr_json_scalar(json, &name));
    if (name.length >= NR_CRS_SIZE)
        name = nr_span_of("unknown");
    snprintf(reader->all->crs, NR_CRS_SIZE, "%.*s", (int)name.length, name.at);
    reader->all->crs_kind = nr_crs_kind_of(reader->all->crs);
    reader->mercator = reader->all->crs_kind == NR_CRS_WEB_MERCATOR;
    if (reader->mercator) {
        reader->all->crs_kind = NR_CRS_DEGREES;
        *reader->all->crs = '\0';
    }
    nr_json_seek(json, start);
    return NETREL_OK;
}

static netrel_status read_feature_array(feature_reader *reader)
{
    NR_TRY(enter_expected(&reader->json, '[', "an array of features"));
    NR_EACH_JSON_ELEMENT (&reader->json)
        NR_TRY(read_feature(reader));
    return NETREL_OK;
}

static netrel_status read_collection(feature_reader *reader)
{
    nr_json *json = &reader->json;
    NR_TRY(read_crs(reader));
    nr_json_enter(json);
    NR_EACH_JSON_MEMBER (json)
        NR_TRY(nr_span_is(json->key, "features") ? read_feature_array(reader) : nr_json_skip(json));
    if (*json->at)
        return nr_malformed(json->text, json->at, "text follows the end of the JSON value");
    return NETREL_OK;
}

netrel_status nr_features_read(const nr_text *text, nr_features *features)
{
    *features = (nr_features){.text = text};
    feature_reader reader = {features, nr_json_make(text), .wkt.pool = text->pool};
    int32_t single = 0;
    nr_json_seek(&reader.json, nr_skip_record_separator(reader.json.at));
    if (*reader.json.at != '{')
        return nr_malformed(text, reader.json.at, "this is not GeoJSON: it does not start with {");
    NR_TRY(find_object_type(&reader.json, "feature", &single));
    if (!single)
        return read_collection(&reader);
    while (*reader.json.at) {
        NR_TRY(read_feature(&reader));
        nr_json_seek(&reader.json, nr_skip_record_separator(reader.json.at));
    }
    return NETREL_OK;
}

int32_t nr_feature_value(const nr_features *features, const nr_feature *feature, int32_t key)
{
    if (key == NR_FEATURE_ID)
        return feature->id;
    for (int32_t i = 0; i < feature->properties; i++)
        if (features->properties[feature->first_property + i].key == key)
            return features->properties[feature->first_property + i].value;
    return -1;
}
