/* The lengths of links for --per-length, and their unit. */
#ifndef CLI_INPUT_LENGTHS_H
#define CLI_INPUT_LENGTHS_H

#include "input/number_or_column.h"

/* Gives the length and the rate of --per-length, with the rate turned to the unit of the length.
 * Lengths that the graph lacks are measured first. `network` is the one that this graph will be
 * added to, or NULL. `tabled` says that the lengths, if any, came from --link-table. */
void cli_length_and_rate(cli *app, netrel_graph *graph, const netrel_graph *network, bool tabled,
                         cli_value_spec operands[2]);

#endif
