/* Records, their ids and the ends of links. */
#include "io/builder/builder.h"

#include "core/sort.h"

#include <inttypes.h>

enum { RECORDS_BETWEEN_POLLS = 1 << 13, BYTES_A_NODE = 100 };
enum { IMPLIED_IN_ANY_FILE = 1000000, IMPLIED_BY_A_BYTE = 16 };

nr_builder nr_builder_make(nr_text *text)
{
    return (nr_builder){.text = text, .links.kind = NETREL_LINKS, .nodes.kind = NETREL_NODES};
}

static netrel_status refuse_record_count(const nr_text *text, const char *place, int32_t kind)
{
    return nr_past_limit(text, place, "more than the limit of %d %ss", NR_MAX_SIZE,
                         nr_kind_word(kind));
}

netrel_status nr_builder_add(nr_builder *builder, nr_records *list, const char *place,
                             nr_entry *entry)
{
    const nr_text *text = builder->text;
    int32_t offset = (int32_t)(place - text->start);
    if (list->count == NR_MAX_SIZE)
        return refuse_record_count(text, place, list->kind);
    if ((list->count + 1) % RECORDS_BETWEEN_POLLS == 0)
        NR_TRY(nr_text_poll(text, place));
    nr_record *records = nr_grow(text->pool, list->records, &list->capacity,
                                 (size_t)list->count + 1, sizeof *records);
    if (!records)
        return nr_out_of_memory(text->context);
    list->records = records;
    records[list->count] = (nr_record){.place = offset, .id = -1, .label = -1, .ends = {-1, -1}};
    *entry = (nr_entry){list, list->count++, place};
    return NETREL_OK;
}

static int32_t mapped_index(const nr_index_list *map, int64_t key)
{
    return key >= 0 && (size_t)key < map->count ? map->items[key] : -1;
}

netrel_status nr_index_list_set(const nr_text *text, nr_index_list *list, size_t position,
                                int32_t index)
{
    int32_t *items = position < list->capacity ? list->items
                                               : nr_grow(text->pool, list->items, &list->capacity,
                                                         position + 1, sizeof *items);
    if (!items)
        return nr_out_of_memory(text->context);
    list->items = items;
    while (list->count <= position)
        items[list->count++] = -1;
    items[position] = index;
    return NETREL_OK;
}

/* An id's number, if a table indexed by it would be smaller than the text; else -1. */
static int64_t small_id_number(const nr_text *text, nr_span id)
{
    int64_t number = -1;
    bool plain = nr_span_whole(id, &number) && (id.length == 1 || *id.at != '0');
    return plain && number < (text->end - text->start) / 8 ? number : -1;
}

static netrel_status register_id(nr_builder *builder, nr_records *list, const char *place,
                                 nr_span id, int32_t *index)
{
    const nr_text *text = builder->text;
    if (id.length == 0)
        return nr_malformed(text, place, "the id of a %s is empty", nr_kind_word(list->kind));
    if (id.length > NR_MAX_NAME)
        return nr_past_limit(text, place, "an id is longer than the limit of %d bytes",
                             NR_MAX_NAME);
    bool of_node = list->kind == NETREL_NODES;
    int64_t number = of_node ? small_id_number(text, id) : -1;
    *index = mapped_index(&builder->id_of_number, number);
    if (*index >= 0)
        return NETREL_OK;
    *index =
        (of_node ? nr_strings_intern : nr_strings_add)(text->pool, &list->ids, id.at, id.length);
    if (*index < 0)
        return nr_out_of_memory(text->context);
    return number < 0 ? NETREL_OK
                      : nr_index_list_set(text, &builder->id_of_number, (size_t)number, *index);
}

int32_t nr_builder_node_of_id(const nr_builder *builder, int32_t id)
{
    return mapped_index(&builder->node_of_id, id);
}

int32_t nr_builder_find_node(const nr_builder *builder, nr_span id)
{
    int32_t index = mapped_index(&builder->id_of_number, small_id_number(builder->text, id));
    if (index < 0)
        index = nr_strings_find(&builder->nodes.ids, id.at, id.length);
    return nr_builder_node_of_id(builder, index);
}

netrel_status nr_builder_set_id(nr_builder *builder, nr_entry entry, nr_span id)
{
    int32_t *index = &entry.list->records[entry.record].id;
    NR_TRY(register_id(builder, entry.list, entry.place, id, index));
    if (entry.list->kind == NETREL_LINKS)
        return NETREL_OK;
    if (nr_builder_node_of_id(builder, *index) >= 0)
        return nr_malformed(builder->text, entry.place, "a second node has the id \"%s\"",
                            NR_SHOW(id));
    return nr_index_list_set(builder->text, &builder->node_of_id, (size_t)*index, entry.record);
}

