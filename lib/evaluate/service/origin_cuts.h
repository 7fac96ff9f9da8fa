/* The consumers of an origin with wide cores, by the cut engine. */
#ifndef NR_EVALUATE_SERVICE_ORIGIN_CUTS_H
#define NR_EVALUATE_SERVICE_ORIGIN_CUTS_H

#include "evaluate/service/origin_tape.h"

/* With `persists`, as in nr_cut_problem, other consumers are known to lose `other_loss`; the error
 * target then applies just to the sum with that. */
typedef struct nr_cut_use {
    bool persists;
    double other_loss;
} nr_cut_use;

/* Like nr_origin_tape_evaluate, with errors. Gives NETREL_ERROR_LIMIT if the search gives up. */
netrel_status nr_origin_estimate(const nr_budget *budget, const nr_origin_tape *origin,
                                 const nr_model *model, nr_cut_use use, nr_service_values *values);

#endif
