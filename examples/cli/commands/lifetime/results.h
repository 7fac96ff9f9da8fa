/* What `netrel lifetime` found at one level, and its output. */
#ifndef CLI_LIFETIME_RESULTS_H
#define CLI_LIFETIME_RESULTS_H

#include "commands/lifetime/survival.h"

typedef struct lifetime_result {
    cli_survival curve;
    cli_survival bounds[2]; /* lower and upper; no times unless asked for */
    int32_t quantile_count;
    const double *probabilities;
    netrel_quantity *quantiles;
    netrel_law fit; /* of no family where the curve allows none */
    double *residuals;
    netrel_quantity joint; /* of no size unless asked for */
} lifetime_result;

void cli_print_lifetimes(cli *app, const char *const *titles, const lifetime_result *results,
                         int32_t levels);

#endif
