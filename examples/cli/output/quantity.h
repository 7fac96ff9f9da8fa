/* Quantities, and results by level, in JSON, in a table and in words. */
#ifndef CLI_OUTPUT_QUANTITY_H
#define CLI_OUTPUT_QUANTITY_H

#include "input/problem.h"
#include "output/json.h"
#include "output/table.h"

#define CLI_QUANTITY ((netrel_quantity){.size = sizeof(netrel_quantity)})

netrel_quantity cli_unreliability(const netrel_estimate *estimate);

/* The same quantity in another unit. */
netrel_quantity cli_scaled(netrel_quantity quantity, double factor);

/* Adds KEY, KEY_std_error and KEY_interval to the open object. */
void json_quantity(json_writer *json, const char *key, const netrel_quantity *quantity);

/* Adds the value, std_error, low and high to a row. */
void table_quantity(table *rows, const netrel_quantity *quantity);

/* For people: the value, and for an estimate its error and interval. */
const char *cli_quantity_text(cli *app, const netrel_quantity *quantity);

/* Adds exact, method, samples and stopped to the open object; or says the same for people. */
void json_method(json_writer *json, const netrel_quantity *quantity);
const char *cli_method_text(cli *app, const netrel_quantity *quantity);

/* The outline of a command's JSON: the first level at the top, and with several, a list of all. */
void json_levels(cli *app, const char *const *titles, int32_t levels,
                 void (*write)(cli *app, json_writer *json, const void *results, int32_t level),
                 const void *results);

const char **cli_level_titles(cli *app, const cli_problem *problem);

#endif
