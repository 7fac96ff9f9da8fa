/* Solves exactly as much of a problem as is affordable. */
#ifndef NR_ANALYSIS_SOLVE_H
#define NR_ANALYSIS_SOLVE_H

#include "exact/plan.h"

/* The reliability is that of `solved` in series with `rest`, if there is one. */
typedef struct nr_remainder {
    nr_chance solved;
    bool has_rest;
    nr_model rest;
    nr_plan *plan; /* of the rest; NULL if the sweep cannot serve its rule, or after a cancel */
} nr_remainder;

/* With the exact method there is never a rest: a limit is an error. */
netrel_status nr_solve_affordable(netrel_context *context, nr_pool *pool, const nr_model *model,
                                  nr_remainder *remainder);

/* Turns an estimate of the rest into one of the whole. */
netrel_estimate nr_remainder_estimate(const nr_remainder *remainder, netrel_estimate rest);

#endif
