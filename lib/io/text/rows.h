/* Text as rows of cells: for tables, and for every format that goes by lines. */
#ifndef NR_IO_TEXT_ROWS_H
#define NR_IO_TEXT_ROWS_H

#include "io/text/text.h"

enum { NR_MAX_CELLS = 4096 };

typedef struct nr_rows {
    const nr_text *text;
    const char *at;       /* where the next row starts */
    char delimiter;       /* ' ' stands for any run of white space */
    const char *comments; /* marks that start a comment line */
    char end_comment;     /* with white space as delimiter, this ends a line early; or 0 */
    bool brackets;        /* a cell that opens with ( or { runs to its closing bracket */
    bool single_quotes;   /* a cell may also stand in single quotes */
    const char *place;    /* of the row in hand */
    nr_span *cells;       /* trimmed and unquoted; valid until the next row */
    int32_t count;        /* 0 at the end of the text */
    char *unquoted;
    size_t unquoted_length;
    uint32_t rows_read;
} nr_rows;

/* Starts at the top, with cells parted by white space. */
netrel_status nr_rows_open(const nr_text *text, const char *comments, nr_rows *rows);

/* Reads the next row that is neither a comment nor all blank. */
netrel_status nr_rows_next(nr_rows *rows);

/* Loops over the rows from where `at` stands. */
#define NR_EACH_ROW(rows) NR_EACH(nr_rows_next(rows), (rows)->count > 0)

/* Goes to `at` and reads the row there. */
netrel_status nr_rows_seek(nr_rows *rows, const char *at);

/* An error unless the row has this many cells; `shape` says what they are. */
netrel_status nr_rows_need(const nr_rows *rows, int32_t count, const char *shape);

/* Reads a cell that must be a whole number. */
netrel_status nr_rows_whole(const nr_rows *rows, int32_t cell, const char *what, int64_t *value);

/* Whether the row in hand is the last and has no line end. */
bool nr_rows_unfinished(const nr_rows *rows);

#endif
