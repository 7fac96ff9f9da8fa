/* How much an exact attempt may cost before `auto` samples instead. */
#ifndef NR_EVALUATE_EXACT_BUDGET_H
#define NR_EVALUATE_EXACT_BUDGET_H

#include "graph/model.h"

/* In sweep states; infinite for the exact method. Counted, not timed, so that a seed gives the same
 * answer on any machine. */
double nr_exact_budget(const netrel_context *context);

/* Leaves sampling a share of the time limit. Gives the limit, for the caller to put back. */
double nr_reserve_sampling_time(netrel_context *context);

/* Whether a failed exact attempt should give way to sampling. After a cancel, sampling stops at its
 * first batch, which leaves the user an estimate. */
bool nr_should_sample(const netrel_context *context, netrel_status status);

/* Adds to the error of an exact method that hit a limit what to use instead. Gives `status`. */
netrel_status nr_advise_sampling(netrel_context *context, const nr_model *model,
                                 netrel_status status);

#endif
