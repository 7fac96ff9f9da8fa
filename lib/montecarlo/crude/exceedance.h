/* The probability that at least so much of a service model's weight is cut off at once. */
#ifndef NR_MONTECARLO_CRUDE_EXCEEDANCE_H
#define NR_MONTECARLO_CRUDE_EXCEEDANCE_H

#include "graph/model.h"
#include "stats/quantity.h"

/* What may be spent on enumerating states, before the rest are sampled. */
typedef struct nr_enumeration {
    const nr_budget *budget;
    double cycles;
    bool whole; /* to leave any state to sampling is an error */
} nr_enumeration;

/* Gives a probability for each of the `shares`. An error target applies to all of them. */
netrel_status nr_crude_exceedance(const nr_budget *budget, const nr_enumeration *allowed,
                                  const nr_model *model, const double *shares, int32_t count,
                                  netrel_quantity *probabilities);

#endif
