/* Tables with a header: where it is, what parts the cells, and the rows below it. */
#ifndef NR_IO_TABLE_TABLE_H
#define NR_IO_TABLE_TABLE_H

#include "io/builder/builder.h"
#include "io/table/column_inference.h"

#define NR_TABLE_COMMENTS "#%"

/* The delimiters that a table may have, in the order that they are tried. */
#define NR_TABLE_DELIMITERS "\t;,| "

/* In a table of both nodes and links, the column that says which a row is. */
#define NR_TABLE_ELEMENT "element"

typedef struct nr_header {
    const char *place, *body; /* NULL if there is no header */
    char delimiter;
    nr_span *headings;
    int32_t count;
    int32_t ends[2], id; /* columns, or -1 */
} nr_header;

/* Looks for a row that names the ends of links; or, given a kind as `keyed`, their ids. */
netrel_status nr_header_find(nr_rows *rows, int32_t keyed, nr_header *header);

/* Gives the status of reading a text in which no header was found. If that failed, and the first
 * row is past the limit on cells, the limit is named as the cause. */
netrel_status nr_header_explain(const nr_text *text, netrel_status status);

/* Checks the header, and goes to the rows below it. nr_table_next then reads each that holds data,
 * and checks its width. */
netrel_status nr_table_start(nr_rows *rows, const nr_header *header);
netrel_status nr_table_next(nr_rows *rows, const nr_header *header);

#define NR_EACH_TABLE_ROW(rows, header) NR_EACH(nr_table_next(rows, header), (rows)->count > 0)

/* A cell of the row in hand; empty for the index -1, or one past the row's end. */
nr_span nr_table_cell(const nr_rows *rows, int32_t index);

/* Adds each row as a record of this kind. */
netrel_status nr_table_read(nr_builder *builder, nr_rows *rows, const nr_header *header,
                            int32_t kind);

/* Reads links from rows with no header, given what their comments declare. */
netrel_status nr_edge_list_read(nr_builder *builder, nr_rows *rows, nr_edge_list_shape shape);

/* Sets the builder's decimal marks from the rows at `body`, in the columns that `numeric` marks. */
netrel_status nr_table_find_marks(nr_builder *builder, nr_rows *rows, const char *body,
                                  const bool *numeric, int32_t count);

/* Whether all ids are whole numbers and some have a point or an exponent, as in 1.0 or 1E+00. */
bool nr_ids_are_whole_reals(const nr_strings *ids);

/* Writes such ids plainly, unless rows declare the nodes. */
netrel_status nr_table_respell_ids(nr_builder *builder);

/* Warns of two nodes whose ids look alike. */
netrel_status nr_table_check_spelling(const nr_builder *builder);

/* Whether a spreadsheet would take this text for a formula, or drop its first apostrophe. */
bool nr_cell_needs_escape(nr_span cell);

#endif
