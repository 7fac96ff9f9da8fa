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

netrel_status nr_member_table_resolve(const nr_member_table *table, int32_t kind, int32_t column,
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

netrel_status nr_member_table_find(const nr_member_table *table, int32_t kind, int32_t *component)
{
    NR_TRY(nr_member_table_resolve(table, kind, table->member_columns[kind == NETREL_NODES],
                                   component));
    *component += *component < 0 ? 0 : nr_first_component(table->lookups->graph, kind);
    return NETREL_OK;
}
