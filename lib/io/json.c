/* Node-link JSON, as networkx, D3 and Cytoscape write it. */
#include "io/formats.h"

#include "io/json_text.h"

#include <inttypes.h>

typedef struct json_reader {
    nr_builder *builder;
    nr_json json;
    bool has_nodes, has_links;
    const char *foreign; /* what the file is, if it turns out to have no links */
} json_reader;

bool nr_json_looks(const nr_text *text)
{
    const char *at = nr_skip_c_comments(text->start);
    return *at == '{' || (*at == '[' && strchr("{[]", *nr_skip_c_comments(at + 1)));
}

/* networkx writes a tuple as an array, and pandas a whole number as 1.0. */
static netrel_status take_json_id(nr_json *json, nr_span *id)
{
    const char *start = json->at;
    if (*start != '[') {
        NR_TRY(nr_json_scalar(json, id));
        if (*start != '"' && id->length > 2 && memcmp(id->at + id->length - 2, ".0", 2) == 0)
            id->length -= 2;
        return NETREL_OK;
    }
    NR_TRY(nr_json_skip(json));
    json->value.length = 0;
    for (bool quoted = false; start < json->at; start++) {
        quoted ^= *start == '"';
        if (quoted || !nr_is_space(*start))
            nr_buffer_add(&json->value, start, 1);
    }
    *id = (nr_span){json->value.text, json->value.length};
    return nr_pool_check(json->text->context, json->text->pool);
}

static netrel_status read_json_position(json_reader *reader, nr_entry entry)
{
    nr_json *json = &reader->json;
    bool found = false;
    nr_span value;
    nr_json_enter(json);
    NR_TRY(nr_json_element(json, &found));
    for (int32_t axis = 0; found; axis++) {
        if (axis > 1 || nr_json_at_container(json)) {
            NR_TRY(nr_json_skip(json));
        } else {
            NR_TRY(nr_json_scalar(json, &value));
            NR_TRY(nr_builder_set(reader->builder, entry, nr_span_of(axis ? "y" : "x"), value));
        }
        NR_TRY(nr_json_element(json, &found));
    }
    return NETREL_OK;
}

static netrel_status read_json_field(json_reader *reader, nr_entry entry, nr_span key)
{
    nr_builder *builder = reader->builder;
    nr_json *json = &reader->json;
    nr_span value;
    bool is_link = entry.sheet == &builder->links;
    int32_t end = is_link ? nr_span_among(key, "source|target|from|to") : 0;
    if (end > 2 && entry.sheet->records[entry.record].ends[end - 3] >= 0)
        end = 0; /* OSMnx has both pairs */
    if (end || nr_span_is(key, "id")) {
        NR_TRY(take_json_id(json, &value));
        return end ? nr_builder_set_end(builder, entry, (end - 1) % 2, value)
                   : nr_builder_set(builder, entry, nr_span_of("id"), value);
    }
    if (!is_link && *json->at == '[' && nr_span_among(key, "pos|position|coordinates"))
        return read_json_position(reader, entry);
    if (nr_json_at_container(json) && !nr_span_among(key, "p|q"))
        return nr_json_skip(json);
    NR_TRY(nr_json_scalar(json, &value));
    return nr_builder_set(builder, entry, key, value);
}

/* Fields may also sit one level down, in an object of a well-known name. */
static netrel_status read_json_object(json_reader *reader, nr_entry entry)
{
    nr_json *json = &reader->json;
    nr_span key;
    nr_json_enter(json);
    for (int depth = 1; depth > 0;) {
        NR_TRY(nr_json_member(json, &key));
        entry.place = json->at;
        if (!key.at) {
            depth--;
        } else if (depth == 1 && *json->at == '{' &&
                   nr_span_among(nr_span_trim(key),
                                 "data|attributes|properties|metadata|position|pos")) {
            nr_json_enter(json);
            depth++;
        } else {
            NR_TRY(read_json_field(reader, entry, nr_span_trim(key)));
        }
    }
    return NETREL_OK;
}

/* A link as [from, to], with perhaps a weight or an object of attributes after them. */
static netrel_status read_json_pair(json_reader *reader, nr_entry entry)
{
    nr_json *json = &reader->json;
    bool found = false;
    nr_json_enter(json);
    NR_TRY(nr_json_element(json, &found));
    for (int32_t i = 0; found; i++) {
        if (i > 2)
            return nr_malformed(json->text, json->at,
                                "a link as an array has at most three values");
        NR_TRY(i == 2 && *json->at == '{' ? read_json_object(reader, entry)
                                          : read_json_field(reader, entry,
                                                            nr_span_of(i == 0   ? "source"
                                                                       : i == 1 ? "target"
                                                                                : "weight")));
        NR_TRY(nr_json_element(json, &found));
    }
    return NETREL_OK;
}

