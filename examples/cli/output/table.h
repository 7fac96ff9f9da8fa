/* Tables and notes on standard output, for people or as CSV. Cells are added row by row. Numbers
 * show the digits that their error supports, or with --csv all. */
#ifndef CLI_OUTPUT_TABLE_H
#define CLI_OUTPUT_TABLE_H

#include "app/app.h"

typedef struct table {
    cli *app;
    int32_t columns;
    struct table_cell *first, *last;
} table;

/* `headers` is a list such as "kind,name,birnbaum". */
table table_new(cli *app, const char *headers);
void table_text(table *rows, const char *text);
void table_integer(table *rows, int64_t value);
void table_real(table *rows, double value, double std_error); /* an error of 0: exact */
void table_chance(table *rows, double chance, double complement, double std_error);
void table_print(const table *rows);

/* One name, for output that streams: as a CSV field, or for a terminal. */
void cli_put_csv_text(const char *text);
void cli_put_text(const char *text);

/* A number with the digits that its standard error supports; at most 12. */
const char *cli_number(cli *app, double value, double std_error);

/* The same for a probability, which never shows as 1 while its complement is above 0. */
const char *cli_chance(cli *app, double chance, double complement, double std_error);

/* A line for people, left out with --json and --csv. */
CLI_PRINTF(2, 3) void cli_note(cli *app, const char *format, ...);

#endif
