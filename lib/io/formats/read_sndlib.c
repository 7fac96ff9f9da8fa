/* SNDlib networks, in the native format and in XML. Modules are left out, and demands are read
 * by a call of their own. */
#include "io/formats/formats.h"

#include "io/text/xml_lexer.h"

#include <math.h>

enum { SNDLIB_OTHER, SNDLIB_NODES, SNDLIB_LINKS };

typedef struct sndlib_reader {
    nr_builder *builder;
    const char *at;
    int32_t section, depth;
    nr_entry owner;
    int32_t brackets, values; /* of the node or link in hand: brackets opened, words read */
} sndlib_reader;

static const char *const sndlib_link_values[] = {"pre_installed_capacity", "pre_installed_cost",
                                                 "routing_cost", "setup_cost"};

static nr_span take_sndlib_token(const char **at)
{
    const char *start = nr_skip_comments(*at, "#?");
    size_t length = *start == '(' || *start == ')' ? 1 : strcspn(start, " \t\n\v\f()");
    *at = start + length;
    return (nr_span){start, length};
}

static bool is_sndlib_xml(const nr_text *text)
{
    return nr_span_is(nr_xml_root(text), "network") &&
           (nr_find_text(text->start, "sndlib") || nr_find_text(text->start, "networkStructure"));
}

bool nr_sndlib_detect(const nr_text *text)
{
    const char *at = text->start;
    nr_span first = take_sndlib_token(&at);
    return nr_starts_with(nr_skip_space(text->start), "?SNDlib") || is_sndlib_xml(text) ||
           (nr_span_among(first, "NODES|META") && *take_sndlib_token(&at).at == '(');
}

static netrel_status start_sndlib_record(sndlib_reader *reader, nr_span id)
{
    nr_builder *builder = reader->builder;
    reader->brackets = reader->values = 0;
    NR_TRY(nr_builder_add(builder,
                          reader->section == SNDLIB_NODES ? &builder->nodes : &builder->links,
                          id.at, &reader->owner));
    return nr_builder_set_id(builder, reader->owner, id);
}

/* A node is: id ( x y ). A link is: id ( source target ) four numbers ( modules ). */
static netrel_status read_sndlib_word(sndlib_reader *reader, nr_span word)
{
    nr_builder *builder = reader->builder;
    bool between = reader->section == SNDLIB_LINKS && reader->brackets == 1 && reader->values < 6 &&
                   *nr_skip_space(reader->at) != '\0' && !nr_is_letter(*word.at);
    if (reader->depth == 1 && !between)
        return start_sndlib_record(reader, word);
    int32_t index = reader->values++;
    if (!reader->owner.list || (reader->depth > 1 && reader->brackets == 1 && index > 1) ||
        (reader->depth == 1 && index < 2))
        return nr_malformed(builder->text, word.at, "\"%s\" is out of place", NR_SHOW(word));
    if (reader->brackets > 1)
        return NETREL_OK;
    if (reader->section == SNDLIB_NODES)
        return nr_builder_set(builder, reader->owner, nr_span_of(index ? "y" : "x"), word);
    return index < 2 ? nr_builder_set_end(builder, reader->owner, index, word)
                     : nr_builder_set(builder, reader->owner,
                                      nr_span_of(sndlib_link_values[index - 2]), word);
}

static netrel_status read_sndlib_token(sndlib_reader *reader, nr_span token)
{
    const nr_text *text = reader->builder->text;
    if (*token.at == '(') {
        reader->brackets += reader->depth > 0;
        return nr_check_nesting(text, token.at, ++reader->depth);
    }
    if (*token.at == ')')
        return reader->depth-- > 0 ? NETREL_OK : nr_malformed(text, token.at, "a ) closes nothing");
    if (reader->depth > 0)
        return reader->section ? read_sndlib_word(reader, token) : NETREL_OK;
    reader->section = nr_span_among(token, "NODES|LINKS");
    reader->owner.list = NULL;
    reader->brackets = 0;
    return NETREL_OK;
}

static netrel_status read_sndlib_native(nr_builder *builder)
{
    sndlib_reader reader = {.builder = builder, .at = builder->text->start};
    builder->geographic = true;
    for (nr_span token; (token = take_sndlib_token(&reader.at)).length > 0;)
        NR_TRY(read_sndlib_token(&reader, token));
    if (reader.depth > 0)
        return nr_cut_off(builder->text, "a section");
    if (builder->links.count == 0)
        return nr_malformed(builder->text, NULL,
                            "there are no LINKS: the file is cut off, or is no SNDlib network");
    return NETREL_OK;
}

static netrel_status read_sndlib_value(nr_builder *builder, nr_xml *xml, nr_entry owner)
{
    nr_span value;
    bool installed = xml->depth == 6 && nr_span_is(xml->open[4], "preInstalledModule");
    int32_t end = nr_span_among(xml->name, "source|target");
    int32_t index = nr_span_among(xml->name, "capacity|cost|routingCost|setupCost");
    NR_TRY(nr_xml_content(xml, &value));
    if (owner.list == &builder->nodes)
        return nr_span_among(xml->name, "x|y") ? nr_builder_set(builder, owner, xml->name, value)
                                               : NETREL_OK;
    if (end)
        return nr_builder_set_end(builder, owner, end - 1, value);
    if (index > 2 || (index && installed))
        return nr_builder_set(builder, owner, nr_span_of(sndlib_link_values[index - 1]), value);
    return NETREL_OK;
}

