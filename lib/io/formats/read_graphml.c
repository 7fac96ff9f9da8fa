/* GraphML. Graphs nested in nodes are flattened. */
#include "io/formats/formats.h"

#include "io/text/xml_lexer.h"

enum { GRAPHML_LINKS, GRAPHML_NODES, GRAPHML_GRAPHS, GRAPHML_DOMAINS };

/* The keys of one domain. */
typedef struct graphml_keys {
    nr_strings ids, names;
    nr_strings defaults; /* a name, then its value */
} graphml_keys;

/* What holds for the open element at one depth, much of it inherited from its parent. */
typedef struct graphml_scope {
    nr_entry owner; /* the nearest node or edge; no list if a graph is nearer */
    bool directed, in_data, in_graph;
} graphml_scope;

typedef struct graphml_reader {
    nr_builder *builder;
    nr_xml xml;
    graphml_keys keys[GRAPHML_DOMAINS];
    int32_t last_key[GRAPHML_DOMAINS]; /* in each domain, that of the key in hand, or -1 */
    graphml_scope scopes[NR_MAX_NESTING + 1];
    int32_t graphs, containers;
} graphml_reader;

bool nr_graphml_detect(const nr_text *text)
{
    return nr_span_is(nr_xml_root(text), "graphml");
}

static netrel_status need_xml_attribute(nr_xml *xml, const char *name, nr_span *value)
{
    NR_TRY(nr_xml_attribute(xml, name, value));
    if (value->at)
        return NETREL_OK;
    return nr_malformed(xml->text, xml->place, "<%s> has no %s", NR_SHOW(xml->name), name);
}

static netrel_status declare_graphml_key(graphml_reader *reader, int domain)
{
    nr_xml *xml = &reader->xml;
    graphml_keys *keys = &reader->keys[domain];
    nr_pool *pool = xml->text->pool;
    nr_span id, name;
    NR_TRY(need_xml_attribute(xml, "id", &id));
    reader->last_key[domain] = nr_strings_intern(pool, &keys->ids, id.at, id.length);
    NR_TRY(nr_text_check_pool(xml->text));
    NR_TRY(nr_xml_attribute(xml, "attr.name", &name));
    if (!name.at)
        name = nr_span_at(&keys->ids, reader->last_key[domain]);
    if (reader->last_key[domain] == keys->names.count)
        nr_strings_add(pool, &keys->names, name.at, name.length);
    else if (!nr_span_is(name, nr_strings_at(&keys->names, reader->last_key[domain])))
        return nr_malformed(xml->text, xml->place, "two keys have the id \"%s\"",
                            nr_strings_at(&keys->ids, reader->last_key[domain]));
    return nr_text_check_pool(xml->text);
}

static netrel_status read_graphml_key(graphml_reader *reader)
{
    nr_span domain_name;
    NR_TRY(nr_xml_attribute(&reader->xml, "for", &domain_name));
    int32_t only =
        domain_name.at ? nr_span_among(domain_name, "edge|node|graph|all") - 1 : GRAPHML_DOMAINS;
    for (int domain = 0; domain < GRAPHML_DOMAINS; domain++) {
        reader->last_key[domain] = -1;
        if (only == domain || only == GRAPHML_DOMAINS)
            NR_TRY(declare_graphml_key(reader, domain));
    }
    return NETREL_OK;
}

static netrel_status read_graphml_default(graphml_reader *reader)
{
    const nr_text *text = reader->xml.text;
    nr_span value;
    NR_TRY(nr_xml_content(&reader->xml, &value));
    for (int domain = 0; domain < GRAPHML_GRAPHS && value.length > 0; domain++) {
        graphml_keys *keys = &reader->keys[domain];
        if (reader->last_key[domain] < 0)
            continue;
        if (keys->defaults.count == 2 * NR_MAX_ATTRIBUTES || value.length > NR_MAX_NAME)
            return nr_past_limit(text, reader->xml.place,
                                 "past the limit of %d defaults, each of %d bytes",
                                 NR_MAX_ATTRIBUTES, NR_MAX_NAME);
        const char *name = nr_strings_at(&keys->names, reader->last_key[domain]);
        nr_strings_add(text->pool, &keys->defaults, name, strlen(name));
        nr_strings_add(text->pool, &keys->defaults, value.at, value.length);
    }
    return nr_text_check_pool(text);
}

