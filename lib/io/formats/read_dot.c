/* DOT, the language of Graphviz. Subgraphs are flattened, with a stack in place of recursion. */
#include "io/formats/formats.h"

#include "io/text/dot_lexer.h"

#include <inttypes.h>

#define DOT_DIRECTIONS "back|forward|both|none"

/* Where each of the reader's stacks stood when a subgraph opened. */
typedef struct dot_scope {
    size_t mentions, operands, settings[2];
} dot_scope;

typedef struct dot_reader {
    nr_builder *builder;
    nr_dot_tokens tokens;
    nr_index_list mentions;    /* nodes, as they are named in the open subgraphs */
    nr_index_list operands;    /* of the open edge statements: each a start and end in `mentions` */
    nr_index_list settings[2]; /* for links and nodes: pairs of a name and a value, in `texts` */
    nr_index_list last_subgraph; /* for each node, the last subgraph that listed it */
    nr_strings texts, subgraph_names;
    nr_strings link_keys; /* the ends and key of each link that has a key */
    nr_index_list link_of_key;
    int32_t invisible;
    dot_scope scopes[NR_MAX_NESTING + 1];
    int32_t depth, subgraphs;
} dot_reader;

bool nr_dot_detect(const nr_text *text)
{
    const char *at = nr_dot_skip(text->start);
    at = nr_starts_with(at, "strict") ? nr_dot_skip(at + strlen("strict")) : at;
    at += nr_starts_with(at, "di") ? 2 : 0;
    if (!nr_starts_with(at, "graph") || !strchr(" \t\n{\"/", at[strlen("graph")]))
        return false;
    at = nr_dot_skip(at + strlen("graph"));
    const char *closing = *at == '"' ? strchr(at + 1, '"') : NULL;
    return strchr("{", *nr_dot_skip(closing ? closing + 1 : at + strcspn(at, " \t\n{"))) != NULL;
}

static netrel_status push_dot_item(const dot_reader *reader, nr_index_list *list, size_t item)
{
    return nr_index_list_set(reader->tokens.text, list, list->count, (int32_t)item);
}

static netrel_status refuse_dot_token(const nr_dot_tokens *tokens, const char *expected)
{
    if (tokens->kind == NR_DOT_END)
        return nr_cut_off(tokens->text, "a graph");
    return nr_malformed(tokens->text, tokens->place, "expected %s, but found %s", expected,
                        NR_SHOW(tokens->value));
}

static netrel_status skip_dot_token(nr_dot_tokens *tokens, char kind, const char *expected)
{
    bool matches = kind == NR_DOT_WORD ? nr_dot_at_id(tokens) : tokens->kind == kind;
    return matches ? nr_dot_next(tokens) : refuse_dot_token(tokens, expected);
}

static netrel_status take_dot_text(dot_reader *reader, nr_index_list *settings)
{
    nr_dot_tokens *tokens = &reader->tokens;
    if (!nr_dot_at_id(tokens))
        return refuse_dot_token(tokens, "name=value");
    int32_t index = nr_strings_intern(tokens->text->pool, &reader->texts, tokens->value.at,
                                      tokens->value.length);
    NR_TRY(nr_text_check_pool(tokens->text));
    NR_TRY(push_dot_item(reader, settings, (size_t)index));
    return nr_dot_next(tokens);
}

/* A name that is set again in the same list takes the new value, so that the list stays short. */
static netrel_status merge_dot_setting(const dot_reader *reader, nr_index_list *settings,
                                       size_t first)
{
    const int32_t *added = &settings->items[settings->count - 2];
    for (size_t i = first; i + 2 < settings->count; i += 2)
        if (settings->items[i] == added[0]) {
            settings->items[i + 1] = added[1];
            settings->count -= 2;
        }
    if (settings->count <= (size_t)2 * NR_MAX_ATTRIBUTES)
        return NETREL_OK;
    return nr_past_limit(reader->tokens.text, reader->tokens.place,
                         "more than the limit of %d attributes", NR_MAX_ATTRIBUTES);
}

static netrel_status read_dot_settings(dot_reader *reader, nr_index_list *settings, size_t first)
{
    nr_dot_tokens *tokens = &reader->tokens;
    while (tokens->kind == '[') {
        NR_TRY(nr_dot_next(tokens));
        while (tokens->kind != ']') {
            NR_TRY(take_dot_text(reader, settings));
            NR_TRY(skip_dot_token(tokens, '=', "="));
            NR_TRY(take_dot_text(reader, settings));
            NR_TRY(merge_dot_setting(reader, settings, first));
            if (tokens->kind == ',' || tokens->kind == ';')
                NR_TRY(nr_dot_next(tokens));
        }
        NR_TRY(nr_dot_next(tokens));
    }
    return NETREL_OK;
}

