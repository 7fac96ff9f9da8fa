/* Several runs within one public call: they share its time limit, and outlast a cancel. */
#ifndef NR_EVALUATE_SUB_RUNS_H
#define NR_EVALUATE_SUB_RUNS_H

#include "evaluate/evaluator.h"
#include "stats/tally.h"

/* What a share changed in the context. */
typedef struct nr_share {
    nr_settings run;
    netrel_progress_fn progress;
    bool cancelled;
} nr_share;

/* Gives a call that will sample the default stop rule, if it has none, once for all its runs. */
void nr_share_default_rule(netrel_context *context);

/* Gives the next run its part of the time that is left, and random numbers of its own. After a
 * cancel it gets a moment, so that the estimates so far can be completed. */
nr_share nr_share_begin(netrel_context *context, int32_t runs_left);
void nr_share_end(netrel_context *context, const nr_share *share);

/* nr_evaluator_value, as one of `runs_left` runs. */
netrel_status nr_share_value(netrel_context *context, nr_evaluator *evaluator, const double *p,
                             const double *q, int32_t runs_left, netrel_estimate *estimate);

/* One set of samples for many probabilities meets few rare failures. So auto gives a run of its own
 * to an estimate that misses the error target, and the rare-event methods to every estimate. */
bool nr_needs_own_run(const netrel_context *context, const netrel_estimate *estimate);

/* Makes that run, if it is needed and the call may go on, and keeps the better estimate. */
netrel_status nr_share_sharpen(netrel_context *context, nr_evaluator *evaluator, const double *p,
                               const double *q, int32_t runs_left, netrel_estimate *estimate);

/* Of two reasons to stop, the one that a user would rather know of. */
static inline int32_t nr_graver_stop(int32_t a, int32_t b)
{
    return NR_MAX(a, b);
}

#endif