netrel_status nr_builder_set_end(nr_builder *builder, nr_entry entry, int end, nr_span id)
{
    int32_t *index = &entry.list->records[entry.record].ends[end];
    if (*index >= 0)
        return nr_malformed(builder->text, entry.place, "a link has a second %s, \"%s\"",
                            end ? "target" : "source", NR_SHOW(id));
    return register_id(builder, &builder->nodes, entry.place, id, index);
}

netrel_status nr_builder_add_node(nr_builder *builder, const char *place, nr_span id,
                                  nr_entry *entry)
{
    NR_TRY(nr_builder_add(builder, &builder->nodes, place, entry));
    return nr_builder_set_id(builder, *entry, id);
}

netrel_status nr_builder_add_link(nr_builder *builder, const char *place, nr_span from, nr_span to,
                                  nr_entry *entry)
{
    NR_TRY(nr_builder_add(builder, &builder->links, place, entry));
    NR_TRY(nr_builder_set_end(builder, *entry, 0, from));
    return nr_builder_set_end(builder, *entry, 1, to);
}

netrel_status nr_builder_node(nr_builder *builder, const char *place, nr_span id, nr_entry *entry)
{
    *entry = (nr_entry){&builder->nodes, nr_builder_find_node(builder, id), place};
    return entry->record >= 0 ? NETREL_OK : nr_builder_add_node(builder, place, id, entry);
}

netrel_status nr_builder_imply(nr_builder *builder, const char *place, double count)
{
    const nr_text *text = builder->text;
    double limit = IMPLIED_IN_ANY_FILE + IMPLIED_BY_A_BYTE * (double)(text->end - text->start);
    builder->implied += count;
    if (builder->implied <= limit)
        return NETREL_OK;
    return nr_past_limit(text, place,
                         "counts, defaults or groups imply more than the limit of %.0f nodes, "
                         "links and values for a file of this size",
                         limit);
}

netrel_status nr_builder_number_nodes(nr_builder *builder, const char *place, int64_t first,
                                      int64_t count)
{
    if (count > NR_MAX_SIZE)
        return refuse_record_count(builder->text, place, NETREL_NODES);
    /* A few bytes of text can ask for any number of nodes. */
    netrel_context *context = builder->text->context;
    if (nr_check_memory(context, "this number of nodes", (double)count * BYTES_A_NODE) != NETREL_OK)
        return nr_past_limit(builder->text, place, "%s", context->error);
    NR_TRY(nr_builder_imply(builder, place, (double)count));
    for (int64_t number = first; number < first + count; number++) {
        nr_entry entry;
        NR_TRY(nr_builder_node(builder, place, NR_WHOLE(number), &entry));
    }
    return NETREL_OK;
}

netrel_status nr_builder_declare_nodes(nr_builder *builder)
{
    const nr_text *text = builder->text;
    const nr_strings *ids = &builder->nodes.ids;
    nr_keyed *order = NR_RAW(text->pool, nr_keyed, ids->count);
    NR_TRY(nr_text_check_pool(text));
    int32_t count = 0;
    bool numbered = true;
    for (int32_t id = 0; id < ids->count; id++)
        if (nr_builder_node_of_id(builder, id) < 0) {
            int64_t number = 0;
            numbered = numbered && nr_span_whole(nr_span_at(ids, id), &number);
            order[count++] = (nr_keyed){(uint64_t)number, id};
        }
    if (numbered)
        NR_TRY(nr_sort_keyed(text->context, text->pool, order, count));
    for (int32_t i = 0; i < count; i++) {
        nr_entry node;
        NR_TRY(nr_builder_add(builder, &builder->nodes, text->end, &node));
        nr_last_record(node.list)->id = order[i].index;
        NR_TRY(nr_index_list_set(text, &builder->node_of_id, (size_t)order[i].index, node.record));
    }
    nr_drop(text->pool, order);
    return NETREL_OK;
}

bool *nr_builder_linked_nodes(const nr_builder *builder)
{
    bool *linked = NR_NEW(builder->text->pool, bool, builder->nodes.count);
    for (int32_t i = 0; linked && i < builder->links.count; i++)
        for (int end = 0; end < 2; end++) {
            int32_t node = nr_builder_node_of_id(builder, builder->links.records[i].ends[end]);
            if (node >= 0)
                linked[node] = true;
        }
    return linked;
}

netrel_status nr_builder_keep_linked_containers(nr_builder *builder)
{
    const bool *linked = nr_builder_linked_nodes(builder);
    NR_TRY(nr_text_check_pool(builder->text));
    int32_t dropped = 0;
    for (int32_t i = 0; i < builder->nodes.count; i++) {
        builder->nodes.records[i].dropped &= !linked[i];
        dropped += builder->nodes.records[i].dropped;
    }
    nr_text_warn(builder->text, NULL,
                 "nested graphs are flattened; group nodes with no link are left out: %" PRId32,
                 dropped);
    return NETREL_OK;
}
