/* Lifetime laws, from options or from the file's columns. */
#ifndef CLI_LIFETIME_LAWS_H
#define CLI_LIFETIME_LAWS_H

#include "input/problem.h"

extern const cli_option cli_law_options[]; /* the laws, --shocks and --times */

/* The law whose option starts with `prefix`, such as "mid-"; of no family if there is none. Its
 * words must be numbers. */
netrel_law cli_one_law(cli *app, const char *prefix);

/* A law in one word, such as "weibull:50:2", from the value of an option. */
netrel_law cli_parse_law(cli *app, const char *option, const char *text);

/* The time to the first shock. */
netrel_law cli_shock_law(cli *app);

/* Whether the file's columns give any component a law. */
bool cli_has_law_columns(cli *app, const netrel_graph *graph);

/* A law for each component number. */
netrel_law *cli_read_laws(cli *app, const cli_problem *problem);

#endif
