/* Crude Monte Carlo for every rule. Both calls follow the budget's stop rule.
 *
 * Common random numbers: with one seed and one sample count, two models that differ only in `p` and
 * `q` see the same uniform number for each slot and sample, and a component is down if that number
 * is below its q. So lowering a q never raises the estimate, and the difference of two estimates is
 * far more accurate than either. Keep a component that a plan removes or perfects as a slot, with a
 * q of 1 or 0. nr_crude_reliability draws in other ways, coupled among themselves but independent
 * of the usual one, if every q is 1 or at most NR_RARE_Q, and for a huge network near its
 * percolation threshold. */
#ifndef NR_MONTECARLO_CRUDE_CRUDE_H
#define NR_MONTECARLO_CRUDE_CRUDE_H

#include "graph/model.h"

#define NR_RARE_Q 0x1p-9

netrel_status nr_crude_reliability(const nr_budget *budget, const nr_model *model,
                                   netrel_estimate *estimate);

/* Counts the states in which each component decides the outcome, whether it is up or down. */
netrel_status nr_crude_gradient(const nr_budget *budget, const nr_model *model,
                                nr_gradient *gradient);

#endif