/* Counts the settings from `first` on, before they are given to so many nodes or links. */
static netrel_status imply_dot_settings(dot_reader *reader, bool of_nodes, size_t first,
                                        double records)
{
    const nr_index_list *settings = &reader->settings[of_nodes];
    double weight = !of_nodes;
    for (size_t i = first; i < settings->count; i += 2)
        weight += nr_default_weight(nr_span_at(&reader->texts, settings->items[i + 1]));
    return nr_builder_imply(reader->builder, reader->tokens.place, NR_MAX(records, 1) * weight);
}

static netrel_status apply_dot_settings(dot_reader *reader, nr_entry entry, size_t first)
{
    bool of_node = entry.list->kind == NETREL_NODES;
    const nr_index_list *settings = &reader->settings[of_node];
    for (size_t i = first; i < settings->count; i += 2) {
        nr_span name = nr_span_at(&reader->texts, settings->items[i]);
        nr_span value = nr_span_at(&reader->texts, settings->items[i + 1]);
        if (of_node && nr_span_is(name, "pos"))
            NR_TRY(nr_builder_set_position(reader->builder, entry, value));
        else if (nr_span_is(name, "label")
                     ? strcmp(value.at, "\\N") != 0 /* the default label */
                     : !nr_span_is(name, "dir") || !nr_span_among(value, DOT_DIRECTIONS))
            NR_TRY(nr_builder_set(reader->builder, entry, name, value));
    }
    return NETREL_OK;
}

static netrel_status push_dot_operand(dot_reader *reader, size_t first_mention)
{
    NR_TRY(push_dot_item(reader, &reader->operands, first_mention));
    return push_dot_item(reader, &reader->operands, reader->mentions.count);
}

/* Reads a node, or several with commas between, each with any port after it. */
static netrel_status read_dot_nodes(dot_reader *reader)
{
    nr_dot_tokens *tokens = &reader->tokens;
    size_t first = reader->mentions.count;
    for (bool more = true; more;) {
        nr_entry node;
        if (!nr_dot_at_id(tokens))
            return refuse_dot_token(tokens, "a node");
        NR_TRY(nr_builder_node(reader->builder, tokens->place, tokens->value, &node));
        if ((size_t)node.record == reader->last_subgraph.count) {
            NR_TRY(push_dot_item(reader, &reader->last_subgraph, 0));
            NR_TRY(imply_dot_settings(reader, true, 0, 1));
            NR_TRY(apply_dot_settings(reader, node, 0));
        }
        NR_TRY(push_dot_item(reader, &reader->mentions, (size_t)node.record));
        NR_TRY(nr_dot_next(tokens));
        while (tokens->kind == ':') {
            NR_TRY(nr_dot_next(tokens));
            NR_TRY(skip_dot_token(tokens, NR_DOT_WORD, "a port"));
        }
        more = tokens->kind == ',';
        if (more)
            NR_TRY(nr_dot_next(tokens));
    }
    return push_dot_operand(reader, first);
}

/* The last setting of this name for the links in hand, from `first` on, as an index; or -1. */
static int32_t find_dot_setting(const dot_reader *reader, const char *name, size_t first)
{
    const nr_index_list *settings = &reader->settings[0];
    for (size_t i = settings->count; i > first; i -= 2)
        if (nr_span_is(nr_span_at(&reader->texts, settings->items[i - 2]), name))
            return settings->items[i - 1];
    return -1;
}

static int32_t dot_setting_among(const dot_reader *reader, const char *name, const char *words)
{
    int32_t value = find_dot_setting(reader, name, 0);
    return value < 0 ? 0 : nr_span_among(nr_span_at(&reader->texts, value), words);
}

/* What the links of one statement share. */
typedef struct dot_statement {
    const char *place;
    size_t defaults; /* the settings before its own */
    int32_t key;     /* in `texts`, or -1 */
    nr_link_direction direction;
    bool backward, headless, invisible;
} dot_statement;

static dot_statement describe_dot_links(const dot_reader *reader, const char *place,
                                        size_t defaults)
{
    static const nr_link_direction directions[] = {NR_AS_FILE, NR_ARC, NR_ARC, NR_TWO_WAY,
                                                   NR_TWO_WAY};
    int32_t dir = dot_setting_among(reader, "dir", DOT_DIRECTIONS);
    return (dot_statement){
        place,
        defaults,
        find_dot_setting(reader, "key", defaults),
        directions[dir],
        .backward = dir == 1,
        .headless = dot_setting_among(reader, dir == 1 ? "arrowtail" : "arrowhead", "none"),
        .invisible = dot_setting_among(reader, "style", "invis|invisible")};
}

