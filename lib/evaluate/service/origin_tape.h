/* The tape of the consumers of one origin, and its evaluation. */
#ifndef NR_EVALUATE_SERVICE_ORIGIN_TAPE_H
#define NR_EVALUATE_SERVICE_ORIGIN_TAPE_H

#include "evaluate/exact_attempt.h"
#include "evaluate/service/wide_cores.h"
#include "results/service.h"

typedef struct nr_origin_tape {
    nr_tape tape;
    int32_t first, count; /* among the model's consumers */
    int32_t *cells;       /* of their values */
    nr_wide_cores wide;
} nr_origin_tape;

/* Records the consumer `first` and those after it with the same origin. It takes its work from what
 * the attempt can afford. A core that needs more is left wide if that is allowed, and else gives
 * NETREL_ERROR_LIMIT. */
netrel_status nr_origin_tape_init(nr_exact_attempt *attempt, nr_pool *pool, const nr_model *model,
                                  int32_t first, bool allows_wide, nr_origin_tape *origin);

/* The doubles of scratch space that an evaluation needs. */
static inline size_t nr_origin_tape_scratch(const nr_origin_tape *origin, bool with_gradient)
{
    const nr_tape_call *needs = &origin->tape.needs;
    return 2 * (size_t)origin->tape.cells +
           NR_MAX(needs->forward_work, with_gradient ? needs->reverse_work : 0);
}

/* In these, `cores` is NULL if none is wide. */

/* Runs the tape for the unreliabilities; with `rates`, its tangents are the frequencies. */
nr_tape_run nr_origin_tape_forward(const nr_origin_tape *origin, const nr_model *model,
                                   const nr_core_values *cores, const double *rates,
                                   double *scratch);

/* After that: the derivative of the consumers' weighted sum by every cell. */
const double *nr_origin_tape_adjoints(const nr_origin_tape *origin, const nr_model *model,
                                      const nr_core_values *cores, double *scratch);

/* Fills its consumers' values, and adds them to the totals, as if `cores` were exact. */
void nr_origin_tape_evaluate(const nr_origin_tape *origin, const nr_model *model,
                             const nr_core_values *cores, double *scratch,
                             nr_service_values *values);

#endif
