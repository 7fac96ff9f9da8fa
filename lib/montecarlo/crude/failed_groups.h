/* Crude sampling of a model, given how many of its groups have failed. So no sample is spent on the
 * states without one, however rare the groups' failures are. */
#ifndef NR_MONTECARLO_CRUDE_FAILED_GROUPS_H
#define NR_MONTECARLO_CRUDE_FAILED_GROUPS_H

#include "results/service.h"

typedef enum nr_group_condition {
    NR_NO_GROUP_FAILED,
    NR_SOME_GROUP_FAILED,
    NR_SEVERAL_GROUPS_FAILED
} nr_group_condition;

double nr_group_condition_chance(const nr_model *model, nr_group_condition condition);

/* Fills what `values` asks for, given a condition that is possible. The error target applies to the
 * unreliability plus `known`.
 *
 * Where no group has failed, the engines for the ungrouped model know all but the groups' Birnbaum
 * measures and their part of the frequencies. So for that condition only those are filled, and the
 * rest is 0. */
netrel_status nr_crude_given_groups(const nr_budget *budget, const nr_model *model,
                                    nr_group_condition condition, double known,
                                    nr_service_values *values);

#endif
