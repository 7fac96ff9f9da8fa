/* The ternary problem that --strong and --weak ask for. */
#ifndef CLI_TERNARY_TERMINALS_H
#define CLI_TERNARY_TERMINALS_H

#include "input/problem.h"

extern const cli_option cli_ternary_options[];

typedef struct cli_ternary {
    const cli_problem *problem; /* its terminals are the weak nodes */
    int32_t *strong, strong_count;
    const char **titles; /* by level */
} cli_ternary;

/* Makes the weak nodes the problem's terminals. */
cli_ternary cli_read_ternary(cli *app, cli_problem *problem);

/* n, the number of components. */
int32_t cli_ternary_count(cli *app, const cli_ternary *sets);

/* Whether the time limit leaves room for the n^2 / 2 cells of every level's spectrum, if each takes
 * so long to be counted and used. */
bool cli_ternary_is_in_time(cli *app, const cli_ternary *sets, double cell_seconds);

/* Refuses a spectrum that is not in time. */
netrel_ternary *cli_compute_ternary(cli *app, const cli_ternary *sets, int32_t level,
                                    double cell_seconds);

#endif
