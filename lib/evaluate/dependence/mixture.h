/* A mixture: cases that exclude each other, in each of which the components fail independently. A
 * case is a scenario, or any other event that a caller conditions on.
 *
 * The caller lists the cases and says how one plain model is solved. Where that is exact and cheap,
 * every case is solved so. Otherwise the heaviest few are, and the rest share one run of stratified
 * sampling. A solver may itself be a mixture. */
#ifndef NR_EVALUATE_DEPENDENCE_MIXTURE_H
#define NR_EVALUATE_DEPENDENCE_MIXTURE_H

#include "results/cases.h"

/* Fills what `values` asks for. For any rule but service, that is its `total` alone. */
typedef netrel_status (*nr_model_solver)(void *state, const nr_budget *budget,
                                         const nr_model *model, nr_service_values *values);

typedef struct nr_mixture {
    nr_cases cases;
    nr_model_solver solve;
    void *state;
    bool is_cheap; /* `solve` is exact, and affordable for every case */
    bool is_few;   /* a run for each case is affordable, however many there are */
    bool polls;    /* a cancel or the deadline may end even a cheap mixture, with an error */
} nr_mixture;

/* Fills `values` with the sum over the cases, each times its weight. The weights need not sum to 1.
 * The model's `p` and `q` hold wherever a case sets no other. A count of samples is for all the
 * runs together. Frequencies are not served, so `values` has no rates. */
netrel_status nr_mixture_solve(const nr_budget *budget, const nr_mixture *mixture,
                               const nr_model *model, nr_service_values *values);

/* For a sum of several runs: the budget of one, which also shares a count of samples; and why the
 * whole stopped. */
nr_budget nr_budget_of_part(const nr_budget *whole, int32_t index, int32_t count);
void nr_settle_mixed_stop(const nr_budget *whole, netrel_estimate *estimate);

#endif
