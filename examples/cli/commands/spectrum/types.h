/* The types of a survival signature: from an attribute, and in options that give each a value. */
#ifndef CLI_SPECTRUM_TYPES_H
#define CLI_SPECTRUM_TYPES_H

#include "input/problem.h"

/* The type that --types or --default-type gives each component number; NULL for one that does not
 * fail. Without
 * --fail, it makes the nodes fail if only they have types. */
const char **cli_read_types(cli *app, cli_problem *problem);

/* Reads an option of the form TYPE=VALUE,... and gives the value of each of `count` names, which
 * may repeat or be NULL. Refuses a name without a value, and a type that is not among the names. */
const char **cli_type_values(cli *app, const char *option, const char *const *names, int32_t count);

/* The names of a spectrum's types. Refuses a spectrum that has none. */
const char **cli_type_names(cli *app, const netrel_spectrum *spectrum);

#endif
