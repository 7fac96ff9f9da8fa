#include "io/formats/json_ends.h"

#include <inttypes.h>

/* The number that an id is, or -1. */
static int64_t json_position(const nr_builder *builder, int32_t id)
{
    int64_t number = -1;
    return nr_span_whole(nr_span_of(nr_strings_at(&builder->nodes.ids, id)), &number) ? number : -1;
}

/* These two are for nodes without ids: every id so far is then the end of a link. */
static bool json_ends_are_numbers(const nr_builder *builder)
{
    for (int32_t id = 0; id < builder->nodes.ids.count; id++)
        if (json_position(builder, id) < 0)
            return false;
    return true;
}

static netrel_status json_ends_are_among(const nr_builder *builder, const nr_strings *names,
                                         bool *among)
{
    const nr_text *text = builder->text;
    const nr_strings *ids = &builder->nodes.ids;
    bool *named = NR_NEW(text->pool, bool, ids->count);
    NR_TRY(nr_pool_check(text->context, text->pool));
    int32_t found = 0;
    for (int32_t i = 0; i < names->count; i++) {
        const char *name = nr_strings_at(names, i);
        int32_t id = nr_strings_find(ids, name, strlen(name));
        if (id >= 0 && !named[id]) {
            named[id] = true;
            found++;
        }
    }
    *among = found == ids->count && names->count >= builder->nodes.count;
    return NETREL_OK;
}

static netrel_status identify_json_nodes(nr_builder *builder, const nr_json_naming *naming)
{
    nr_sheet *nodes = &builder->nodes;
    bool keyed = false, named = false;
    NR_TRY(json_ends_are_among(builder, &naming->keys, &keyed));
    NR_TRY(json_ends_are_among(builder, &nodes->labels, &named));
    named = (named && naming->by_name) || !json_ends_are_numbers(builder);
    for (int32_t i = 0; i < nodes->count; i++) {
        char position[16];
        int32_t label = nodes->records[i].label;
        snprintf(position, sizeof position, "%" PRId32, i);
        const char *id = keyed       ? nr_strings_at(&naming->keys, i)
                         : !named    ? position
                         : label < 0 ? ""
                                     : nr_strings_at(&nodes->labels, label);
        nr_entry entry = {nodes, i, nr_record_place(builder, &nodes->records[i])};
        NR_TRY(nr_builder_set_id(builder, entry, nr_span_of(id)));
    }
    nr_text_warn(builder->text, NULL, "the nodes have no id, so each is known by its %s",
                 keyed   ? "key"
                 : named ? "name"
                         : "position from 0");
    return NETREL_OK;
}

/* Older D3 and networkx give positions even though the nodes have ids. It shows if no end is an id.
 */
static bool json_ends_are_positions(const nr_builder *builder)
{
    for (int32_t i = 0; i < builder->links.count; i++)
        for (int end = 0; end < 2; end++) {
            int32_t id = builder->links.records[i].ends[end];
            if (id < 0 || nr_builder_node_of_id(builder, id) >= 0 ||
                json_position(builder, id) < 0 ||
                json_position(builder, id) >= builder->nodes.count)
                return false;
        }
    return builder->links.count > 0;
}

static netrel_status follow_json_positions(nr_builder *builder)
{
    nr_sheet *nodes = &builder->nodes;
    for (int32_t i = 0; i < builder->links.count; i++)
        for (int end = 0; end < 2; end++) {
            int32_t *id = &builder->links.records[i].ends[end];
            *id = nodes->records[json_position(builder, *id)].id;
        }
    int32_t count = nodes->count; /* the positions were taken for ids, and must make no nodes */
    NR_TRY(nr_builder_declare_nodes(builder));
    for (int32_t i = count; i < nodes->count; i++)
        nodes->records[i].dropped = true;
    nr_text_warn(builder->text, NULL,
                 "no end of a link is a node's id, so each is read as a position from 0");
    return NETREL_OK;
}

netrel_status nr_json_match_ends(nr_builder *builder, const nr_json_naming *naming)
{
    if (builder->nodes.count > 0 && builder->node_of_id.count == 0)
        return identify_json_nodes(builder, naming);
    return json_ends_are_positions(builder) ? follow_json_positions(builder) : NETREL_OK;
}
