/** @file
 * The survival signature of Coolen and Coolen-Maturi: for components of several types, the
 * probability of UP given how many of each type work.
 *
 * A ::netrel_spectrum holds it, beside the D-spectrum of the same components. So the calls of
 * spectrum.h describe, extend, merge, save, load and free it, and netrel_lifetime_from_spectrum()
 * gives its survival curve. Types are numbered from 0 in the byte order of their names.
 */
#ifndef NETREL_SIGNATURE_H
#define NETREL_SIGNATURE_H

#include <netrel/spectrum.h>

#ifdef __cplusplus
extern "C" {
#endif

/** Computes a spectrum with the survival signature of every level.
 *
 * @p types names the type of each component number. The components that fail, the method and the
 * stop rules are those of netrel_spectrum_compute(). Each component that fails needs a type; the
 * others' are ignored, and may be NULL. If each type has one probability in the graph, an error
 * target applies to the unreliability there.
 *
 * With @p shards of 0 this is a whole run. Otherwise it is one part of a sampled run, as in
 * netrel_spectrum_compute_shard().
 * @retval NETREL_ERROR_UNSUPPORTED The method or the rule gives no spectrum.
 * @retval NETREL_ERROR_LIMIT The table passes the memory limit, which is found before any work; or
 * the exact method ran out of memory or time.
 * @retval NETREL_ERROR_CANCELLED Cancelled before the first sample.
 * @since 1.1 */
NETREL_API netrel_status netrel_spectrum_compute_signature(netrel_context *context,
                                                           const netrel_graph *graph,
                                                           const netrel_criterion *criterion,
                                                           const char *const *types, int32_t length,
                                                           int32_t shard, int32_t shards,
                                                           netrel_spectrum **spectrum);

/** The number of types; 0 for a spectrum without a survival signature. @since 1.1 */
NETREL_API int32_t netrel_spectrum_types(const netrel_spectrum *spectrum);

/** The name of a type, owned by the spectrum. @since 1.1 */
NETREL_API const char *netrel_spectrum_type_name(const netrel_spectrum *spectrum, int32_t type);

/** The number of components of a type. @since 1.1 */
NETREL_API int32_t netrel_spectrum_type_count(const netrel_spectrum *spectrum, int32_t type);

/** Reads one entry of the survival signature: the reliability when `working[t]` components of each
 * type t work. In a sampled signature, an entry that is certain is marked exact.
 * @retval NETREL_ERROR_UNSUPPORTED The spectrum has no types.
 * @since 1.1 */
NETREL_API netrel_status netrel_spectrum_get_signature(netrel_context *context,
                                                       const netrel_spectrum *spectrum,
                                                       int32_t level, const int32_t *working,
                                                       int32_t length, netrel_estimate *estimate);

/** Gives the reliability when the components of type t have the probabilities `p[t]` and `q[t]`, in
 * time linear in the table. For a sampled signature the error and the interval allow for states
 * that no sample met, and lean to the wide side.
 * @retval NETREL_ERROR_UNSUPPORTED The spectrum has no types.
 * @since 1.1 */
NETREL_API netrel_status netrel_spectrum_evaluate_signature(netrel_context *context,
                                                            const netrel_spectrum *spectrum,
                                                            int32_t level, const double *p,
                                                            const double *q, int32_t length,
                                                            netrel_estimate *estimate);

#ifdef __cplusplus
}
#endif

#endif