/* Gives the record of an earlier link with these ends and this key, or else that of the next. */
static netrel_status find_keyed_dot_link(dot_reader *reader, const int32_t ends[2], int32_t key,
                                         int32_t *record)
{
    const nr_text *text = reader->tokens.text;
    bool turned = !reader->builder->directed && ends[0] > ends[1];
    char name[3 * NR_WHOLE_SIZE];
    snprintf(name, sizeof name, "%" PRId32 " %" PRId32 " %" PRId32, ends[turned], ends[!turned],
             key);
    int32_t index = nr_strings_intern(text->pool, &reader->link_keys, name, strlen(name));
    NR_TRY(nr_text_check_pool(text));
    if ((size_t)index == reader->link_of_key.count)
        NR_TRY(push_dot_item(reader, &reader->link_of_key, (size_t)*record));
    *record = reader->link_of_key.items[index];
    return NETREL_OK;
}

static netrel_status add_dot_link(dot_reader *reader, const dot_statement *statement,
                                  const int32_t ends[2])
{
    nr_builder *builder = reader->builder;
    nr_entry link = {&builder->links, builder->links.count, statement->place};
    if (statement->key >= 0)
        NR_TRY(find_keyed_dot_link(reader, ends, statement->key, &link.record));
    bool repeated = link.record < builder->links.count;
    if (!repeated)
        NR_TRY(nr_builder_add(builder, &builder->links, statement->place, &link));
    nr_record *record = &builder->links.records[link.record];
    if (!repeated || find_dot_setting(reader, "dir", statement->defaults) >= 0) {
        record->ends[statement->backward] = ends[0];
        record->ends[!statement->backward] = ends[1];
        record->direction = (uint8_t)statement->direction;
    }
    record->arrowheads |= statement->headless ? NR_HEADS_KNOWN : 0;
    reader->invisible += statement->invisible;
    return apply_dot_settings(reader, link, repeated ? statement->defaults : 0);
}

/* Links every node of one operand to every node of the next. */
static netrel_status link_dot_operands(dot_reader *reader, const int32_t *bounds, const char *place,
                                       size_t defaults)
{
    nr_builder *builder = reader->builder;
    double added = (double)(bounds[1] - bounds[0]) * (bounds[3] - bounds[2]);
    NR_TRY(nr_check_memory(builder->text->context, "the list of links",
                           (builder->links.count + added) * 2 * sizeof(nr_record)));
    NR_TRY(imply_dot_settings(reader, false, 0, added));
    dot_statement statement = describe_dot_links(reader, place, defaults);
    const nr_record *nodes = builder->nodes.records;
    const int32_t *named = reader->mentions.items;
    for (int32_t from = bounds[0]; from < bounds[1]; from++)
        for (int32_t to = bounds[2]; to < bounds[3]; to++)
            NR_TRY(add_dot_link(reader, &statement,
                                (const int32_t[2]){nodes[named[from]].id, nodes[named[to]].id}));
    return NETREL_OK;
}

static netrel_status end_dot_statement(dot_reader *reader, const char *place)
{
    size_t first = reader->scopes[reader->depth].operands, count = reader->operands.count - first;
    const int32_t *bounds = reader->operands.items + first;
    nr_index_list *settings = &reader->settings[count == 2];
    size_t defaults = settings->count;
    NR_TRY(read_dot_settings(reader, settings, defaults));
    if (count == 2)
        NR_TRY(imply_dot_settings(reader, true, defaults, bounds[1] - bounds[0]));
    for (int32_t i = bounds[0]; count == 2 && settings->count > defaults && i < bounds[1]; i++)
        NR_TRY(apply_dot_settings(
            reader, (nr_entry){&reader->builder->nodes, reader->mentions.items[i], place},
            defaults));
    for (size_t i = 2; i < count; i += 2)
        NR_TRY(link_dot_operands(reader, bounds + i - 2, place, defaults));
    settings->count = defaults;
    reader->operands.count = first;
    return NETREL_OK;
}

static netrel_status take_subgraph_name(dot_reader *reader)
{
    nr_dot_tokens *tokens = &reader->tokens;
    const nr_text *text = tokens->text;
    int32_t known = reader->subgraph_names.count;
    int32_t index = nr_strings_intern(text->pool, &reader->subgraph_names, tokens->value.at,
                                      tokens->value.length);
    NR_TRY(nr_text_check_pool(text));
    if (index < known)
        nr_text_warn(
            text, tokens->place,
            "this subgraph is opened again; it does not recall its earlier nodes or defaults");
    return nr_dot_next(tokens);
}

static netrel_status open_dot_subgraph(dot_reader *reader)
{
    nr_dot_tokens *tokens = &reader->tokens;
    if (tokens->kind == NR_DOT_WORD) /* graph, digraph or subgraph, and then perhaps its name */
        NR_TRY(nr_dot_next(tokens));
    if (nr_dot_at_id(tokens))
        NR_TRY(reader->depth > 0 ? take_subgraph_name(reader) : nr_dot_next(tokens));
    NR_TRY(nr_check_nesting(tokens->text, tokens->place, reader->depth + 1));
    reader->scopes[++reader->depth] =
        (dot_scope){reader->mentions.count,
                    reader->operands.count,
                    {reader->settings[0].count, reader->settings[1].count}};
    return skip_dot_token(tokens, '{', "{");
}

