/* The consumers of the service criterion: weighted nodes, or pairs. */
#ifndef CLI_INPUT_CONSUMERS_H
#define CLI_INPUT_CONSUMERS_H

#include "input/problem.h"

extern const cli_option cli_service_options[];

/* Whether the criterion is service. If not, it refuses the options that only service takes. */
bool cli_wants_service(cli *app);

/* The nodes of a list in --pairs: the first of each pair, and then the second of each. */
int32_t *cli_pair_nodes(cli *app, const netrel_graph *graph, int32_t *count);

/* Gives the problem's criterion its weights or pairs. */
void cli_set_consumers(cli *app, const cli_problem *problem);

/* What the weights stand for, such as "demand"; NULL if each is 1. */
const char *cli_weight_name(const cli *app);

/* What UP means, such as "a consumer, drawn by demand, is fed by a source". */
const char *cli_service_text(cli *app, const cli_problem *problem);

#endif
