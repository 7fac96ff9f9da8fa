/** @file
 * Importance spectra: each component's part in the failures that take a network DOWN.
 *
 * Like a D-spectrum they depend on no probability. They give the importance measures for any one
 * that all components share, and show which components matter more at every such probability.
 * Pointers @p p and @p q are as in spectrum.h.
 */
#ifndef NETREL_IMPORTANCE_SPECTRUM_H
#define NETREL_IMPORTANCE_SPECTRUM_H

#include <netrel/gradient.h>
#include <netrel/spectrum.h>

#ifdef __cplusplus
extern "C" {
#endif

/** The importance spectra of all components, and of chosen pairs, at one level of a criterion. */
typedef struct netrel_importance_spectrum netrel_importance_spectrum;

/** What can hold for a component after x failures in random order.
 *
 * Gertsbakh and Shpungin's book calls the first the BIM-spectrum. Their paper on importance
 * measures counts the n - x working components, and calls the fourth the BIM spectrum and the third
 * the Fussell-Vesely spectrum.
 */
enum netrel_event {
    NETREL_EVENT_DOWN_FAILED = 0,  /**< The network is DOWN and the component has failed. */
    NETREL_EVENT_DOWN_WORKING = 1, /**< The network is DOWN and the component works. */
    NETREL_EVENT_UP_FAILED = 2,    /**< The network is UP and the component has failed. */
    NETREL_EVENT_UP_WORKING = 3,   /**< The network is UP and the component works. */
    NETREL_EVENT_FATAL = 4         /**< It was failure x, and took the network DOWN. */
};

/** How one component's BIM-spectrum compares with another's. */
enum netrel_dominance {
    NETREL_DOMINANCE_UNKNOWN = 0, /**< The samples cannot tell them apart. */
    NETREL_DOMINANCE_EQUAL = 1,   /**< They are exactly equal. */
    NETREL_DOMINANCE_ABOVE = 2,   /**< Somewhere higher, nowhere lower: it matters more at any q. */
    NETREL_DOMINANCE_BELOW = 3,   /**< Somewhere lower, nowhere higher. */
    NETREL_DOMINANCE_CROSSING = 4 /**< Both: which matters more may depend on q. */
};

/** Computes the importance spectra at a level.
 *
 * @p pairs holds two component numbers for each of @p pair_count pairs whose joint importance is
 * wanted, and may be NULL if there are none. Components, methods, stop rules and errors are those
 * of netrel_spectrum_compute(). A sample takes time close to linear in the network; the tables take
 * 40 n^2 bytes, and 24 n^2 for each further thread.
 * @since 1.0 */
NETREL_API netrel_status netrel_importance_spectrum_compute(
    netrel_context *context, const netrel_graph *graph, const netrel_criterion *criterion,
    int32_t level, const int32_t *pairs, int32_t pair_count, netrel_importance_spectrum **spectrum);

/** Frees importance spectra. @since 1.0 */
NETREL_API void netrel_importance_spectrum_free(netrel_importance_spectrum *spectrum);

/** The number of components, n. @since 1.0 */
NETREL_API int32_t netrel_importance_spectrum_count(const netrel_importance_spectrum *spectrum);

/** Reads their component numbers, ascending. @since 1.0 */
NETREL_API netrel_status netrel_importance_spectrum_get_components(
    netrel_context *context, const netrel_importance_spectrum *spectrum, int32_t *components,
    int32_t length);

/** Reads whether the spectra are exact, their samples and why the run stopped. @since 1.0 */
NETREL_API netrel_status netrel_importance_spectrum_get_info(
    netrel_context *context, const netrel_importance_spectrum *spectrum,
    netrel_spectrum_info *info);

/** Reads the probability of a ::netrel_event for a component number, for x from 0 to n.
 * @since 1.0 */
NETREL_API netrel_status netrel_importance_spectrum_get_sequence(
    netrel_context *context, const netrel_importance_spectrum *spectrum, int32_t component,
    int32_t event, double *values, int32_t length);

/** Reads a joint-importance spectrum: for x from 0 to n, the probability that the network is DOWN
 * and just those of a pair have failed that @p failed names (1 the first, 2 the second, 3 both).
 * @since 1.0 */
NETREL_API netrel_status netrel_importance_spectrum_get_pair_sequence(
    netrel_context *context, const netrel_importance_spectrum *spectrum, int32_t pair,
    int32_t failed, double *values, int32_t length);

/** Makes the gradient, with all its measures, for a probability that all components share. Time is
 * quadratic in n. @since 1.0 */
NETREL_API netrel_status netrel_importance_spectrum_evaluate(
    netrel_context *context, const netrel_importance_spectrum *spectrum, const double *p,
    const double *q, netrel_gradient **gradient);

/** Gives the joint importance of a pair, as netrel_gradient_compute_joint() defines it.
 * @since 1.0 */
NETREL_API netrel_status netrel_importance_spectrum_evaluate_pair(
    netrel_context *context, const netrel_importance_spectrum *spectrum, int32_t pair,
    const double *p, const double *q, netrel_quantity *joint);

/** Gives the ::netrel_dominance of one component number over another.
 *
 * Between sampled spectra only clear differences count: over a whole ranking, chance shows a false
 * one in fewer than 5% of runs.
 * @since 1.0 */
NETREL_API netrel_status netrel_importance_spectrum_compare(
    netrel_context *context, const netrel_importance_spectrum *spectrum, int32_t first,
    int32_t second, int32_t *dominance);

/** Lists the component numbers, most important first.
 *
 * @p scores, which may be NULL, get what they are ranked by: the probability that a component's
 * failure is the fatal one (Barlow and Proschan's measure). It is the mean of its Birnbaum measure
 * over all q, so it never contradicts dominance but by sampling error.
 * @since 1.0 */
NETREL_API netrel_status netrel_importance_spectrum_rank(netrel_context *context,
                                                         const netrel_importance_spectrum *spectrum,
                                                         int32_t *components, double *scores,
                                                         int32_t length);

#ifdef __cplusplus
}
#endif

#endif
