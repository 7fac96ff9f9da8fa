/* The options --scenarios and --fragility. */
#ifndef CLI_INPUT_SCENARIOS_H
#define CLI_INPUT_SCENARIOS_H

#include "app/app.h"

/* Gives the graph the scenarios of the options, if any. */
void cli_read_scenarios(cli *app, netrel_graph *graph);

#endif
