#include "io/member_table.h"

#include "io/builder/headings.h"
#include "io/text/numeral.h"

#include <math.h>

int32_t nr_member_table_column(const nr_member_table *table, const char *headings)
{
    return nr_heading_find(table->header.headings, table->header.count, headings);
}

netrel_status nr_member_table_open(nr_text *text, const netrel_graph *graph, const char *example,
                                   nr_member_table *table)
{
    NR_TRY(nr_rows_open(text, NR_TABLE_COMMENTS, &table->rows));
    NR_TRY(nr_header_find(&table->rows, 0, &table->header));
    if (!table->header.place)
        return nr_malformed(text, NULL, "the table needs a header, such as \"%s\"", example);
    table->rows.delimiter = table->header.delimiter;
    table->member_columns[0] =
        nr_member_table_column(table, "link|linkid|linkname|edge|edgeid|pipe|line|branch");
    table->member_columns[1] =
        nr_member_table_column(table, "node|nodeid|nodename|vertex|junction|bus");
    if (!nr_heading_find_ends(table->header.headings, table->header.count, table->header.ends))
        table->header.ends[0] = table->header.ends[1] = -1;
    nr_model shape = {graph->nodes.count, graph->links.count, graph->from, .to = graph->to};
    NR_TRY(nr_adjacency_build(text->context, text->pool, &shape, &table->adjacency));
    NR_TRY(nr_name_lookup_init(text, graph, NETREL_LINKS, &table->lookups[0]));
    return nr_name_lookup_init(text, graph, NETREL_NODES, &table->lookups[1]);
}

netrel_status nr_member_table_start(nr_member_table *table, const int32_t *numeric, int32_t count)
{
    const nr_text *text = table->rows.text;
    nr_builder marked = {0};
    bool *is_numeric = NR_NEW(text->pool, bool, table->header.count);
    NR_TRY(nr_text_check_pool(text));
    for (int32_t i = 0; i < count; i++)
        if (numeric[i] >= 0)
            is_numeric[numeric[i]] = true;
    NR_TRY(nr_table_find_marks(&marked, &table->rows, table->header.body, is_numeric,
                               table->header.count));
    table->marks = marked.marks;
    return nr_table_start(&table->rows, &table->header);
}

netrel_status nr_member_table_number(const nr_member_table *table, int32_t column, double *value)
{
    nr_span cell = nr_table_cell(&table->rows, column);
    *value = NAN;
    if (cell.length == 0)
        return NETREL_OK;
    nr_span heading = table->header.headings[column];
    bool percent = nr_heading_without_percent(heading).length < heading.length;
    nr_numeral_kind kind = nr_numeral_read(cell, table->marks, percent, value);
    *value = kind == NR_NUMERAL_NUMBER ? *value : NAN;
    if (kind == NR_NUMERAL_NUMBER || kind == NR_NUMERAL_MISSING)
        return NETREL_OK;
    return nr_malformed(table->rows.text, table->rows.place,
                        "\"%s\" under \"%s\" is not plainly a number", NR_SHOW(cell),
                        NR_SHOW(heading));
}

/* The index of the link or node that a cell of the row names, or -1 if it is blank. */
static netrel_status resolve_member_cell(const nr_member_table *table, int32_t kind, int32_t column,
                                         int32_t *index)
{
    const nr_name_lookup *lookup = &table->lookups[kind == NETREL_NODES];
    nr_span cell = nr_table_cell(&table->rows, column);
    char key[NR_MAX_NAME + 2];
    *index = -1;
    if (cell.length == 0)
        return NETREL_OK;
    size_t length = NR_MIN(cell.length, sizeof key - 1);
    memcpy(key, cell.at, length);
    key[length] = '\0';
    return nr_name_lookup_resolve(lookup, key, table->rows.place, index);
}

static netrel_status add_row_member(nr_member_table *table, int32_t component)
{
    return nr_index_list_set(table->rows.text, &table->members, table->members.count, component);
}

/* Every link between the two nodes is a member, whichever way it leads. */
static netrel_status add_links_by_ends(nr_member_table *table)
{
    const nr_rows *rows = &table->rows;
    const netrel_graph *graph = table->lookups->graph;
    int32_t ends[2];
    for (int end = 0; end < 2; end++)
        NR_TRY(resolve_member_cell(table, NETREL_NODES, table->header.ends[end], &ends[end]));
    if (ends[0] < 0 && ends[1] < 0)
        return NETREL_OK;
    if (ends[0] < 0 || ends[1] < 0)
        return nr_malformed(rows->text, rows->place, "the row has only one end of its link");
    for (int32_t i = table->adjacency.start[ends[0]]; i < table->adjacency.start[ends[0] + 1]; i++)
        if (table->adjacency.arcs[i].node == ends[1])
            NR_TRY(add_row_member(table, table->adjacency.arcs[i].link));
    if (table->members.count > 0)
        return NETREL_OK;
    nr_text_error(rows->text, rows->place, "no link joins \"%s\" and \"%s\"",
                  netrel_graph_name(graph, NETREL_NODES, ends[0]),
                  netrel_graph_name(graph, NETREL_NODES, ends[1]));
    return NETREL_ERROR_NOT_FOUND;
}

netrel_status nr_member_table_find(nr_member_table *table)
{
    int32_t link = -1, node = -1;
    table->members.count = 0;
    NR_TRY(resolve_member_cell(table, NETREL_LINKS, table->member_columns[0], &link));
    NR_TRY(link >= 0 ? add_row_member(table, link) : add_links_by_ends(table));
    NR_TRY(resolve_member_cell(table, NETREL_NODES, table->member_columns[1], &node));
    return node < 0 ? NETREL_OK : add_row_member(table, table->lookups->graph->links.count + node);
}

bool nr_member_table_is_key(const nr_member_table *table, int32_t column)
{
    const nr_header *header = &table->header;
    return column == header->id || column == header->ends[0] || column == header->ends[1] ||
           column == table->member_columns[0] || column == table->member_columns[1];
}
