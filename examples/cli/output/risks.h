/* Each scenario's share of the risk, in JSON and in a table. Without scenarios, nothing is shown.
 */
#ifndef CLI_OUTPUT_RISKS_H
#define CLI_OUTPUT_RISKS_H

#include "app/app.h"
#include "output/json.h"

typedef struct cli_risks {
    const netrel_graph *graph;
    netrel_risk *items; /* the largest first */
    int32_t count;      /* with the normal day */
} cli_risks;

/* Room for the library to fill. */
cli_risks cli_risks_new(cli *app, const netrel_graph *graph);

const char *cli_risk_name(const cli_risks *risks, int32_t rank);

/* How many a short table shows: the first few that add anything. */
int32_t cli_risks_shown(const cli_risks *risks);

/* Adds the keys `scenarios` and `normal_day` to the open object. */
void json_risks(json_writer *json, const cli_risks *risks);

/* A short table for people. */
void cli_print_risks(cli *app, const cli_risks *risks);

#endif
