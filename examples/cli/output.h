/* Writing to standard output: JSON, and tables for people or as CSV. Names stay text in each. */
#ifndef CLI_OUTPUT_H
#define CLI_OUTPUT_H

#include "cli.h"

/* ---- JSON: json.c. Start from a zeroed writer. `key` is NULL in a list and at the top. */

typedef struct json_writer {
    int depth;
    bool filled;      /* the open object or list has a member */
    char closers[16]; /* by depth */
    bool on_lines[16];
} json_writer;

void json_object(json_writer *json, const char *key);
void json_list(json_writer *json, const char *key);
void json_end(json_writer *json);
void json_text(json_writer *json, const char *key, const char *text);
void json_real(json_writer *json, const char *key, double value); /* null if not finite */
void json_integer(json_writer *json, const char *key, int64_t value);
void json_bool(json_writer *json, const char *key, bool value);
void json_reals(json_writer *json, const char *key, const double *values, int32_t count);

/* ---- Tables: table.c. Cells are added row by row; with --csv, numbers keep all their digits. */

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
void table_print(const table *rows);

/* One name, for output that streams: as a CSV field, or for a terminal. */
void cli_put_csv_text(const char *text);
void cli_put_text(const char *text);

/* A number with the digits that its standard error supports; at most 12. */
const char *cli_number(cli *app, double value, double std_error);

/* A line for people, left out with --json and --csv. */
CLI_PRINTF(2, 3) void cli_note(cli *app, const char *format, ...);

/* ---- Estimates: estimate.c */

#define CLI_ESTIMATE ((netrel_estimate){.size = sizeof(netrel_estimate)})

/* Adds the keys of `reliability` to the open object. */
void json_estimate(json_writer *json, const netrel_estimate *estimate);

/* Such as "; time ran out", or nothing for a run that did all that was asked. */
const char *cli_stop_text(int32_t stop);

/* Such as "exact" or "estimated by turnip from 4096 samples, to 0.8%; met the error target". */
const char *cli_accuracy_text(cli *app, const netrel_estimate *estimate);

/* Notes the reliability, unreliability, interval and method, for people. */
void cli_note_estimate(cli *app, const netrel_estimate *estimate);

/* The whole output of `reliability`, in whichever form was asked for; `titles` name the levels. */
void cli_print_estimates(cli *app, const char *const *titles, const netrel_estimate *estimates,
                         int32_t levels);

#endif
