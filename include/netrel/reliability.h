/** @file
 * The probability that a network is UP.
 */
#ifndef NETREL_RELIABILITY_H
#define NETREL_RELIABILITY_H

#include <netrel/criterion.h>
#include <netrel/estimate.h>
#include <netrel/graph.h>

#ifdef __cplusplus
extern "C" {
#endif

/** Computes the reliability at one level of a criterion, by the context's method.
 *
 * Links and nodes without a probability never fail. It is an error when nothing can fail, or when
 * only some links have a probability. Exact methods take time exponential in the width of the
 * network; a sample takes time close to linear in its size.
 * @retval NETREL_ERROR_UNSUPPORTED The method cannot serve the problem; the text names one that
 * can.
 * @retval NETREL_ERROR_LIMIT An exact method ran out of memory or time.
 * @retval NETREL_ERROR_CANCELLED Cancelled before there was an estimate.
 * @since 1.0 */
NETREL_API netrel_status netrel_reliability_compute(netrel_context *context,
                                                    const netrel_graph *graph,
                                                    const netrel_criterion *criterion,
                                                    int32_t level, netrel_estimate *estimate);

#ifdef __cplusplus
}
#endif

#endif