static netrel_status apply_graphml_defaults(graphml_reader *reader, int domain, nr_entry entry)
{
    const nr_strings *defaults = &reader->keys[domain].defaults;
    for (int32_t i = 0; i < defaults->count; i += 2) {
        nr_span value = nr_span_at(defaults, i + 1);
        NR_TRY(nr_builder_imply(reader->builder, entry.place, nr_default_weight(value)));
        NR_TRY(nr_builder_set(reader->builder, entry, nr_span_at(defaults, i), value));
    }
    return NETREL_OK;
}

static netrel_status read_graphml_graph(graphml_reader *reader, graphml_scope *scope)
{
    nr_xml *xml = &reader->xml;
    nr_span direction;
    if (!scope->in_graph && ++reader->graphs > 1)
        return nr_malformed(xml->text, xml->place, "a second graph starts here; keep one a file");
    if (scope->owner.list == &reader->builder->nodes) {
        scope->owner.list->records[scope->owner.record].dropped = true;
        reader->containers++;
    }
    NR_TRY(nr_xml_attribute(xml, "edgedefault", &direction));
    if (direction.at && !nr_span_among(nr_span_trim(direction), "directed|undirected"))
        return nr_malformed(xml->text, xml->place,
                            "edgedefault is \"%s\"; it must be directed or undirected",
                            NR_SHOW(direction));
    if (!direction.at && !scope->in_graph)
        nr_text_warn(xml->text, xml->place,
                     "the graph has no edgedefault, and is read as undirected");
    bool directed =
        direction.at ? nr_span_is(nr_span_trim(direction), "directed") : scope->directed;
    *scope = (graphml_scope){.directed = directed, .in_graph = true};
    return NETREL_OK;
}

static netrel_status read_graphml_node(graphml_reader *reader, graphml_scope *scope)
{
    nr_span id;
    NR_TRY(need_xml_attribute(&reader->xml, "id", &id));
    NR_TRY(nr_builder_add_node(reader->builder, reader->xml.place, id, &scope->owner));
    return apply_graphml_defaults(reader, GRAPHML_NODES, scope->owner);
}

static netrel_status read_graphml_edge(graphml_reader *reader, graphml_scope *scope)
{
    nr_builder *builder = reader->builder;
    nr_span value;
    NR_TRY(nr_builder_add(builder, &builder->links, reader->xml.place, &scope->owner));
    nr_last_record(&builder->links)->direction = scope->directed ? NR_ARC : NR_TWO_WAY;
    for (int end = 0; end < 2; end++) {
        NR_TRY(need_xml_attribute(&reader->xml, end ? "target" : "source", &value));
        NR_TRY(nr_builder_set_end(builder, scope->owner, end, value));
    }
    NR_TRY(nr_xml_attribute(&reader->xml, "id", &value));
    if (value.length > 0)
        NR_TRY(nr_builder_set_id(builder, scope->owner, value));
    NR_TRY(nr_xml_attribute(&reader->xml, "directed", &value));
    if (value.at)
        NR_TRY(nr_builder_set(builder, scope->owner, nr_span_of("directed"), value));
    return apply_graphml_defaults(reader, GRAPHML_LINKS, scope->owner);
}

/* A key that was declared for another domain still has its name; an undeclared one is its own. */
static nr_span graphml_key_name(const graphml_reader *reader, int domain, nr_span id)
{
    for (int i = 0; i < GRAPHML_DOMAINS; i++) {
        const graphml_keys *keys = &reader->keys[(domain + i) % GRAPHML_DOMAINS];
        int32_t key = nr_strings_find(&keys->ids, id.at, id.length);
        if (key >= 0)
            return nr_span_at(&keys->names, key);
    }
    return id;
}

