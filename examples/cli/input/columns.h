/* Numbers for each component, from options or from the file's columns. */
#ifndef CLI_INPUT_COLUMNS_H
#define CLI_INPUT_COLUMNS_H

#include "input/problem.h"

enum { CLI_MOST_FIELDS = 1024 };

/* Where one number of a row comes from. */
typedef struct cli_field {
    const char *text;   /* a number for all, a column, or COLUMN*FACTOR */
    const char *option; /* that gave the text; NULL for a default column, which may be absent */
} cli_field;

/* The option that serves links or nodes: --node-NAME for nodes, else --NAME if that kind fails. */
const char *cli_option_for(cli *app, const cli_problem *problem, int32_t kind, const char *name);

/* The words of an option as fields; there must be from `least` to `most`. */
cli_field *cli_fields(cli *app, const char *option, int32_t least, int32_t most, int32_t *count);

bool cli_has_column(const netrel_graph *graph, int32_t kind, const char *name);

/* A row of `count` numbers for each link or each node, NaN where missing. Numbers alone leave out
 * the nodes that do not fail, and so does a column that has no value for them. */
double *cli_rows(cli *app, const cli_problem *problem, int32_t kind, const cli_field *fields,
                 int32_t count);

bool cli_row_is_blank(const double *row, int32_t count);

/* `filled` goes by component number. Refuses a network where no component, or only some links, have
 * `what`; `hint` names the options and columns that give it. */
void cli_check_rows(cli *app, const cli_problem *problem, const bool *filled, const char *what,
                    const char *hint);

/* Refuses the input options that derive probabilities; if so asked, not those with repair times. */
void cli_refuse_probabilities(cli *app, bool allow_repairs);

#endif
