/* A row of numbers for each component, such as the parameters of its law, from options or columns.
 */
#ifndef CLI_INPUT_COMPONENT_ROWS_H
#define CLI_INPUT_COMPONENT_ROWS_H

#include "input/number_or_column.h"
#include "input/problem.h"

/* The option that serves links or nodes: --node-NAME for nodes, else --NAME if that kind fails. */
const char *cli_option_for(cli *app, const cli_problem *problem, int32_t kind, const char *name);

/* The words of an option, of which there must be from `least` to `most`. */
cli_value_spec *cli_parse_values(cli *app, const netrel_graph *graph, int32_t kind,
                                 const char *option, int32_t least, int32_t most, int32_t *count);

/* A row of `count` numbers for each link or each node, NaN where missing. Numbers alone leave out
 * the nodes that do not fail, and so does a column that has no value for them. */
double *cli_rows(cli *app, const cli_problem *problem, int32_t kind, const cli_value_spec *specs,
                 int32_t count);

bool cli_row_is_blank(const double *row, int32_t count);

/* `filled` goes by component number. Refuses a network where no component has `what`; `hint` names
 * the options and columns that give it. If only some links have it, that is refused too, or if it
 * is `optional` gets a warning. */
void cli_check_rows(cli *app, const cli_problem *problem, const bool *filled, const char *what,
                    const char *hint, bool optional);

/* Refuses the input options that derive probabilities; if so asked, not those with repair times. */
void cli_refuse_probabilities(cli *app, bool allow_repairs);

#endif
