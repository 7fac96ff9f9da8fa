/* GML: nested lists of keys and values. */
#include "io/formats/formats.h"

#include "core/number.h"
#include "io/text/xml_lexer.h"

enum { GML_OPENING_PAIRS = 16 };

typedef struct gml_reader {
    nr_builder *builder;
    const char *at;
    int32_t depth;
    int32_t skipped_from; /* the depth of the list being skipped, or 0 */
    nr_entry owner;       /* the node or edge that is open */
    int32_t axes;         /* the values of `pos` that it has had */
    int32_t graphs, containers;
    bool from_yed; /* which names every arrowhead that it draws */
    nr_buffer unescaped;
} gml_reader;

/* A quoted string, a bracket or a bare word. Empty at the end, or in an unclosed string. */
static nr_span take_gml_token(const char **at)
{
    const char *start = nr_skip_comments(*at, "#"), *end = start + strcspn(start, " \t\n\v\f[]\"");
    if (*start == '"') {
        end = strchr(start + 1, '"');
        end = end ? end + 1 : start;
    } else if (*start == '[' || *start == ']') {
        end++;
    }
    *at = end;
    return nr_span_between(start, end);
}

bool nr_gml_detect(const nr_text *text)
{
    const char *at = text->start;
    for (int i = 0; i < GML_OPENING_PAIRS; i++) {
        nr_span key = take_gml_token(&at), value = take_gml_token(&at);
        if ((nr_span_is(key, "graph") && *value.at == '[') ||
            (i == 0 && nr_span_is(key, "Creator") && *value.at == '"'))
            return true;
        if (!nr_is_letter(*key.at) || memchr(key.at, '{', key.length) || *value.at == '{' ||
            nr_span_among(key, "graph|digraph|strict"))
            return false;
    }
    return false;
}

static netrel_status open_gml_list(gml_reader *reader, nr_span key)
{
    nr_builder *builder = reader->builder;
    NR_TRY(nr_check_nesting(builder->text, key.at, ++reader->depth));
    if (reader->skipped_from)
        return NETREL_OK;
    if (reader->depth == 1 && nr_span_is(key, "graph"))
        return ++reader->graphs == 1 ? NETREL_OK
                                     : nr_malformed(builder->text, key.at,
                                                    "a second graph starts here; keep one a file");
    if (reader->depth == 2 && nr_span_among(key, "node|edge")) {
        reader->axes = 0;
        return nr_builder_add(builder, nr_span_is(key, "node") ? &builder->nodes : &builder->links,
                              key.at, &reader->owner);
    }
    if (reader->depth == 3 && nr_span_among(key, "p|q|node|edge"))
        return nr_malformed(builder->text, key.at, "%s cannot be a list here; is a ] missing?",
                            NR_SHOW(key));
    if (reader->depth != 3 || !nr_span_is(key, "graphics"))
        reader->skipped_from = reader->depth;
    else if (reader->from_yed && reader->owner.list == &builder->links)
        nr_last_record(&builder->links)->arrowheads |= NR_HEADS_KNOWN;
    return NETREL_OK;
}

static netrel_status set_gml_direction(gml_reader *reader, nr_span key, nr_span value)
{
    int32_t choice = nr_span_among(value, "0|1|false|true");
    reader->builder->directed = choice % 2 == 0;
    return choice ? NETREL_OK
                  : nr_malformed(reader->builder->text, key.at,
                                 "directed is \"%s\"; it must be 0 or 1", NR_SHOW(value));
}

/* networkx writes a position as the key `pos` repeated. yEd marks its containers with `isGroup`. */
static netrel_status set_gml_node_value(gml_reader *reader, nr_entry node, nr_span key,
                                        nr_span value)
{
    double number;
    if (nr_span_is(key, "isGroup") && nr_span_is(value, "1")) {
        node.list->records[node.record].dropped = true;
        reader->containers++;
        return NETREL_OK;
    }
    if (!nr_span_is(key, "pos"))
        return nr_builder_set(reader->builder, node, key, value);
    if (!nr_parse_real(value.at, value.length, &number))
        return nr_builder_set_position(reader->builder, node, value);
    int32_t axis = reader->axes++;
    bool alone = axis == 0 && !nr_starts_with(nr_skip_space(reader->at), "pos ");
    nr_span axis_name = {&"xyz"[NR_MIN(axis, 2)], 1};
    return nr_builder_set(reader->builder, node, alone ? key : axis_name, value);
}

