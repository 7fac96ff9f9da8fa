/* One objective at many probabilities within one call: how the runs divide a budget, samples that
 * serve all the probabilities at once, and integrals of the gradient. */
#ifndef NR_EVALUATE_MANY_PROBABILITIES_H
#define NR_EVALUATE_MANY_PROBABILITIES_H

#include "evaluate/evaluate.h"
#include "results/lives.h"
#include "results/spectrum.h"

/* The budget for all the runs together, with the default stop rule if they will need one. */
nr_budget nr_budget_for_runs(const nr_budget *budget, const nr_evaluator *evaluator);

/* From that, the budget of run `index` of `count`. */
nr_budget nr_budget_for_run(const nr_budget *budget, const nr_evaluator *evaluator, int32_t index,
                            int32_t count);

/* The value, as run `index` of `count`. */
netrel_status nr_evaluate_in_turn(const nr_budget *budget, nr_evaluator *evaluator, const double *p,
                                  const double *q, int32_t index, int32_t count,
                                  netrel_estimate *estimate);

/* Samples one spectrum for components that are alike at every probability, if that is the best
 * way; else leaves it NULL. `p` and `q` are those at which failure is rarest. */
netrel_status nr_sample_for_alike(const nr_budget *budget, const nr_evaluator *evaluator,
                                  const double *p, const double *q, netrel_spectrum **spectrum);

/* Samples what serves every time: a spectrum, or lives in the pool. It leaves both empty if each
 * time is better evaluated on its own. */
netrel_status nr_sample_for_all_times(const nr_budget *budget, nr_pool *pool,
                                      const nr_evaluator *evaluator, const nr_life_laws *laws,
                                      netrel_spectrum **spectrum, nr_lives *lives);

/* Such shared samples meet few rare failures. So auto gives a run of its own to an estimate that
 * misses the error target, and the rare-event methods to every estimate. */
bool nr_needs_own_run(const nr_budget *budget, const netrel_estimate *estimate);

/* Makes that run, if it is needed and the call may go on, and keeps the better estimate. */
netrel_status nr_refine_estimate(const nr_budget *budget, nr_evaluator *evaluator, const double *p,
                                 const double *q, int32_t index, int32_t count,
                                 netrel_estimate *estimate);

/* Where a directional derivative is taken, and its direction. All go by slot. */
typedef struct nr_direction {
    const double *weights;
    const double *p, *q;
    bool along_line; /* from (p, q + weights) to (p + weights, q); else at the point (p, q) */
} nr_direction;

/* The weighted sum of the Birnbaum measures. Along a line it is their mean, which is the rise in
 * reliability as a sum of positive terms. It uses up the time of the budget. */
netrel_status nr_directional_derivative(const nr_budget *budget, nr_evaluator *evaluator,
                                        const nr_direction *path, netrel_quantity *derivative);

#endif
