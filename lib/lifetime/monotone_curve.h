/* Integrals and roots of a curve that never rises. Both work on the logarithm of its argument, so
 * they need no hint of its scale. */
#ifndef NR_LIFETIME_MONOTONE_CURVE_H
#define NR_LIFETIME_MONOTONE_CURVE_H

#include "stats/estimate.h"

#define NR_FIRST_TIME 1e-300 /* the first time after 0 */
#define NR_LAST_TIME 1e300   /* and the last */

/* The curve is `p`. An integral does not read `q`, its complement. */
typedef struct nr_monotone_curve {
    netrel_status (*at)(void *state, double x, nr_chance *chance);
    void *state;
    double tolerance; /* relative: of an area, or of the hazard at a root; 0 for the finest */
} nr_monotone_curve;

/* The first x at which the curve is down to the target, or infinity. */
netrel_status nr_monotone_root(nr_monotone_curve curve, nr_chance target, double *x);

/* -log p, from whichever of p and q holds the digits. */
double nr_hazard(nr_chance chance);

enum { NR_RULE_STEPS = 16 };

/* Room for one integral at a time, and its result. */
typedef struct nr_integral {
    double places[NR_RULE_STEPS + 1], fine[NR_RULE_STEPS + 1], coarse[NR_RULE_STEPS / 2 + 1];
    struct nr_panel *panels;
    int32_t count;
    double value, error;
} nr_integral;

/* A failure shows in the pool. */
nr_integral *nr_integral_new(nr_pool *pool);

/* It meets the tolerance unless the curve has very many corners. If the curve fails after the first
 * two points, `value` and `error` still hold what was known by then. */
netrel_status nr_integrate(nr_integral *integral, nr_monotone_curve curve, double low, double high);

/* Calls back with every point of the last integral, and its weight. */
netrel_status nr_integral_replay(const nr_integral *integral,
                                 netrel_status (*visit)(void *state, double x, double weight),
                                 void *state);

#endif
