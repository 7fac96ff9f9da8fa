/* The public calls that add a second table, matched to a graph's links or nodes by its keys. */
#include "io/table/table.h"

#include "core/sort.h"
#include "io/backup.h"
#include "io/builder/conventions.h"
#include "io/name_lookup.h"

#include <netrel/io.h>

#include <inttypes.h>
#include <math.h>

typedef struct table_join {
    nr_builder builder;
    nr_records *list;
    netrel_graph *graph;
    nr_name_lookup links, nodes;
    int32_t *row_of; /* for each link or node, its record, or -1 */
} table_join;

static netrel_status resolve_key(const table_join *join, const nr_name_lookup *lookup,
                                 const char *key, int32_t row, int32_t *index)
{
    return nr_name_lookup_resolve(
        lookup, key, nr_record_place(&join->builder, &join->list->records[row]), index);
}

static bool rows_agree(const nr_records *list, int32_t a, int32_t b)
{
    for (const nr_column *column = list->columns;
         column && column < list->columns + list->keys.count; column++)
        for (size_t part = 0; part <= nr_column_is_p_or_q(column); part++) {
            double first = nr_column_value(column, a, part),
                   second = nr_column_value(column, b, part);
            if (first != second && !(isnan(first) && isnan(second)))
                return false;
        }
    return true;
}

static netrel_status assign_row(table_join *join, int32_t row, int32_t target)
{
    const nr_records *list = join->list;
    if (join->row_of[target] >= 0 && !rows_agree(list, join->row_of[target], row))
        return nr_malformed(join->builder.text,
                            nr_record_place(&join->builder, &list->records[row]),
                            "an earlier row gave %s %s other values", nr_kind_word(list->kind),
                            netrel_graph_name(join->graph, list->kind, target));
    join->row_of[target] = row;
    return NETREL_OK;
}

static netrel_status match_rows_by_id(table_join *join, const nr_name_lookup *lookup)
{
    const nr_records *list = join->list;
    for (int32_t row = 0; row < list->count; row++) {
        int32_t target = 0, id = list->records[row].id;
        NR_TRY(
            resolve_key(join, lookup, id < 0 ? "" : nr_strings_at(&list->ids, id), row, &target));
        NR_TRY(assign_row(join, row, target));
    }
    return NETREL_OK;
}

/* Two-way links match either order of their ends; the top bit sets one-way links apart. */
static uint64_t link_match_key(int32_t from, int32_t to, bool one_way)
{
    return one_way ? UINT64_C(1) << 63 | (uint64_t)from << 32 | (uint64_t)to
                   : nr_ends_key(from, to);
}

static int32_t first_with_key(const nr_keyed *sorted, int32_t count, uint64_t key)
{
    int32_t low = 0;
    while (low < count) {
        int32_t middle = low + (count - low) / 2;
        if (sorted[middle].key < key)
            low = middle + 1;
        else
            count = middle;
    }
    return low;
}

static netrel_status find_row_links(const table_join *join, const nr_keyed *links, int32_t row,
                                    uint64_t *key)
{
    const nr_record *record = &join->list->records[row];
    const char *names[2];
    int32_t ends[2], count = join->graph->links.count;
    for (int end = 0; end < 2; end++) {
        names[end] = nr_strings_at(&join->builder.nodes.ids, record->ends[end]);
        NR_TRY(resolve_key(join, &join->nodes, names[end], row, &ends[end]));
    }
    for (int attempt = 0; attempt < 3; attempt++) { /* one-way along, two-way, one-way against */
        *key = link_match_key(ends[attempt == 2], ends[attempt != 2], attempt != 1);
        int32_t first = first_with_key(links, count, *key);
        if (first < count && links[first].key == *key)
            return NETREL_OK;
    }
    nr_text_error(join->builder.text, nr_record_place(&join->builder, record),
                  "no link joins \"%s\" and \"%s\"", names[0], names[1]);
    return NETREL_ERROR_NOT_FOUND;
}

static int32_t link_with_row_id(const table_join *join, int32_t row)
{
    int32_t id = join->list->records[row].id;
    return id < 0 ? -1 : nr_name_lookup_find(&join->links, nr_strings_at(&join->list->ids, id));
}

