/** @file
 * Repairable networks: each component fails and is repaired on its own, again and again.
 *
 * `mtbf` holds the mean times that the components stay up, and `mttr` the mean times of their
 * repairs, in one unit. They are the rows of multistate.h; NaN in both makes a blank row. A mean up
 * time is positive and may be infinite; a repair time is finite and may be 0.
 *
 * Both calls give three results. In `availability`, the reliability is the long-run share of time
 * that the network is UP. `frequency` is its number of failures in a unit of time, and `outage` the
 * mean length of a spell of DOWN: 0 if it is always UP, infinite if always DOWN.
 */
#ifndef NETREL_AVAILABILITY_H
#define NETREL_AVAILABILITY_H

#include <netrel/criterion.h>
#include <netrel/graph.h>
#include <netrel/quantity.h>

#ifdef __cplusplus
extern "C" {
#endif

/** Computes the stationary results, which hold for any laws with these means.
 *
 * The frequency is the sum of each component's Birnbaum measure over its mtbf + mttr. The cost and
 * the errors are those of netrel_gradient_compute().
 * @since 1.0 */
NETREL_API netrel_status netrel_availability_compute(
    netrel_context *context, const netrel_graph *graph, const netrel_criterion *criterion,
    int32_t level, const double *mtbf, const double *mttr, int32_t rows,
    netrel_estimate *availability, netrel_quantity *frequency, netrel_quantity *outage);

/** Simulates failures and repairs, with exponential times, for @p duration units of time.
 *
 * The intervals come from the means of at least 32 batches. Each batch starts from a state drawn
 * from the stationary law, so there is no warm-up and the batches are independent. A result's
 * samples are batches, and its method is crude. An error target, a time limit or a cancel can end
 * the run sooner. An event takes at most one test of the network.
 * @retval NETREL_ERROR_LIMIT The duration holds more than 10^18 events.
 * @since 1.0 */
NETREL_API netrel_status netrel_availability_simulate(
    netrel_context *context, const netrel_graph *graph, const netrel_criterion *criterion,
    int32_t level, const double *mtbf, const double *mttr, int32_t rows, double duration,
    netrel_estimate *availability, netrel_quantity *frequency, netrel_quantity *outage);

#ifdef __cplusplus
}
#endif

#endif