static void note_gml_arrowhead(nr_record *link, nr_span key, nr_span value)
{
    int32_t end = nr_span_among(key, "sourceArrow|targetArrow");
    int32_t heads = nr_span_is(key, "arrow") ? nr_span_among(value, "none|first|last|both") : 0;
    bool drawn = !nr_span_is(value, "none");
    if (end || heads)
        link->arrowheads |= NR_HEADS_KNOWN;
    if ((end == 1 && drawn) || heads == 2 || heads == 4)
        link->arrowheads |= NR_HEAD_AT_SOURCE;
    if ((end == 2 && drawn) || heads >= 3)
        link->arrowheads |= NR_HEAD_AT_TARGET;
}

static netrel_status set_gml_value(gml_reader *reader, nr_span key, nr_span value)
{
    nr_builder *builder = reader->builder;
    if (*value.at == '"') {
        nr_add_unescaped(&reader->unescaped, (nr_span){value.at + 1, value.length - 2});
        NR_TRY(nr_text_take(builder->text, &reader->unescaped, &value));
    }
    if (reader->depth == 1 && nr_span_is(key, "directed"))
        return set_gml_direction(reader, key, value);
    reader->from_yed |=
        reader->depth == 0 && nr_span_is(key, "Creator") && nr_span_is(value, "yFiles");
    bool draws_link = reader->depth == 3 && reader->owner.list == &builder->links;
    if (draws_link)
        note_gml_arrowhead(nr_last_record(&builder->links), key, value);
    if (reader->depth < 2 || draws_link || (reader->depth == 3 && !nr_span_among(key, "x|y")))
        return NETREL_OK;
    nr_entry entry = {reader->owner.list, reader->owner.record, key.at};
    if (entry.list == &builder->nodes)
        return set_gml_node_value(reader, entry, key, value);
    int32_t end = nr_span_among(key, "source|target");
    if (end &&
        (*key.at == nr_lower(*key.at) || entry.list->records[entry.record].ends[end - 1] < 0))
        return nr_builder_set_end(builder, entry, end - 1, value);
    return nr_builder_set(builder, entry, key, value);
}

static netrel_status read_gml_pair(gml_reader *reader, nr_span key)
{
    const nr_text *text = reader->builder->text;
    if (*key.at == ']' && reader->depth > 0) {
        reader->skipped_from = reader->skipped_from == reader->depth-- ? 0 : reader->skipped_from;
        return NETREL_OK;
    }
    if (strchr("[]\"", *key.at) || nr_is_digit(*key.at))
        return nr_malformed(text, key.at, "expected a key, but found %s", NR_SHOW(key));
    nr_span value = take_gml_token(&reader->at);
    if (value.length == 0 || (!*reader->at && reader->depth > 0))
        return nr_cut_off(text, *value.at == '"' ? "a string" : "a list");
    if (*value.at == ']')
        return nr_malformed(text, key.at, "the key %s has no value", NR_SHOW(key));
    if (*value.at == '[')
        return open_gml_list(reader, key);
    return reader->skipped_from ? NETREL_OK : set_gml_value(reader, key, value);
}

netrel_status nr_gml_read(nr_builder *builder)
{
    const nr_text *text = builder->text;
    gml_reader reader = {.builder = builder, .at = text->start, .unescaped.pool = text->pool};
    builder->unordered_ends = true;
    for (nr_span key; *(key = take_gml_token(&reader.at)).at;)
        NR_TRY(read_gml_pair(&reader, key));
    if (reader.depth > 0)
        return nr_cut_off(text, "a list");
    if (reader.graphs == 0)
        return nr_malformed(text, NULL, "the file has no \"graph [\", as GML must");
    return reader.containers > 0 ? nr_builder_keep_linked_containers(builder) : NETREL_OK;
}
