/* Each scenario's share of the unreliability. */
#ifndef NR_RESULTS_RISKS_H
#define NR_RESULTS_RISKS_H

#include "graph/dependence/scenario_model.h"

/* One for each scenario and one for the normal day, with the largest share first. */
typedef struct nr_risks {
    netrel_risk *items;
    int32_t count;
} nr_risks;

/* From the estimates of the model's scenarios; without any, from that of the normal day alone. */
netrel_status nr_risks_rank(netrel_context *context, nr_pool *pool, const nr_model *model,
                            const netrel_estimate *estimates, nr_risks *risks);

/* Checks a caller's array for so many. */
netrel_status nr_risks_check(netrel_context *context, const netrel_risk *array, int32_t length,
                             int32_t count);

#endif