/* The link that a row's id names, if that link has the row's ends; else -1. */
static int32_t link_named_by_row(const table_join *join, nr_keyed row)
{
    const netrel_graph *graph = join->graph;
    int32_t link = link_with_row_id(join, row.index);
    return link >= 0 && link_match_key(graph->from[link], graph->to[link], graph->one_way[link]) ==
                            row.key
               ? link
               : -1;
}

/* Parallel links take the rows that name their ids, or one row each in order, or one for all. */
static netrel_status match_parallel_links(table_join *join, const nr_keyed *rows, int32_t row_count,
                                          const nr_keyed *links, int32_t link_count,
                                          int32_t *shared)
{
    bool named = true, alike = true;
    for (int32_t i = 0; i < row_count; i++) {
        named &= link_named_by_row(join, rows[i]) >= 0;
        alike &= rows_agree(join->list, rows[0].index, rows[i].index);
    }
    if (!named && !alike && row_count != link_count)
        return nr_malformed(
            join->builder.text,
            nr_record_place(&join->builder, &join->list->records[rows[row_count - 1].index]),
            "%" PRId32 " rows with different values have these ends, but the links "
            "between them number %" PRId32,
            row_count, link_count);
    for (int32_t i = 0; i < (named ? row_count : link_count); i++)
        NR_TRY(assign_row(join, rows[NR_MIN(i, row_count - 1)].index,
                          named ? link_named_by_row(join, rows[i]) : links[i].index));
    *shared += !named && link_count > 1 && (row_count != link_count || !alike);
    return NETREL_OK;
}

static netrel_status match_sorted_rows(table_join *join, const nr_keyed *rows,
                                       const nr_keyed *links)
{
    int32_t row_count = join->list->count, link_count = join->graph->links.count, shared = 0;
    for (int32_t row = 0, next; row < row_count; row = next) {
        int32_t first = first_with_key(links, link_count, rows[row].key);
        int32_t last = first_with_key(links, link_count, rows[row].key + 1);
        next = first_with_key(rows, row_count, rows[row].key + 1);
        NR_TRY(match_parallel_links(join, rows + row, next - row, links + first, last - first,
                                    &shared));
    }
    nr_text_warn_count(join->builder.text, NULL,
                       "groups of parallel links that share a row, or take theirs in order",
                       shared);
    return NETREL_OK;
}

static void warn_of_contrary_id(const table_join *join, const nr_keyed *rows)
{
    for (int32_t i = 0; i < join->list->count; i++)
        if (link_with_row_id(join, i) >= 0 && link_named_by_row(join, rows[i]) < 0) {
            nr_text_warn(
                join->builder.text, nr_record_place(&join->builder, &join->list->records[i]),
                "the row's id names a link with other ends; rows are matched by their ends");
            return;
        }
}

static netrel_status match_rows_by_ends(table_join *join)
{
    const nr_text *text = join->builder.text;
    const netrel_graph *graph = join->graph;
    nr_keyed *links = NR_RAW(text->pool, nr_keyed, graph->links.count);
    nr_keyed *rows = NR_RAW(text->pool, nr_keyed, join->list->count);
    NR_TRY(nr_text_check_pool(text));
    for (int32_t i = 0; i < graph->links.count; i++)
        links[i] = (nr_keyed){link_match_key(graph->from[i], graph->to[i], graph->one_way[i]), i};
    NR_TRY(nr_sort_keyed(text->context, text->pool, links, graph->links.count));
    for (int32_t i = 0; i < join->list->count; i++) {
        rows[i].index = i;
        NR_TRY(find_row_links(join, links, i, &rows[i].key));
    }
    warn_of_contrary_id(join, rows);
    NR_TRY(nr_sort_keyed(text->context, text->pool, rows, join->list->count));
    return match_sorted_rows(join, rows, links);
}

