/* The tape of the consumers of one origin, and its evaluation. */
#ifndef NR_EVALUATE_ORIGIN_TAPE_H
#define NR_EVALUATE_ORIGIN_TAPE_H

#include "graph/reduction/service_tape.h"
#include "results/service.h"

typedef struct nr_origin_tape {
    nr_tape tape;
    int32_t first, count; /* among the model's consumers */
    int32_t *cells;       /* of their values */
} nr_origin_tape;

/* Records the consumer `first` and those after it with the same origin. It takes its work from
 * `*affordable`, and stops with NETREL_ERROR_LIMIT if that is not enough. */
netrel_status nr_origin_tape_init(const nr_budget *budget, nr_pool *pool, const nr_model *model,
                                  int32_t first, double *affordable, nr_origin_tape *origin);

/* The doubles of scratch space that an evaluation needs. */
static inline size_t nr_origin_tape_scratch(const nr_origin_tape *origin, bool with_gradient)
{
    const nr_tape_call *needs = &origin->tape.needs;
    return 2 * (size_t)origin->tape.cells +
           NR_MAX(needs->forward_work, with_gradient ? needs->reverse_work : 0);
}

/* Fills its consumers' values, and adds them to the totals. */
void nr_origin_tape_evaluate(const nr_origin_tape *origin, const nr_model *model, double *scratch,
                             nr_service_values *values);

#endif
