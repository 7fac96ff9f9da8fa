/* Results that are not probabilities, such as a mean life, with their errors. */
#ifndef NR_STATS_QUANTITY_H
#define NR_STATS_QUANTITY_H

#include "stats/estimate.h"

#include <netrel/quantity.h>

/* A value without error, with the method, samples and stop of the run that `origin` came from. */
netrel_quantity nr_quantity_like(const netrel_estimate *origin, double value);

/* The probability of UP, or of DOWN. */
netrel_quantity nr_quantity_of(const netrel_estimate *estimate, bool up);

/* Each makes a quantity an estimate: with nr_gamma_interval, and with nr_bounded_interval. */
void nr_quantity_set_error(netrel_quantity *quantity, double std_error, double unseen,
                           double degrees);
void nr_quantity_set_bounded(netrel_quantity *quantity, nr_moments sample, nr_interval range);

/* Checks a caller's struct, or the first of an array, before the work. */
netrel_status nr_quantity_check(netrel_context *context, const netrel_quantity *quantity);

#endif
