/* The lane tester of a model with groups. It masks the members of failed groups, and hands the
 * states to a tester of the ungrouped model. */
#ifndef NR_MONTECARLO_CRUDE_GROUPED_LANES_H
#define NR_MONTECARLO_CRUDE_GROUPED_LANES_H

#include "montecarlo/crude/lane_tester.h"

/* These three serve the calls of lane_tester.h. */
netrel_status nr_grouped_testers_new(const nr_budget *budget, nr_pool *pool, const nr_model *model,
                                     int32_t workers, bool with_effects, nr_lane_tester **testers);
void nr_test_grouped_lanes(nr_lane_tester *tester, int32_t count, const double *weights,
                           double *cut_weights);
void nr_find_grouped_effects(nr_lane_tester *tester, int32_t lane);

/* For service with effects; `rates` go by slot. From then on, each consumer's entry of `sums` grows
 * by the rate of whatever is critical for it: of the groups in a test, and of the links and nodes
 * when the effects of a lane are found. */
netrel_status nr_sum_critical_rates(netrel_context *context, nr_pool *pool, const double *rates,
                                    double *sums, nr_lane_tester *tester);

/* The effect of a group in a lane of the last test. */
double nr_group_effect(const nr_lane_tester *tester, int32_t group, int32_t lane);

#endif
