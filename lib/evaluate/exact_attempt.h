/* The one rule for "exact or sampled": what an exact attempt may cost, and when it gives way. */
#ifndef NR_EVALUATE_EXACT_ATTEMPT_H
#define NR_EVALUATE_EXACT_ATTEMPT_H

#include "graph/model.h"

typedef struct nr_exact_attempt {
    nr_budget budget;  /* it leaves sampling a share of the user's time limit */
    double affordable; /* in sweep states: infinite for the method exact, 0 for a named sampler */
} nr_exact_attempt;

nr_exact_attempt nr_attempt_exact(const nr_budget *budget);

/* Whether a failed exact attempt should give way to sampling. After a cancel, sampling stops at its
 * first batch, which leaves the user an estimate. */
bool nr_should_sample(const nr_budget *budget, netrel_status status);

/* Adds to the error of an exact method that hit a limit what to use instead. Gives `status`. */
netrel_status nr_advise_sampling(netrel_context *context, const nr_model *model,
                                 netrel_status status);

#endif
