/* The public calls that read groups from a table, or from an attribute of the links. Each group is
 * one record of a builder, which knows what the table's other columns mean. */
#include "io/member_table.h"

#include "core/number.h"
#include "io/builder/headings.h"

#include <netrel/io.h>

#include <math.h>

typedef struct group_reader {
    nr_text *text;
    netrel_graph *graph;
    nr_builder builder;
    nr_records *list;
    nr_strings names;
    nr_index_list groups, members;
    nr_member_table table;
    int32_t *columns; /* by heading: the builder's, or -1 */
} group_reader;

static netrel_status find_or_add_group(group_reader *reader, nr_span name, const char *place,
                                       nr_entry *entry)
{
    int32_t group = nr_strings_intern(reader->text->pool, &reader->names, name.at, name.length);
    NR_TRY(nr_text_check_pool(reader->text));
    *entry = (nr_entry){reader->list, group, place};
    return group < reader->list->count
               ? NETREL_OK
               : nr_builder_add(&reader->builder, reader->list, place, entry);
}

static netrel_status add_group_member(group_reader *reader, int32_t group, int32_t component)
{
    NR_TRY(nr_index_list_set(reader->text, &reader->groups, reader->groups.count, group));
    return nr_index_list_set(reader->text, &reader->members, reader->members.count, component);
}

/* A cell may also be a list as Python or JSON writes it. */
static netrel_status read_group_cell(group_reader *reader, const char *cell, int32_t link)
{
    static const char wrapping[] = " []{}'\"";
    for (const char *end; *cell; cell = end + (*end != '\0')) {
        end = cell + strcspn(cell, ";,|");
        nr_span name = nr_span_between(cell + strspn(cell, wrapping), end);
        while (name.length > 0 && strchr(wrapping, name.at[name.length - 1]))
            name.length--;
        if (name.length == 0 || nr_span_among(name, "-|--|?|na|n/a|#n/a|<na>|nan|null|none"))
            continue;
        nr_entry entry;
        NR_TRY(find_or_add_group(reader, name, reader->text->start, &entry));
        NR_TRY(add_group_member(reader, entry.record, link));
    }
    return NETREL_OK;
}

static netrel_status read_group_attribute(group_reader *reader, const char *attribute)
{
    const netrel_graph *graph = reader->graph;
    const nr_strings *texts = nr_graph_texts(graph, NETREL_LINKS, attribute);
    const double *numbers = nr_graph_attribute(graph, NETREL_LINKS, attribute);
    if (!texts && !numbers)
        return nr_refuse_attribute(reader->text->context, graph, NETREL_LINKS, attribute);
    for (int32_t link = 0; link < graph->links.count; link++)
        if (nr_text_at(texts, link))
            NR_TRY(read_group_cell(reader, nr_text_at(texts, link), link));
        else if (numbers && !isnan(numbers[link]))
            NR_TRY(read_group_cell(reader, NR_REAL(numbers[link]), link));
    if (reader->names.count == 0)
        nr_warn(reader->text->context, "the attribute \"%s\" names no group", attribute);
    return NETREL_OK;
}

static netrel_status put_group_value(group_reader *reader, nr_entry entry, int32_t index,
                                     nr_span cell)
{
    nr_column *column = &reader->list->columns[index];
    double before = nr_column_value(column, entry.record, 0);
    column->warned |= !isnan(before); /* a second value is an error here */
    NR_TRY(nr_builder_put(&reader->builder, entry, index, cell));
    if (isnan(before) || before == nr_column_value(column, entry.record, 0))
        return NETREL_OK;
    return nr_malformed(reader->text, entry.place, "an earlier row gave group %s another %s: %s",
                        nr_strings_at(&reader->names, entry.record), column->name, NR_REAL(before));
}

static netrel_status read_group_row(group_reader *reader)
{
    nr_member_table *table = &reader->table;
    nr_span name = nr_table_cell(&table->rows, table->header.id);
    if (name.length == 0)
        return nr_malformed(reader->text, table->rows.place, "the row names no group");
    nr_entry entry;
    NR_TRY(find_or_add_group(reader, name, table->rows.place, &entry));
    NR_TRY(nr_member_table_find(table));
    for (size_t i = 0; i < table->members.count; i++)
        NR_TRY(add_group_member(reader, entry.record, table->members.items[i]));
    for (int32_t i = 0; i < table->header.count; i++)
        if (reader->columns[i] >= 0 && nr_table_cell(&table->rows, i).length > 0)
            NR_TRY(
                put_group_value(reader, entry, reader->columns[i], nr_table_cell(&table->rows, i)));
    return NETREL_OK;
}

