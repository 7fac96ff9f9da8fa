/* Solves exactly as much of a problem as is affordable. */
#ifndef NR_EVALUATE_EXACT_BLOCKS_H
#define NR_EVALUATE_EXACT_BLOCKS_H

#include "order/schedule.h"

/* The reliability is that of `solved` in series with `rest`, if there is one. */
typedef struct nr_remainder {
    nr_chance solved;
    bool has_rest;
    nr_model rest;
    nr_schedule *schedule; /* of the rest; NULL if no sweep serves it, or after a cancel */
} nr_remainder;

/* With the exact method there is never a rest: a limit is an error. */
netrel_status nr_solve_affordable(const nr_budget *budget, nr_pool *pool, const nr_model *model,
                                  nr_remainder *remainder);

/* Any model, whole. It stops with NETREL_ERROR_LIMIT as nr_diagram_compile does. */
netrel_status nr_solve_by_diagram(const nr_budget *budget, const nr_model *model, double affordable,
                                  nr_chance *chance);

/* The estimate of a whole that is a solved part in series with an estimated rest. */
netrel_estimate nr_estimate_in_series(nr_chance solved, netrel_estimate rest);

#endif
