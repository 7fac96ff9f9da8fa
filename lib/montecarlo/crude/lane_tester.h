/* Tests 512 given states of any model, by the fastest kernel that serves its rule. */
#ifndef NR_MONTECARLO_CRUDE_LANE_TESTER_H
#define NR_MONTECARLO_CRUDE_LANE_TESTER_H

#include "montecarlo/crude/bit_sliced.h"
#include "montecarlo/crude/critical_components.h"
#include "montecarlo/crude/service_effects.h"
#include "montecarlo/crude/service_states.h"

/* Each thread has its own. */
typedef struct nr_lane_tester {
    nr_row *down;    /* the input, by slot */
    double *losses;  /* the result, by lane: 1 for DOWN, or the share of the weight cut off */
    double *effects; /* by slot: by how much its change alone would change the loss */

    const nr_model *model;
    int32_t worker;
    uint8_t *up;
    nr_sliced *sliced;
    nr_critical critical;
    nr_service_states service;
    nr_service_effects service_effects;
    struct nr_grouped_lanes *grouped; /* in their place, for a model with groups */
} nr_lane_tester;

/* One for each worker. */
netrel_status nr_lane_testers_new(const nr_budget *budget, nr_pool *pool, const nr_model *model,
                                  int32_t workers, bool with_effects, nr_lane_tester **testers);

/* Fills the losses of the first lanes. Unless `cut_weights` is NULL, it adds to each consumer's the
 * `weights` of the lanes in which it is cut off. */
void nr_test_lanes(nr_lane_tester *tester, int32_t count, const double *weights,
                   double *cut_weights);

/* Fills the effects in one lane. */
void nr_find_lane_effects(nr_lane_tester *tester, int32_t lane);

#endif
