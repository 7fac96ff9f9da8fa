/* Common random numbers, for runs that are compared with each other. Every run repeats the seed,
 * method and length of the first, so most of their noise cancels. */
#ifndef NR_EVALUATE_COMMON_NUMBERS_H
#define NR_EVALUATE_COMMON_NUMBERS_H

#include "evaluate/evaluate.h"

typedef struct nr_common_numbers {
    int32_t method;
    uint64_t samples; /* 0 until a run has settled the length */
    bool provisional; /* crude sampling, until a run meets too few failures */
} nr_common_numbers;

nr_common_numbers nr_common_numbers_make(const nr_budget *budget);

/* For a new series of runs with its own length. It is crude if `common` is still provisional. */
nr_common_numbers nr_common_numbers_renew(const nr_budget *budget, nr_common_numbers common);

/* As nr_evaluate_term, in about so many seconds, which may be infinite. A comparison needs its
 * number, so this also works after a cancel, and tries longer if time ran out before any result. */
netrel_status nr_evaluate_in_common(const nr_budget *budget, nr_evaluator *evaluator, int32_t term,
                                    const double *p, const double *q, double seconds,
                                    nr_common_numbers *common, nr_gradient *result);

/* By what factor a run would have to be longer to tell candidates apart. */
double nr_run_shortfall(const netrel_estimate *estimate);

#endif
