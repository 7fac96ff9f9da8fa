/* Node-link JSON, as networkx, D3, Cytoscape and graphology write it. */
#include "io/formats/formats.h"

#include "io/builder/conventions.h"
#include "io/formats/json_ends.h"
#include "io/text/json_lexer.h"

enum { JSON_WRAPPERS = 6 };

typedef struct json_reader {
    nr_builder *builder;
    nr_json json;
    nr_json_names names;
    nr_strings parents; /* the ids of the nodes that group others in Cytoscape */
    nr_buffer member;   /* the key of the node or link in hand, where an object lists them */
    bool has_nodes, has_links, has_direction, has_type;
    const char *other_format; /* what the file is, if it turns out to have no links */
} json_reader;

bool nr_json_detect(const nr_text *text)
{
    const char *at = nr_skip_c_comments(text->start);
    return (*at == '{' && !nr_geojson_detect(text)) ||
           (*at == '[' && strchr("{[]", *nr_skip_c_comments(at + 1)));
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
    for (bool quoted = false; start < json->at; start++) {
        quoted ^= *start == '"';
        if (quoted || !nr_is_space(*start))
            nr_buffer_add(&json->value, start, 1);
    }
    return nr_text_take(json->text, &json->value, id);
}

static netrel_status read_json_position(json_reader *reader, nr_entry entry)
{
    nr_json *json = &reader->json;
    nr_span value;
    int32_t axis = 0;
    nr_json_enter(json);
    NR_EACH_JSON_ELEMENT (json) {
        if (axis > 1 || nr_json_at_container(json)) {
            NR_TRY(nr_json_skip(json));
        } else {
            NR_TRY(nr_json_scalar(json, &value));
            NR_TRY(nr_builder_set(reader->builder, entry, nr_span_of(axis ? "y" : "x"), value));
        }
        axis++;
    }
    return NETREL_OK;
}

/* Once D3 has laid a graph out, each end is the node's whole object. */
static netrel_status read_json_end(json_reader *reader, nr_entry link, int end)
{
    nr_json *json = &reader->json;
    const char *start = json->at, *inner = NULL;
    nr_span id;
    if (*start == '{')
        NR_TRY(nr_json_find(json, "id", &inner));
    if (inner)
        nr_json_seek(json, inner);
    reader->names.quoted_ends |= *json->at == '"';
    NR_TRY(take_json_id(json, &id));
    NR_TRY(nr_builder_set_end(reader->builder, link, end, id));
    if (!inner)
        return NETREL_OK;
    nr_json_seek(json, start);
    return nr_json_skip(json);
}

static netrel_status read_json_field(json_reader *reader, nr_entry entry, nr_span key)
{
    nr_builder *builder = reader->builder;
    nr_json *json = &reader->json;
    nr_span value;
    bool is_node = entry.list == &builder->nodes;
    if (nr_span_is(key, "id")) {
        NR_TRY(take_json_id(json, &value));
        return nr_builder_set(builder, entry, nr_span_of("id"), value);
    }
    if (is_node && *json->at == '[' && nr_span_among(key, "pos|position|coordinates"))
        return read_json_position(reader, entry);
    if (nr_json_at_container(json) && !nr_span_among(key, "p|q"))
        return nr_json_skip(json);
    NR_TRY(nr_json_scalar(json, &value));
    if (is_node && nr_span_is(key, "key") && reader->names.keys.count == entry.record &&
        nr_strings_intern(json->text->pool, &reader->names.keys, value.at, value.length) < 0)
        return nr_out_of_memory(json->text->context);
    return nr_builder_set(builder, entry, key, value);
}

/* Notes the `value` or `parent` in the data of a Cytoscape node, and stays in place. */
static netrel_status note_cytoscape_field(json_reader *reader, nr_entry node, bool is_parent)
{
    nr_json *json = &reader->json;
    const char *start = json->at;
    nr_span id;
    if (*start == '{' || (!is_parent && reader->names.values.count != node.record))
        return NETREL_OK;
    NR_TRY(take_json_id(json, &id));
    nr_strings_intern(json->text->pool, is_parent ? &reader->parents : &reader->names.values, id.at,
                      id.length);
    nr_json_seek(json, start);
    return nr_text_check_pool(json->text);
}

/* Values that are read last, so that an id or an end in the object itself wins. */
typedef struct json_postponed {
    const char *ends[2]; /* "from" and "to", which OSMnx has beside "source" and "target" */
    const char *wrappers[JSON_WRAPPERS];
} json_postponed;

