/* The problem to solve: a network with the criterion and probabilities of the options. */
#ifndef CLI_INPUT_PROBLEM_H
#define CLI_INPUT_PROBLEM_H

#include "app/app.h"

extern const cli_option cli_criterion_options[];   /* terminals, sources, levels, what fails */
extern const cli_option cli_probability_options[]; /* --p, --q, --node-p, ... */

typedef struct cli_problem {
    netrel_graph *graph; /* with the probability options applied */
    netrel_criterion *criterion;
    int32_t rule, flags, levels;
    const double *thresholds;
    const int32_t *terminals; /* none: all nodes, but for the largest-component rule */
    const int32_t *sources;
    int32_t terminal_count, source_count;
} cli_problem;

/* Reads the first operand, and applies the criterion and probability options. */
cli_problem cli_read_problem(cli *app);

/* The same for a graph and terminals from elsewhere. */
cli_problem cli_make_problem(cli *app, netrel_graph *graph, const int32_t *terminals,
                             int32_t terminal_count);

/* The nodes that the node options apply to. */
int32_t *cli_failing_nodes(cli *app, const cli_problem *problem, int32_t *count);

/* What UP means at a level, such as "4 terminals in at most 2 clusters". */
const char *cli_level_text(cli *app, const cli_problem *problem, int32_t level);

#endif
