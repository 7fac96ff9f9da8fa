/** @file
 * The ternary D-spectrum: components that are up, mid or down, in a network that is UP or DOWN.
 *
 * F_r(x) is the share of DOWN states among those with r components up, x down and the rest mid
 * (Gertsbakh, Shpungin and Vaisman, "D-spectra for Networks with Binary and Ternary Components").
 */
#ifndef NETREL_TERNARY_H
#define NETREL_TERNARY_H

#include <netrel/spectrum.h>

#ifdef __cplusplus
extern "C" {
#endif

/** F_r(x) for r from 0 to n and x from 0 to n - r. */
typedef struct netrel_ternary netrel_ternary;

/** Computes a ternary spectrum.
 *
 * The network is UP when the components that are up or mid meet the criterion at @p level, and
 * those that are up also connect the @p strong nodes: to each other, or to the criterion's sources.
 * So the criterion's terminals are the weakly connected set, and a single terminal asks nothing.
 * The components are the kinds that the criterion names, links by default; strong nodes count as
 * terminals.
 *
 * The function of ::NETREL_RULE_FUNCTION is ternary here: it gets 2 for up, 1 for mid, 0 for down.
 *
 * Auto is exact up to 20 components (12 for a function), and ::NETREL_METHOD_EXACT up to 30 (20).
 * Otherwise, or by ::NETREL_METHOD_SPECTRUM, permutations are sampled until the sample count or
 * time limit; an error target has no effect. One permutation serves every r, in time O(n log n) for
 * two-way connectivity and clusters, and else by 2n tests of the network. The spectrum takes 4 n^2
 * bytes.
 * @retval NETREL_ERROR_UNSUPPORTED Another method was asked for.
 * @retval NETREL_ERROR_LIMIT Too many components for the memory limit, or for the exact method.
 * @retval NETREL_ERROR_CANCELLED An exact count was cancelled.
 * @since 1.0 */
NETREL_API netrel_status netrel_ternary_compute(netrel_context *context, const netrel_graph *graph,
                                                const netrel_criterion *criterion, int32_t level,
                                                const int32_t *strong, int32_t length,
                                                netrel_ternary **ternary);

/** The reliability at one set of probabilities, without a spectrum and in linear memory.
 *
 * The network is as for netrel_ternary_compute(), and the probabilities as for
 * netrel_ternary_evaluate(). With strong nodes alone or none, it is a binary network, and the
 * methods are those of netrel_reliability_compute(). With both sets, or a function, it is an
 * estimate.
 * @retval NETREL_ERROR_UNSUPPORTED The method cannot serve the problem.
 * @since 1.1 */
NETREL_API netrel_status netrel_ternary_reliability_compute(netrel_context *context,
                                                            const netrel_graph *graph,
                                                            const netrel_criterion *criterion,
                                                            int32_t level, const int32_t *strong,
                                                            int32_t length, double up, double mid,
                                                            double down, netrel_estimate *estimate);

/** Frees a ternary spectrum. @since 1.0 */
NETREL_API void netrel_ternary_free(netrel_ternary *ternary);

/** n, the number of components. @since 1.0 */
NETREL_API int32_t netrel_ternary_count(const netrel_ternary *ternary);

/** Reads what a ternary spectrum is; the rule and terminals are those of its criterion. @since 1.0
 */
NETREL_API netrel_status netrel_ternary_get_info(netrel_context *context,
                                                 const netrel_ternary *ternary,
                                                 netrel_spectrum_info *info);

/** Reads F_r(x) for r = @p up and x from 0 to n - r. @since 1.0 */
NETREL_API netrel_status netrel_ternary_get_cumulative(netrel_context *context,
                                                       const netrel_ternary *ternary, int32_t up,
                                                       double *values, int32_t length);

/** Reads C(r; x), the numbers of DOWN states, likewise. They are whole if the spectrum is exact;
 * an estimate past the range of a double is infinite. @since 1.0 */
NETREL_API netrel_status netrel_ternary_get_failure_sets(netrel_context *context,
                                                         const netrel_ternary *ternary, int32_t up,
                                                         double *values, int32_t length);

/** The reliability when each component is up, mid and down with these probabilities, which sum to
 * 1. A @p down of NaN stands for what is left. It takes time O(n^2). @since 1.0 */
NETREL_API netrel_status netrel_ternary_evaluate(netrel_context *context,
                                                 const netrel_ternary *ternary, double up,
                                                 double mid, double down,
                                                 netrel_estimate *estimate);

#ifdef __cplusplus
}
#endif

#endif
