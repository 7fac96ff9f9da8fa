/* A table whose rows each name a link or a node of a graph as a member of something, such as a
 * scenario. The key column names that. */
#ifndef NR_IO_MEMBER_TABLE_H
#define NR_IO_MEMBER_TABLE_H

#include "graph/adjacency.h"
#include "io/name_lookup.h"
#include "io/table/table.h"

typedef struct nr_member_table {
    nr_rows rows;
    nr_header header; /* its `id` is the key column, and its `ends` may be -1 */
    int marks;
    int32_t member_columns[2]; /* of links and of nodes, or -1 */
    nr_name_lookup lookups[2];
    nr_adjacency adjacency;
    nr_index_list members; /* of the row in hand, as component numbers */
} nr_member_table;

/* Finds the header, which has one of the text's `key_headings`. `example` is one, for messages. */
netrel_status nr_member_table_open(nr_text *text, const netrel_graph *graph, const char *example,
                                   nr_member_table *table);

/* The column with the first of these headings that is there, or -1. They are parted by |. */
int32_t nr_member_table_column(const nr_member_table *table, const char *headings);

/* Settles the decimal mark from these columns, of which any may be -1, and goes to the first row.
 */
netrel_status nr_member_table_start(nr_member_table *table, const int32_t *numeric, int32_t count);

/* The number in the row in hand; NaN for a blank cell, or the column -1. */
netrel_status nr_member_table_number(const nr_member_table *table, int32_t column, double *value);

/* Whether a column holds the key or names the member. */
bool nr_member_table_is_key(const nr_member_table *table, int32_t column);

/* Fills `members` with the row's link, or else every link between its ends; and its node. */
netrel_status nr_member_table_find(nr_member_table *table);

#endif
