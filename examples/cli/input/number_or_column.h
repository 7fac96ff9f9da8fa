/* The one syntax of every option that gives components a value: NUMBER, COLUMN or COLUMN*FACTOR. */
#ifndef CLI_INPUT_NUMBER_OR_COLUMN_H
#define CLI_INPUT_NUMBER_OR_COLUMN_H

#include "app/app.h"

typedef struct cli_value_spec {
    const char *option; /* that gave it; NULL for a default column, which may be absent */
    const char *column; /* NULL for a number */
    double factor;      /* of the column, or the number itself */
} cli_value_spec;

/* Whether any of the `kinds` has this attribute. */
bool cli_has_column(const netrel_graph *graph, int32_t kinds, const char *name);

/* A column of these `kinds` whose own name holds a star is taken whole. */
cli_value_spec cli_parse_value(cli *app, const netrel_graph *graph, int32_t kinds,
                               const char *option, const char *text);

/* The value of each component of the `kinds`, with NaN where there is none. The columns p
 * and q are the present probabilities. Refuses an option whose column none of the `kinds` has. */
double *cli_values(cli *app, const netrel_graph *graph, int32_t kinds, cli_value_spec spec);

#endif
