/* A table whose rows each name a link or a node of a graph as a member of something, such as a
 * scenario. The key column names that. */
#ifndef NR_IO_MEMBER_TABLE_H
#define NR_IO_MEMBER_TABLE_H

#include "io/name_lookup.h"
#include "io/table/table.h"

typedef struct nr_member_table {
    nr_rows rows;
    nr_header header; /* its `id` is the key column */
    int marks;
    int32_t member_columns[2]; /* of links and of nodes, or -1 */
    nr_name_lookup lookups[2];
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

/* The index of the link or node that a cell of the row names, or -1 if it is blank. */
netrel_status nr_member_table_resolve(const nr_member_table *table, int32_t kind, int32_t column,
                                      int32_t *index);

/* The component number of the row's link or node, or -1 if its cell is blank. */
netrel_status nr_member_table_find(const nr_member_table *table, int32_t kind, int32_t *component);

#endif