static netrel_status read_group_table(group_reader *reader)
{
    const nr_text *text = reader->text;
    const netrel_graph *graph = reader->graph;
    nr_member_table *table = &reader->table;
    const nr_header *header = &table->header;
    NR_TRY(nr_member_table_open(reader->text, graph, "group,link,q", table));
    int32_t *numeric = NR_RAW(text->pool, int32_t, header->count);
    reader->columns = NR_RAW(text->pool, int32_t, header->count);
    NR_TRY(nr_text_check_pool(text));
    for (int32_t i = 0; i < header->count; i++) {
        bool is_key = nr_member_table_is_key(table, i);
        reader->columns[i] = -1;
        numeric[i] = is_key ? -1 : i;
        if (!is_key)
            NR_TRY(nr_builder_column(&reader->builder, reader->list, header->headings[i],
                                     &reader->columns[i]));
    }
    NR_TRY(nr_member_table_start(table, numeric, header->count));
    reader->builder.marks = table->marks;
    NR_EACH_TABLE_ROW (&table->rows, header)
        NR_TRY(read_group_row(reader));
    if (reader->names.count == 0)
        return nr_malformed(text, header->place, "the table has no rows");
    return nr_builder_check_probabilities(&reader->builder, reader->list);
}

static netrel_status fill_groups(group_reader *reader)
{
    const nr_text *text = reader->text;
    int32_t count = reader->names.count, *records = NR_RAW(text->pool, int32_t, count);
    const char **names = NR_RAW(text->pool, const char *, count);
    NR_TRY(nr_text_check_pool(text));
    NR_TRY(netrel_graph_set_groups(text->context, reader->graph, count, reader->groups.items,
                                   reader->members.items, (int32_t)reader->members.count));
    for (int32_t group = 0; group < count; group++) {
        names[records[group] = group] = nr_strings_at(&reader->names, group);
        if (netrel_graph_count_members(reader->graph, group) == 0)
            return nr_malformed(
                text, nr_record_place(&reader->builder, &reader->list->records[group]),
                "group %s has no member; a row names one under \"link\" or \"node\", "
                "or \"from\" and \"to\"",
                names[group]);
    }
    NR_TRY(netrel_graph_set_names(text->context, reader->graph, NETREL_GROUPS, names, count));
    reader->list->kind = NETREL_GROUPS;
    return nr_builder_apply(&reader->builder, reader->list, records, reader->graph);
}

/* The old groups are set aside until the new ones are whole. */
static netrel_status replace_groups(group_reader *reader)
{
    netrel_graph *graph = reader->graph;
    nr_part old = graph->groups;
    nr_members old_members = graph->members;
    graph->groups = (nr_part){0};
    graph->members = (nr_members){0};
    netrel_status status = fill_groups(reader);
    if (status == NETREL_OK) {
        nr_groups_drop(&graph->pool, &old, old_members);
        return NETREL_OK;
    }
    nr_groups_drop(&graph->pool, &graph->groups, graph->members);
    graph->groups = old;
    graph->members = old_members;
    return status;
}

static netrel_status load_groups(netrel_context *context, netrel_graph *graph,
                                 const char *attribute, const char *name, const char *path,
                                 const void *data, uint64_t size)
{
    nr_begin(context);
    NR_SCRATCH_POOL pool = nr_pool_make(context);
    nr_text text = {.context = context,
                    .pool = &pool,
                    .name = name ? name : "input",
                    .key_headings = "group|groupid|groupname|srlg|srlgid"};
    text.start = text.end = "";
    if (path || data)
        NR_TRY(nr_text_load(&text, path, data, size));
    group_reader reader = {&text, graph, .builder = nr_builder_make(&text)};
    reader.list = &reader.builder.nodes; /* whose headings mean the same as those of groups */
    if (attribute)
        NR_TRY(read_group_attribute(&reader, attribute));
    if (path || data)
        NR_TRY(read_group_table(&reader));
    return replace_groups(&reader);
}

netrel_status netrel_graph_read_groups(netrel_context *context, netrel_graph *graph,
                                       const char *attribute, const char *path)
{
    NR_NEED(context, graph && (attribute || path));
    return load_groups(context, graph, attribute, path, path, NULL, 0);
}

netrel_status netrel_graph_parse_groups(netrel_context *context, netrel_graph *graph,
                                        const char *attribute, const char *name, const void *data,
                                        uint64_t size)
{
    NR_NEED(context, graph && (data || (attribute && size == 0)));
    return load_groups(context, graph, attribute, name, NULL, data, size);
}
