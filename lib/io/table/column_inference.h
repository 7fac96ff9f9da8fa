/* What the columns of an edge list without a header mean, inferred from its comments and rows. */
#ifndef NR_IO_TABLE_COLUMN_INFERENCE_H
#define NR_IO_TABLE_COLUMN_INFERENCE_H

#include "io/text/rows.h"

typedef struct nr_edge_list_shape {
    const char *top, *body; /* the first row, and the first that is a link */
    int32_t width;
    bool indexed;      /* a link's id comes before its ends */
    bool dictionaries; /* the third cell is a Python dictionary */
    bool has_p;        /* the cell after the ends is a probability */
    bool directed, bipartite, konect;
    int64_t links;             /* declared, or -1 */
    int64_t first_node, nodes; /* a declared range of nodes, or 0 of them */
} nr_edge_list_shape;

/* Starts afresh, with what the comments of SNAP and KONECT declare. */
void nr_read_declarations(const nr_text *text, nr_edge_list_shape *shape);

/* Gives the rows the delimiter that parts the first of them best. */
void nr_infer_delimiter(nr_rows *rows);

/* Fills in the rest, and sets the delimiter. It warns of its assumptions, and refuses what is
 * unclear. */
netrel_status nr_infer_columns(nr_rows *rows, nr_edge_list_shape *shape);

#endif