static netrel_status read_json_records(json_reader *reader, nr_sheet *sheet)
{
    nr_json *json = &reader->json;
    bool found = false,
         *seen = sheet->kind == NETREL_LINKS ? &reader->has_links : &reader->has_nodes;
    if (*seen || *json->at != '[')
        return nr_malformed(json->text, json->at, "the %ss must be one array",
                            nr_kind_word(sheet->kind));
    *seen = true;
    nr_json_enter(json);
    NR_TRY(nr_json_element(json, &found));
    while (found) {
        nr_entry entry;
        NR_TRY(nr_builder_add(reader->builder, sheet, json->at, &entry));
        if (*json->at == '{')
            NR_TRY(read_json_object(reader, entry));
        else if (sheet->kind == NETREL_LINKS && *json->at == '[')
            NR_TRY(read_json_pair(reader, entry));
        else
            NR_TRY(read_json_field(reader, entry, nr_span_of("id")));
        NR_TRY(nr_json_element(json, &found));
    }
    return NETREL_OK;
}

static netrel_status read_json_direction(json_reader *reader)
{
    const char *place = reader->json.at;
    nr_span value;
    NR_TRY(nr_json_scalar(&reader->json, &value));
    reader->builder->directed = nr_span_among(nr_span_trim(value), "true|1|yes") > 0;
    if (reader->builder->directed || nr_span_among(nr_span_trim(value), "|false|0|no"))
        return NETREL_OK;
    return nr_malformed(reader->json.text, place, "directed is \"%s\"; it must be true or false",
                        NR_SHOW(value));
}

static netrel_status read_json_graph_member(json_reader *reader, nr_span key)
{
    static const char *const foreign[] = {NULL, "GeoJSON", "networkx adjacency JSON",
                                          "a pandapower network"};
    bool listed = *reader->json.at != '"' && !nr_is_digit(*reader->json.at); /* not a mere count */
    if (listed && nr_span_among(key, "nodes|vertices"))
        return read_json_records(reader, &reader->builder->nodes);
    if (listed && nr_span_among(key, "links|edges"))
        return read_json_records(reader, &reader->builder->links);
    if (nr_span_is(key, "directed"))
        return read_json_direction(reader);
    if (!reader->foreign)
        reader->foreign = foreign[nr_span_among(key, "features|adjacency|_module")];
    return nr_json_skip(&reader->json);
}

static netrel_status read_json_graph(json_reader *reader)
{
    nr_json *json = &reader->json;
    nr_span key;
    nr_json_enter(json);
    for (int depth = 1; depth > 0;) {
        NR_TRY(nr_json_member(json, &key));
        if (!key.at) {
            depth--;
        } else if (depth == 1 && *json->at == '{' && nr_span_among(key, "elements|graph|network")) {
            nr_json_enter(json);
            depth++;
        } else {
            NR_TRY(read_json_graph_member(reader, nr_span_trim(key)));
        }
    }
    return NETREL_OK;
}

/* Where no node has an id, D3's links give positions from 0, or else names. */
static netrel_status identify_json_nodes(nr_builder *builder)
{
    nr_sheet *nodes = &builder->nodes;
    bool by_position = true;
    int64_t number;
    if (nodes->count == 0 || builder->node_of_id.count > 0)
        return NETREL_OK;
    for (int32_t i = 0; i < nodes->ids.count; i++)
        by_position &= nr_span_whole(nr_span_of(nr_strings_at(&nodes->ids, i)), &number);
    for (int32_t i = 0; i < nodes->count; i++) {
        char position[16];
        int32_t label = nodes->records[i].label;
        snprintf(position, sizeof position, "%" PRId32, i);
        const char *id = by_position ? position
                         : label < 0 ? ""
                                     : nr_strings_at(&nodes->labels, label);
        nr_entry entry = {nodes, i, nr_record_place(builder, &nodes->records[i])};
        NR_TRY(nr_builder_set_id(builder, entry, nr_span_of(id)));
    }
    nr_text_warn(builder->text, NULL, "the nodes have no id, so each is known by its %s",
                 by_position ? "position from 0" : "name");
    return NETREL_OK;
}

netrel_status nr_json_read(nr_builder *builder)
{
    const nr_text *text = builder->text;
    json_reader reader = {.builder = builder, .json = nr_json_make(text)};
    if (!nr_json_at_container(&reader.json))
        return nr_malformed(text, reader.json.at,
                            "this is not JSON: it starts with neither { nor [");
    NR_TRY(*reader.json.at == '{' ? read_json_graph(&reader)
                                  : read_json_records(&reader, &builder->links));
    if (*reader.json.at)
        return nr_malformed(text, reader.json.at, "text follows the end of the JSON value");
    if (!reader.has_links)
        return nr_malformed(text, NULL,
                            "this is %s; netrel reads JSON with an array of \"links\" or \"edges\"",
                            reader.foreign ? reader.foreign : "not node-link JSON");
    builder->implicit_nodes = !reader.has_nodes;
    return identify_json_nodes(builder);
}
