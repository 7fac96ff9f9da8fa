/* Models with groups, where no diagram or tape is at hand. */
#ifndef NR_EVALUATE_DEPENDENCE_GROUPS_H
#define NR_EVALUATE_DEPENDENCE_GROUPS_H

#include "results/service.h"

/* Fills what `values` asks for, by conditioning on the groups that have failed. The engines that it
 * calls know nothing of groups. For any rule but service, `values` has its `total` alone. */
netrel_status nr_estimate_with_groups(const nr_budget *budget, const nr_model *model,
                                      nr_service_values *values);

/* The same for a gradient, or if that has no arrays for its estimate. */
netrel_status nr_total_with_groups(const nr_budget *budget, const nr_model *model,
                                   nr_gradient *total);

/* One value of any rule but service: from a diagram if that is affordable, and else as above. */
netrel_status nr_evaluate_groups_once(const nr_budget *budget, const nr_model *model,
                                      netrel_estimate *estimate);

#endif
