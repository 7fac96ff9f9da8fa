/* The mean up and repair times of the components, from options, columns or a derivation. */
#ifndef CLI_INPUT_REPAIR_TIMES_H
#define CLI_INPUT_REPAIR_TIMES_H

#include "input/problem.h"

enum { CLI_HOURS_A_YEAR = 8760 };

extern const cli_option cli_repair_options[];

typedef struct cli_repair_times {
    int32_t count;
    double *mtbf, *mttr; /* by component number */
    bool *filled;
} cli_repair_times;

static inline double cli_share_down(const cli_repair_times *times, int32_t component)
{
    return times->mttr[component] / (times->mtbf[component] + times->mttr[component]);
}

/* Refuses a network where nothing has them. */
cli_repair_times cli_read_repair_times(cli *app, const cli_problem *problem);

/* For a command that can also do with probabilities. All is zero unless every component that can
 * fail has repair times. */
cli_repair_times cli_find_repair_times(cli *app, const cli_problem *problem);

/* Whether every probability of the graph is a share of time that comes from repair times. */
bool cli_is_availability(cli *app, const cli_problem *problem);

/* Whether the options imply that the unit of time is the hour. */
bool cli_repairs_are_in_hours(const cli *app);

#endif