static netrel_status read_json_fields(json_reader *reader, nr_entry entry, bool outer,
                                      json_postponed *later)
{
    nr_json *json = &reader->json;
    nr_json_enter(json);
    NR_EACH_JSON_MEMBER (json) {
        nr_span key = nr_span_trim(json->key);
        entry.place = json->at;
        int32_t end =
            entry.list->kind == NETREL_LINKS ? nr_span_among(key, "source|target|from|to") : 0;
        int32_t wrapper =
            outer && *json->at == '{'
                ? nr_span_among(key, "data|attributes|properties|metadata|position|pos")
                : 0;
        int32_t noted =
            outer || entry.list->kind == NETREL_LINKS ? 0 : nr_span_among(key, "value|parent");
        if (noted) {
            NR_TRY(note_cytoscape_field(reader, entry, noted == 2));
            key = nr_span_of(noted == 2 ? "parent" : "value"); /* as an array may hold other keys */
        }
        if (wrapper)
            later->wrappers[wrapper - 1] = json->at;
        if (end > 2 && !later->ends[end - 3])
            later->ends[end - 3] = json->at;
        if (wrapper || end > 2 ||
            (end && !outer && entry.list->records[entry.record].ends[end - 1] >= 0))
            NR_TRY(nr_json_skip(json));
        else
            NR_TRY(end ? read_json_end(reader, entry, end - 1)
                       : read_json_field(reader, entry, key));
    }
    return NETREL_OK;
}

/* Fields may also sit one level down, in an object of a well-known name. */
static netrel_status read_json_object(json_reader *reader, nr_entry entry)
{
    nr_json *json = &reader->json;
    json_postponed later = {{NULL}, {NULL}};
    NR_TRY(read_json_fields(reader, entry, true, &later));
    const char *after = json->at;
    for (int i = 0; i < JSON_WRAPPERS; i++)
        if (later.wrappers[i]) {
            nr_json_seek(json, later.wrappers[i]);
            NR_TRY(read_json_fields(reader, entry, false, &later));
        }
    for (int end = 0; end < 2; end++) {
        if (!later.ends[end])
            continue;
        nr_json_seek(json, later.ends[end]);
        if (entry.list->records[entry.record].ends[end] < 0)
            NR_TRY(read_json_end(reader, entry, end));
        else if (end == 0 && nr_column_that_says(entry.list, NR_SAYS_ONE_WAY))
            NR_TRY(read_json_field(reader, entry, nr_span_of("from"))); /* where a street starts */
    }
    nr_json_seek(json, after);
    return NETREL_OK;
}

/* A link as [from, to], with perhaps a weight or an object of attributes after them. */
static netrel_status read_json_pair(json_reader *reader, nr_entry entry)
{
    nr_json *json = &reader->json;
    int32_t i = 0;
    nr_json_enter(json);
    NR_EACH_JSON_ELEMENT (json) {
        if (i > 2)
            return nr_malformed(json->text, json->at,
                                "a link as an array has at most three values");
        if (i < 2)
            NR_TRY(read_json_end(reader, entry, i));
        else
            NR_TRY(*json->at == '{' ? read_json_object(reader, entry)
                                    : read_json_field(reader, entry, nr_span_of("weight")));
        i++;
    }
    return NETREL_OK;
}

/* An object of nodes or links, each under its id unless it has one itself. */
static netrel_status read_json_keyed_records(json_reader *reader, nr_records *list)
{
    nr_json *json = &reader->json;
    nr_json_enter(json);
    NR_EACH_JSON_MEMBER (json) {
        nr_entry entry;
        nr_span key;
        if (*json->at != '{')
            return nr_malformed(json->text, json->at,
                                "the %ss must be one array, or one object of objects",
                                nr_kind_word(list->kind));
        nr_buffer_add(&reader->member, json->key.at, json->key.length);
        NR_TRY(nr_text_take(json->text, &reader->member, &key));
        NR_TRY(nr_builder_add(reader->builder, list, json->at, &entry));
        NR_TRY(read_json_object(reader, entry));
        if (list->records[entry.record].id < 0)
            NR_TRY(nr_builder_set_id(reader->builder, entry, key));
    }
    return NETREL_OK;
}