/* A closed subgraph is an operand: each node that it names, once. */
static netrel_status close_dot_subgraph(dot_reader *reader)
{
    if (reader->operands.count > reader->scopes[reader->depth].operands)
        return refuse_dot_token(&reader->tokens, "a node");
    const dot_scope *scope = &reader->scopes[reader->depth--];
    size_t kept = scope->mentions;
    reader->subgraphs++;
    for (size_t i = kept; i < reader->mentions.count; i++) {
        int32_t node = reader->mentions.items[i];
        if (reader->last_subgraph.items[node] != reader->subgraphs)
            reader->mentions.items[kept++] = node;
        reader->last_subgraph.items[node] = reader->subgraphs;
    }
    reader->mentions.count = kept;
    reader->settings[0].count = scope->settings[0];
    reader->settings[1].count = scope->settings[1];
    NR_TRY(push_dot_operand(reader, scope->mentions));
    return nr_dot_next(&reader->tokens);
}

static netrel_status read_dot_defaults(dot_reader *reader, int32_t keyword)
{
    nr_index_list *settings = &reader->settings[keyword == 2];
    size_t before = settings->count;
    bool of_graph = keyword == 3;
    NR_TRY(nr_dot_next(&reader->tokens));
    NR_TRY(read_dot_settings(reader, settings,
                             of_graph ? before
                                      : reader->scopes[reader->depth].settings[keyword == 2]));
    settings->count = of_graph ? before : settings->count;
    return NETREL_OK;
}

/* Reads up to the next operand, and ends the statement if no edge operator follows it. */
static netrel_status read_dot_step(dot_reader *reader)
{
    nr_dot_tokens *tokens = &reader->tokens;
    const char *place = tokens->place;
    int32_t keyword =
        tokens->kind == NR_DOT_WORD ? nr_span_among(tokens->value, "edge|node|graph|subgraph") : 0;
    bool fresh = reader->operands.count == reader->scopes[reader->depth].operands;
    if (keyword == 4 || tokens->kind == '{')
        return open_dot_subgraph(reader);
    if (fresh && keyword)
        return read_dot_defaults(reader, keyword);
    if (fresh && tokens->kind == ';')
        return nr_dot_next(tokens);
    if (fresh && nr_dot_at_id(tokens) && *nr_dot_skip(tokens->at) == '=') {
        NR_TRY(nr_dot_next(tokens));
        NR_TRY(nr_dot_next(tokens));
        return skip_dot_token(tokens, NR_DOT_WORD, "a value");
    }
    NR_TRY(tokens->kind == '}' ? close_dot_subgraph(reader) : read_dot_nodes(reader));
    if (reader->depth == 0)
        return NETREL_OK;
    if (tokens->kind != NR_DOT_EDGE)
        return end_dot_statement(reader, place);
    if ((tokens->place[1] == '>') != reader->builder->directed)
        return refuse_dot_token(tokens,
                                reader->builder->directed ? "-> in a digraph" : "-- in a graph");
    return nr_dot_next(tokens);
}

netrel_status nr_dot_read(nr_builder *builder)
{
    const nr_text *text = builder->text;
    dot_reader reader = {.builder = builder,
                         .tokens = {text, text->start, .unquoted.pool = text->pool}};
    nr_dot_tokens *tokens = &reader.tokens;
    NR_TRY(nr_dot_next(tokens));
    bool strict = nr_span_is(tokens->value, "strict");
    if (strict)
        NR_TRY(nr_dot_next(tokens));
    if (!nr_span_among(tokens->value, "graph|digraph"))
        return refuse_dot_token(tokens, "graph or digraph, as DOT starts");
    builder->directed = nr_span_is(tokens->value, "digraph");
    builder->overrides = true;
    NR_TRY(open_dot_subgraph(&reader));
    while (reader.depth > 0)
        NR_TRY(read_dot_step(&reader));
    if (tokens->kind == ';')
        NR_TRY(nr_dot_next(tokens));
    if (tokens->kind != NR_DOT_END)
        return refuse_dot_token(tokens, "the end of the file after one graph");
    nr_text_warn_count(text, NULL, "links drawn as invisible count as any other", reader.invisible);
    const nr_record *repeat = NULL;
    if (strict)
        NR_TRY(nr_builder_find_repeat(builder, &repeat));
    if (repeat)
        nr_text_warn(text, nr_record_place(builder, repeat),
                     "this link repeats another; both are kept as parallel links, though Graphviz "
                     "draws one in a strict graph");
    return NETREL_OK;
}
