#include "io/formats/json_ends.h"

/* The number that an id is, or -1. */
static int64_t json_position(const nr_builder *builder, int32_t id)
{
    int64_t number = -1;
    return nr_span_whole(nr_span_at(&builder->nodes.ids, id), &number) ? number : -1;
}

/* This and the next serve nodes without ids. Every id so far is then the end of a link. */
static bool json_ends_are_numbers(const nr_builder *builder)
{
    for (int32_t id = 0; id < builder->nodes.ids.count; id++)
        if (json_position(builder, id) < 0)
            return false;
    return true;
}

/* A failure shows in the pool. */
static bool json_ends_are_among(const nr_builder *builder, const nr_strings *names)
{
    const nr_strings *ids = &builder->nodes.ids;
    bool *named = NR_NEW(builder->text->pool, bool, ids->count);
    int32_t found = 0;
    for (int32_t i = 0; named && i < names->count; i++) {
        nr_span name = nr_span_at(names, i);
        int32_t id = nr_strings_find(ids, name.at, name.length);
        if (id >= 0 && !named[id]) {
            named[id] = true;
            found++;
        }
    }
    return found == ids->count && names->count >= builder->nodes.count;
}

static netrel_status identify_json_nodes(nr_builder *builder, const nr_json_names *names)
{
    nr_records *nodes = &builder->nodes;
    bool keyed = json_ends_are_among(builder, &names->keys);
    bool named = ((names->from_networkx || names->quoted_ends) &&
                  json_ends_are_among(builder, &nodes->labels)) ||
                 !json_ends_are_numbers(builder);
    NR_TRY(nr_text_check_pool(builder->text));
    for (int32_t i = 0; i < nodes->count; i++) {
        int32_t label = nodes->records[i].label;
        nr_span id = keyed       ? nr_span_at(&names->keys, i)
                     : !named    ? NR_WHOLE(i)
                     : label < 0 ? nr_span_of("")
                                 : nr_span_at(&nodes->labels, label);
        nr_entry entry = {nodes, i, nr_record_place(builder, &nodes->records[i])};
        NR_TRY(nr_builder_set_id(builder, entry, id));
    }
    nr_text_warn(builder->text, NULL, "the nodes have no id, so each is known by its %s",
                 keyed   ? "key"
                 : named ? "name"
                         : "position from 0");
    return NETREL_OK;
}

/* Older D3 and networkx give positions even where nodes have ids. Then no end is an id. */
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

/* Points each end at the node with that value, or with no values at that position. */
static netrel_status redirect_json_ends(nr_builder *builder, const nr_strings *values)
{
    nr_records *nodes = &builder->nodes;
    for (int32_t i = 0; i < builder->links.count; i++)
        for (int end = 0; end < 2; end++) {
            int32_t *id = &builder->links.records[i].ends[end];
            nr_span name = nr_span_at(&nodes->ids, *id);
            *id = nodes
                      ->records[values ? nr_strings_find(values, name.at, name.length)
                                       : json_position(builder, *id)]
                      .id;
        }
    int32_t count = nodes->count; /* the ends were taken for ids, and must make no nodes */
    NR_TRY(nr_builder_declare_nodes(builder));
    for (int32_t i = count; i < nodes->count; i++)
        nodes->records[i].dropped = true;
    return NETREL_OK;
}

static bool json_ends_are_values(const nr_builder *builder, const nr_json_names *names)
{
    bool all_ids = true;
    for (int32_t i = 0; i < builder->nodes.count; i++)
        if (builder->nodes.records[i].id < 0)
            return false;
    if (names->values.count < builder->nodes.count)
        return false;
    for (int32_t i = 0; i < 2 * builder->links.count; i++) {
        int32_t id = builder->links.records[i / 2].ends[i % 2];
        nr_span name = id < 0 ? nr_span_of("") : nr_span_at(&builder->nodes.ids, id);
        if (id < 0 || nr_strings_find(&names->values, name.at, name.length) < 0)
            return false;
        all_ids &= nr_builder_node_of_id(builder, id) >= 0;
    }
    return names->from_networkx || !all_ids;
}

netrel_status nr_json_match_ends(nr_builder *builder, const nr_json_names *names)
{
    if (builder->nodes.count > 0 && builder->node_of_id.count == 0)
        return identify_json_nodes(builder, names);
    if (json_ends_are_values(builder, names))
        return redirect_json_ends(builder, &names->values);
    if (!json_ends_are_positions(builder))
        return NETREL_OK;
    nr_text_warn(builder->text, NULL,
                 "no end of a link is a node's id, so each is read as a position from 0");
    return redirect_json_ends(builder, NULL);
}