static netrel_status read_json_records(json_reader *reader, nr_records *list)
{
    nr_json *json = &reader->json;
    bool *seen = list->kind == NETREL_LINKS ? &reader->has_links : &reader->has_nodes;
    if (*seen || !nr_json_at_container(json))
        return nr_malformed(json->text, json->at, "the %ss must be one array",
                            nr_kind_word(list->kind));
    *seen = true;
    if (*json->at == '{')
        return read_json_keyed_records(reader, list);
    nr_json_enter(json);
    NR_EACH_JSON_ELEMENT (json) {
        nr_entry entry;
        NR_TRY(nr_builder_add(reader->builder, list, json->at, &entry));
        if (*json->at == '{')
            NR_TRY(read_json_object(reader, entry));
        else if (list->kind == NETREL_LINKS && *json->at == '[')
            NR_TRY(read_json_pair(reader, entry));
        else
            NR_TRY(read_json_field(reader, entry, nr_span_of("id")));
    }
    return NETREL_OK;
}

/* Cytoscape's one array of both: an element is a link if its data has a source and a target. */
static netrel_status read_json_element(json_reader *reader)
{
    nr_builder *builder = reader->builder;
    nr_json *json = &reader->json;
    const char *start = json->at, *data = NULL, *source = NULL, *target = NULL;
    if (*start == '{')
        NR_TRY(nr_json_find(json, "data", &data));
    if (!data || *data != '{')
        return nr_malformed(json->text, start, "expected an element: an object with \"data\"");
    nr_json_seek(json, data);
    NR_TRY(nr_json_find(json, "source", &source));
    NR_TRY(nr_json_find(json, "target", &target));
    nr_json_seek(json, start);
    nr_entry entry;
    NR_TRY(nr_builder_add(builder, source && target ? &builder->links : &builder->nodes, start,
                          &entry));
    return read_json_object(reader, entry);
}

static netrel_status read_json_elements(json_reader *reader)
{
    nr_json_enter(&reader->json);
    NR_EACH_JSON_ELEMENT (&reader->json)
        NR_TRY(read_json_element(reader));
    reader->has_nodes = reader->builder->nodes.count > 0;
    reader->has_links = reader->builder->links.count > 0;
    return NETREL_OK;
}

static netrel_status read_json_direction(json_reader *reader)
{
    const char *place = reader->json.at;
    nr_span value;
    NR_TRY(nr_json_scalar(&reader->json, &value));
    reader->has_direction = true;
    reader->builder->directed = nr_span_among(nr_span_trim(value), "true|1|yes") > 0;
    if (reader->builder->directed || nr_span_among(nr_span_trim(value), "|false|0|no"))
        return NETREL_OK;
    return nr_malformed(reader->json.text, place, "directed is \"%s\"; it must be true or false",
                        NR_SHOW(value));
}

static netrel_status read_json_graph_member(json_reader *reader, nr_span key, bool holds_records)
{
    static const char *const other_format[] = {NULL, "GeoJSON", "networkx adjacency JSON",
                                               "a pandapower network"};
    const char *value = reader->json.at;
    bool listed = holds_records && *value != '"' && !nr_is_digit(*value); /* not a mere count */
    if (listed && nr_span_among(key, "nodes|vertices"))
        return read_json_records(reader, &reader->builder->nodes);
    if (listed && nr_span_among(key, "links|edges"))
        return read_json_records(reader, &reader->builder->links);
    if (!reader->has_direction && nr_span_is(key, "directed"))
        return read_json_direction(reader);
    if (!reader->has_direction && nr_span_is(key, "type") && *value == '"') { /* graphology's */
        int32_t type = nr_span_among((nr_span){value + 1, strcspn(value + 1, "\"")},
                                     "directed|mixed|undirected");
        reader->builder->directed |= type == 1 || type == 2;
        reader->has_type |= type > 0;
    }
    reader->names.from_networkx |= nr_span_is(key, "multigraph");
    if (!reader->other_format)
        reader->other_format = other_format[nr_span_among(key, "features|adjacency|_module")];
    return nr_json_skip(&reader->json);
}

/* With `wrappers`, notes there the members that may hold the graph one level down. */
static netrel_status read_json_graph_members(json_reader *reader, const char **wrappers)
{
    nr_json *json = &reader->json;
    bool holds_records = !reader->has_links;
    nr_json_enter(json);
    NR_EACH_JSON_MEMBER (json) {
        int32_t wrapper = wrappers ? nr_span_among(json->key, "elements|graph|network|options") : 0;
        if (wrapper && (*json->at == '{' || (wrapper == 1 && *json->at == '[')))
            wrappers[wrapper - 1] = json->at;
        NR_TRY(read_json_graph_member(reader, nr_span_trim(json->key), holds_records));
    }
    return NETREL_OK;
}

