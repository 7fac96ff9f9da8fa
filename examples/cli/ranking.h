/* The components of a problem, most important first. */
#ifndef CLI_RANKING_H
#define CLI_RANKING_H

#include "cli.h"

enum { CLI_MEASURES = NETREL_MEASURE_REDUCTION_WORTH + 1 };

typedef struct cli_ranked {
    int32_t component;
    double measures[CLI_MEASURES];
} cli_ranked;

typedef struct cli_ranking {
    netrel_estimate estimate;
    cli_ranked *rows; /* by Birnbaum measure */
    int32_t count;
} cli_ranking;

cli_ranking cli_rank(cli *app, const cli_problem *problem, int32_t level);

bool cli_has_failing_link(const cli_ranking *ranking, const netrel_graph *graph);

#endif