static netrel_status apply_matched_rows(table_join *join)
{
    const nr_text *text = join->builder.text;
    int32_t kind = join->list->kind, unmatched = 0;
    const nr_part *part = nr_graph_part(join->graph, kind);
    nr_part saved;
    NR_TRY(nr_values_save(text->context, text->pool, part, &saved));
    for (int32_t i = 0; i < part->count; i++)
        unmatched += join->row_of[i] < 0;
    const char *length_unit = join->graph->length_unit;
    netrel_status status = nr_builder_apply(&join->builder, join->list, join->row_of, join->graph);
    if (status != NETREL_OK) {
        nr_values_restore(join->graph, kind, &saved);
        join->graph->length_unit = length_unit;
    } else if (unmatched > 0) {
        nr_text_warn(text, NULL, "%ss that have no row and stay as they were: %" PRId32,
                     nr_kind_word(kind), unmatched);
    }
    return status;
}

static netrel_status read_keyed_rows(nr_builder *builder, nr_records *list, nr_header *header)
{
    nr_rows rows;
    NR_TRY(nr_rows_open(builder->text, NR_TABLE_COMMENTS, &rows));
    NR_TRY(nr_header_find(&rows, list->kind, header));
    if (!header->place)
        return nr_header_explain(
            builder->text,
            nr_malformed(builder->text, NULL,
                         "the table needs a header that names its key, such as %s",
                         list->kind == NETREL_LINKS ? "\"id,p\" or \"from,to,p\"" : "\"node,p\""));
    NR_TRY(nr_table_read(builder, &rows, header, list->kind));
    NR_TRY(nr_builder_check_probabilities(builder, list));
    nr_builder_warn_of_conventions(builder, list);
    for (int32_t i = 0; i < list->keys.count; i++)
        if (list->columns[i].values || list->columns[i].texts > 0)
            return NETREL_OK;
    return nr_malformed(builder->text, header->place, "the table has no column of values");
}

static netrel_status join_table_text(nr_text *text, netrel_graph *graph, int32_t kind)
{
    table_join join = {.builder = nr_builder_make(text), .graph = graph};
    join.list = kind == NETREL_LINKS ? &join.builder.links : &join.builder.nodes;
    nr_header header;
    NR_TRY(read_keyed_rows(&join.builder, join.list, &header));
    int32_t count = nr_graph_part(graph, kind)->count;
    join.row_of = NR_RAW(text->pool, int32_t, count);
    NR_TRY(nr_name_lookup_init(text, graph, NETREL_LINKS, &join.links));
    NR_TRY(nr_name_lookup_init(text, graph, NETREL_NODES, &join.nodes));
    for (int32_t i = 0; i < count; i++)
        join.row_of[i] = -1;
    NR_TRY(header.ends[0] >= 0
               ? match_rows_by_ends(&join)
               : match_rows_by_id(&join, kind == NETREL_LINKS ? &join.links : &join.nodes));
    return apply_matched_rows(&join);
}

static netrel_status load_table(netrel_context *context, netrel_graph *graph, int32_t kind,
                                const char *name, const char *path, const void *data, uint64_t size)
{
    NR_TRY(nr_check_kind(context, kind));
    if (kind == NETREL_GROUPS)
        return nr_fail(context, NETREL_ERROR_ARGUMENT,
                       "the values of groups are read together with their members");
    nr_begin(context);
    nr_pool pool = nr_pool_make(context);
    nr_text text = {.context = context, .pool = &pool, .name = name ? name : "input"};
    netrel_status status = nr_text_load(&text, path, data, size);
    if (status == NETREL_OK)
        status = join_table_text(&text, graph, kind);
    nr_pool_release(&pool);
    return status;
}

netrel_status netrel_graph_read_table(netrel_context *context, netrel_graph *graph, int32_t kind,
                                      const char *path)
{
    NR_NEED(context, graph && path);
    return load_table(context, graph, kind, path, path, NULL, 0);
}

netrel_status netrel_graph_parse_table(netrel_context *context, netrel_graph *graph, int32_t kind,
                                       const char *name, const void *data, uint64_t size)
{
    NR_NEED(context, graph && (data || size == 0));
    return load_table(context, graph, kind, name, NULL, data, size);
}
