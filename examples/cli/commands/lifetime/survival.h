/* The survival curve that the options ask for. Its options are cli_law_options. */
#ifndef CLI_LIFETIME_SURVIVAL_H
#define CLI_LIFETIME_SURVIVAL_H

#include "input/problem.h"

typedef struct cli_survival {
    int32_t count;
    const double *times;
    double *survival, *failure; /* by time */
    netrel_estimate *estimates;
    netrel_quantity mean, median;
} cli_survival;

/* The lifetime at a level of a network, by its laws or under --shocks. */
netrel_lifetime *cli_compute_lifetime(cli *app, const cli_problem *problem, int32_t level);

netrel_spectrum *cli_compute_spectrum(cli *app, const cli_problem *problem, int32_t flags);

netrel_lifetime *cli_spectrum_lifetime(cli *app, const netrel_spectrum *spectrum, int32_t level,
                                       int32_t ageing, const netrel_law *laws, int32_t count);

netrel_quantity cli_quantile(cli *app, const netrel_lifetime *lifetime, double probability);

/* Reads a lifetime at `times` or, if that is NULL, at --times or else at so many round times from
 * 0. `calls_left` is as for cli_allot_time. */
cli_survival cli_read_survival(cli *app, const netrel_lifetime *lifetime, const double *times,
                               int32_t count, int32_t calls_left);

#endif