/* Nodes and links lie at depth 4: network, networkStructure, nodes, node. */
static netrel_status read_sndlib_element(nr_builder *builder, nr_xml *xml, nr_entry *owner)
{
    nr_span value;
    if (xml->depth > 4)
        return owner->list ? read_sndlib_value(builder, xml, *owner) : NETREL_OK;
    owner->list = NULL;
    NR_TRY(nr_xml_attribute(xml, "coordinatesType", &value));
    builder->geographic |= nr_span_is(value, "geographical");
    if (!nr_span_among(xml->name, "node|link"))
        return NETREL_OK;
    NR_TRY(nr_builder_add(builder,
                          nr_span_is(xml->name, "node") ? &builder->nodes : &builder->links,
                          xml->place, owner));
    NR_TRY(nr_xml_attribute(xml, "id", &value));
    return nr_builder_set_id(builder, *owner, value);
}

static netrel_status read_sndlib_xml(nr_builder *builder)
{
    nr_xml xml = nr_xml_make(builder->text);
    nr_entry owner = {NULL, 0, NULL};
    NR_EACH_XML_ELEMENT (&xml)
        NR_TRY(read_sndlib_element(builder, &xml, &owner));
    return NETREL_OK;
}

/* An instance with nothing installed is one for design, and has no capacities yet. */
static netrel_status take_installed_capacities(nr_builder *builder)
{
    nr_records *links = &builder->links;
    int32_t installed =
        nr_strings_find(&links->keys, sndlib_link_values[0], strlen(sndlib_link_values[0]));
    bool any = false;
    for (int32_t i = 0; installed >= 0 && i < links->count; i++)
        any |= nr_column_value(&links->columns[installed], i, 0) > 0;
    for (int32_t i = 0; any && i < links->count; i++)
        NR_TRY(nr_builder_set_number(builder, (nr_entry){links, i, NULL}, "capacity",
                                     fmax(nr_column_value(&links->columns[installed], i, 0), 0)));
    return NETREL_OK;
}

netrel_status nr_sndlib_read(nr_builder *builder)
{
    NR_TRY(*nr_skip_space(builder->text->start) == '<' ? read_sndlib_xml(builder)
                                                       : read_sndlib_native(builder));
    NR_TRY(take_installed_capacities(builder));
    return nr_builder_is_mirrored(builder, &builder->directed);
}

/* A demand is: id ( source target ) routing_unit value max_path_length. */
static netrel_status read_sndlib_demand(nr_builder *builder, nr_span id, const char **at)
{
    nr_span words[7];
    for (size_t i = 0; i < NR_COUNT(words); i++)
        words[i] = take_sndlib_token(at);
    if (words[6].length == 0)
        return nr_cut_off(builder->text, "a section");
    if (*words[0].at != '(' || *words[3].at != ')' || *words[6].at == ')')
        return nr_malformed(
            builder->text, id.at,
            "\"%s\" does not start a demand such as \"D1 ( A B ) 1 10.0 UNLIMITED\"", NR_SHOW(id));
    nr_entry pair;
    NR_TRY(nr_builder_add_link(builder, id.at, words[1], words[2], &pair));
    return nr_builder_set(builder, pair, nr_span_of(NR_PAIR_WEIGHT), words[5]);
}

static netrel_status read_native_demands(nr_builder *builder)
{
    const char *at = builder->text->start;
    nr_span token = take_sndlib_token(&at);
    for (int64_t depth = 0; token.length > 0 && (depth != 0 || !nr_span_is(token, "DEMANDS"));
         token = take_sndlib_token(&at))
        depth += (*token.at == '(') - (*token.at == ')');
    if (*take_sndlib_token(&at).at != '(')
        return NETREL_OK;
    while (*(token = take_sndlib_token(&at)).at != ')')
        NR_TRY(read_sndlib_demand(builder, token, &at));
    return NETREL_OK;
}

/* Demands lie at depth 3: network, demands, demand. */
static netrel_status read_xml_demands(nr_builder *builder)
{
    nr_xml xml = nr_xml_make(builder->text);
    nr_entry pair = {NULL, 0, NULL};
    int32_t weights = 0;
    NR_TRY(nr_builder_column(builder, &builder->links, nr_span_of(NR_PAIR_WEIGHT), &weights));
    NR_EACH_XML_ELEMENT (&xml) {
        if (xml.depth <= 3)
            pair.list = NULL;
        if (xml.depth == 3 && nr_span_is(xml.name, "demand"))
            NR_TRY(nr_builder_add(builder, &builder->links, xml.place, &pair));
        int32_t field = nr_span_among(xml.name, "source|target|demandValue");
        if (!pair.list || xml.depth != 4 || !field)
            continue;
        nr_span value;
        NR_TRY(nr_xml_content(&xml, &value));
        NR_TRY(field < 3 ? nr_builder_set_end(builder, pair, field - 1, value)
                         : nr_builder_put(builder, pair, weights, value));
    }
    return NETREL_OK;
}

netrel_status nr_sndlib_read_demands(nr_builder *builder)
{
    const nr_text *text = builder->text;
    if (nr_sndlib_detect(text))
        NR_TRY(*nr_skip_space(text->start) == '<' ? read_xml_demands(builder)
                                                  : read_native_demands(builder));
    if (builder->links.count == 0)
        return nr_malformed(
            text, NULL,
            "the file holds no SNDlib demands; give the pairs in a table or a TNTP trips file");
    return NETREL_OK;
}