/* The top level goes first, as under "graph" networkx keeps attributes that may have any name. */
static netrel_status read_json_graph(json_reader *reader)
{
    const char *wrappers[JSON_WRAPPERS] = {NULL};
    NR_TRY(read_json_graph_members(reader, wrappers));
    const char *after = reader->json.at;
    for (int i = 0; i < JSON_WRAPPERS; i++) {
        if (!wrappers[i])
            continue;
        nr_json_seek(&reader->json, wrappers[i]);
        if (*wrappers[i] == '{')
            NR_TRY(read_json_graph_members(reader, NULL));
        else if (!reader->has_links)
            NR_TRY(read_json_elements(reader));
    }
    nr_json_seek(&reader->json, after);
    return NETREL_OK;
}

/* Looks for a member of the first value in the container at hand, or of its member `within`. */
static netrel_status first_json_value_has(nr_json *json, const char *within, const char *name,
                                          bool *has)
{
    const char *start = json->at, *found = NULL;
    nr_json_enter(json);
    NR_TRY(*start == '{' ? nr_json_member(json) : nr_json_element(json));
    const char *object = json->found ? json->at : NULL;
    if (within && object && *object == '{')
        NR_TRY(nr_json_find(json, within, &object));
    if (object && *object == '{') {
        nr_json_seek(json, object);
        NR_TRY(nr_json_find(json, name, &found));
    }
    *has = found != NULL;
    nr_json_seek(json, start);
    return NETREL_OK;
}

/* The file is a graph, a list of links, Cytoscape's list of elements, or links under their ids. */
static netrel_status read_json_root(json_reader *reader)
{
    nr_json *json = &reader->json;
    const char *start = json->at;
    bool has_source = false, has_from = false, is_element = false, wraps_from = false;
    if (*start == '{')
        NR_TRY(read_json_graph(reader));
    if (reader->has_links || reader->has_nodes || reader->other_format)
        return NETREL_OK;
    const char *after = json->at;
    nr_json_seek(json, start);
    NR_TRY(first_json_value_has(json, NULL, "source", &has_source));
    NR_TRY(first_json_value_has(json, NULL, "from", &has_from));
    NR_TRY(first_json_value_has(json, "data", "id", &is_element));
    NR_TRY(first_json_value_has(json, "data", "from", &wraps_from));
    if (*start == '[' && is_element && !has_source && !has_from && !wraps_from)
        return read_json_elements(reader);
    if (*start == '[' || has_source || has_from)
        return read_json_records(reader, &reader->builder->links);
    nr_json_seek(json, after);
    return NETREL_OK;
}

static netrel_status drop_json_parents(const json_reader *reader)
{
    nr_builder *builder = reader->builder;
    bool any = false;
    for (int32_t i = 0; i < reader->parents.count; i++) {
        int32_t node = nr_builder_find_node(builder, nr_span_at(&reader->parents, i));
        if (node >= 0)
            builder->nodes.records[node].dropped = any = true;
    }
    return any ? nr_builder_keep_linked_containers(builder) : NETREL_OK;
}

netrel_status nr_json_read(nr_builder *builder)
{
    const nr_text *text = builder->text;
    json_reader reader = {
        .builder = builder, .json = nr_json_make(text), .member.pool = text->pool};
    if (!nr_json_at_container(&reader.json))
        return nr_malformed(text, reader.json.at,
                            "this is not JSON: it starts with neither { nor [");
    NR_TRY(read_json_root(&reader));
    if (*reader.json.at)
        return nr_malformed(text, reader.json.at, "text follows the end of the JSON value");
    if (!reader.has_links)
        return nr_malformed(text, NULL,
                            "this is %s; netrel reads JSON with an array of \"links\" or \"edges\"",
                            reader.other_format ? reader.other_format : "not node-link JSON");
    builder->implicit_nodes = !reader.has_nodes;
    builder->unordered_ends = reader.names.from_networkx;
    /* graphology marks the undirected links of a mixed graph, even where it writes no options. */
    if (!reader.has_direction && !reader.has_type && reader.names.keys.count > 0)
        builder->directed = nr_column_that_says(&builder->links, NR_SAYS_UNDIRECTED) != NULL;
    if (!reader.has_direction && !reader.has_type)
        builder->how_to_direct = "give the graph the member \"directed\": true";
    NR_TRY(nr_json_match_ends(builder, &reader.names));
    return drop_json_parents(&reader);
}
