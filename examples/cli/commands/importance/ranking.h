/* The components of a problem, most important first. */
#ifndef CLI_IMPORTANCE_RANKING_H
#define CLI_IMPORTANCE_RANKING_H

#include "input/problem.h"

enum { CLI_MEASURES = NETREL_MEASURE_REDUCTION_WORTH + 1 };

typedef struct cli_ranked {
    int32_t component;
    double measures[CLI_MEASURES];
    double key; /* what it is ranked by */
} cli_ranked;

typedef struct cli_ranking {
    netrel_estimate estimate;
    cli_ranked *rows;
    int32_t count;
    int32_t supported; /* the leading places that are more than noise */
} cli_ranking;

/* Ranks by any netrel_measure; NaN counts as 0. */
cli_ranking cli_rank_gradient(cli *app, const netrel_gradient *gradient, int32_t measure);

/* Computes the gradient of a level, and ranks by the Birnbaum measure; with devices, by the share
 * of the hours lost. */
cli_ranking cli_rank(cli *app, const cli_problem *problem, int32_t level);

bool cli_has_failing_link(const cli_ranking *ranking, const netrel_graph *graph);

/* The indices of any values, as the rows' components, the largest value first. */
cli_ranked *cli_rank_values(cli *app, const double *values, int32_t count);

#endif