static netrel_status read_graphml_data(graphml_reader *reader, graphml_scope *scope)
{
    nr_builder *builder = reader->builder;
    nr_entry entry = {scope->owner.list, scope->owner.record, reader->xml.place};
    int domain = !entry.list                     ? GRAPHML_GRAPHS
                 : entry.list == &builder->nodes ? GRAPHML_NODES
                                                 : GRAPHML_LINKS;
    nr_span name, value;
    int32_t column = 0;
    scope->in_data = true;
    NR_TRY(need_xml_attribute(&reader->xml, "key", &name));
    name = graphml_key_name(reader, domain, name);
    bool names_system = nr_span_is(name, "crs");
    if (entry.list)
        NR_TRY(nr_builder_column(builder, entry.list, name, &column));
    NR_TRY(nr_xml_content(&reader->xml, &value));
    if (entry.list)
        return nr_builder_put(builder, entry, column, value);
    if (names_system && nr_span_among(value, "epsg:4326|+init=epsg:4326|{'init': 'epsg:4326'}"))
        builder->geographic = true; /* as OSMnx writes */
    return NETREL_OK;
}

static netrel_status read_yed_arrows(nr_xml *xml, nr_record *link)
{
    link->arrowheads = NR_HEADS_KNOWN;
    for (int end = 0; end < 2; end++) {
        nr_span head;
        NR_TRY(nr_xml_attribute(xml, end ? "target" : "source", &head));
        if (head.at && !nr_span_is(head, "none"))
            link->arrowheads |= end ? NR_HEAD_AT_TARGET : NR_HEAD_AT_SOURCE;
    }
    return NETREL_OK;
}

/* yEd keeps labels, positions and arrowheads in its own elements, inside <data>. */
static netrel_status read_yed_element(graphml_reader *reader, nr_entry owner)
{
    nr_xml *xml = &reader->xml;
    nr_span value;
    if (owner.list->kind == NETREL_LINKS && nr_span_is(xml->name, "Arrows"))
        return read_yed_arrows(xml, &owner.list->records[owner.record]);
    if (nr_span_among(xml->name, "NodeLabel|EdgeLabel|Label.Text")) {
        NR_TRY(nr_xml_content(xml, &value));
        return value.length > 0 ? nr_builder_set(reader->builder, owner, nr_span_of("label"), value)
                                : NETREL_OK;
    }
    for (int axis = 0; axis < 2 && nr_span_is(xml->name, "Geometry"); axis++) {
        NR_TRY(nr_xml_attribute(xml, axis ? "y" : "x", &value));
        if (value.at)
            NR_TRY(nr_builder_set(reader->builder, owner, nr_span_of(axis ? "y" : "x"), value));
    }
    return NETREL_OK;
}

static netrel_status read_graphml_element(graphml_reader *reader)
{
    nr_xml *xml = &reader->xml;
    graphml_scope *scope = &reader->scopes[xml->depth];
    *scope = scope[-1];
    if (scope->in_data)
        return scope->owner.list ? read_yed_element(reader, scope->owner) : NETREL_OK;
    if (nr_span_is(xml->name, "data"))
        return read_graphml_data(reader, scope);
    if (nr_span_is(xml->name, "edge"))
        return read_graphml_edge(reader, scope);
    if (nr_span_is(xml->name, "node"))
        return read_graphml_node(reader, scope);
    if (nr_span_is(xml->name, "graph"))
        return read_graphml_graph(reader, scope);
    if (nr_span_is(xml->name, "key"))
        return read_graphml_key(reader);
    if (nr_span_is(xml->name, "default"))
        return read_graphml_default(reader);
    if (nr_span_among(xml->name, "hyperedge|locator"))
        return nr_malformed(xml->text, xml->place, "netrel reads no <%s>", NR_SHOW(xml->name));
    if (nr_span_is(xml->name, "port"))
        scope->owner.list = NULL; /* a port's data is not its node's */
    return NETREL_OK;
}

netrel_status nr_graphml_read(nr_builder *builder)
{
    graphml_reader reader = {
        .builder = builder, .xml = nr_xml_make(builder->text), .last_key = {-1, -1, -1}};
    builder->overrides = builder->unordered_ends = true;
    if (!nr_graphml_detect(builder->text))
        return nr_malformed(builder->text, NULL, "this is not GraphML: it has no <graphml>");
    NR_EACH_XML_ELEMENT (&reader.xml)
        NR_TRY(read_graphml_element(&reader));
    return reader.containers > 0 ? nr_builder_keep_linked_containers(builder) : NETREL_OK;
}
