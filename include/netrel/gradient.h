/** @file
 * Which components matter most: the gradient of the reliability and the measures built on it.
 */
#ifndef NETREL_GRADIENT_H
#define NETREL_GRADIENT_H

#include <netrel/criterion.h>
#include <netrel/estimate.h>
#include <netrel/graph.h>
#include <netrel/quantity.h>

#ifdef __cplusplus
extern "C" {
#endif

/** The importance of every component that can fail. */
typedef struct netrel_gradient netrel_gradient;

/** Measures of a component i, with R the reliability and Q the unreliability. A ratio of 0 to 0 is
 * NaN, and of more to 0 infinite. */
enum netrel_measure {
    NETREL_MEASURE_BIRNBAUM = 0,          /**< R(i up) - R(i down), the derivative by p. */
    NETREL_MEASURE_STD_ERROR = 1,         /**< The standard error of the Birnbaum measure. */
    NETREL_MEASURE_CRITICALITY = 2,       /**< Birnbaum times q, over Q. */
    NETREL_MEASURE_FUSSELL_VESELY = 3,    /**< (Q - Q(i up)) / Q, which equals the criticality. */
    NETREL_MEASURE_RELIABILITY_DROP = 4,  /**< 1 - R(i down) / R. */
    NETREL_MEASURE_ACHIEVEMENT_WORTH = 5, /**< Q(i down) / Q. */
    NETREL_MEASURE_REDUCTION_WORTH = 6    /**< Q / Q(i up). */
};

/** Computes the whole gradient in one run. Components, errors and cost are those of
 * netrel_reliability_compute(). @since 1.0 */
NETREL_API netrel_status netrel_gradient_compute(netrel_context *context, const netrel_graph *graph,
                                                 const netrel_criterion *criterion, int32_t level,
                                                 netrel_gradient **gradient);

/** Frees a gradient. @since 1.0 */
NETREL_API void netrel_gradient_free(netrel_gradient *gradient);

/** The number of components that can fail. @since 1.0 */
NETREL_API int32_t netrel_gradient_count(const netrel_gradient *gradient);

/** Reads their component numbers, ascending. @since 1.0 */
NETREL_API netrel_status netrel_gradient_get_components(netrel_context *context,
                                                        const netrel_gradient *gradient,
                                                        int32_t *components, int32_t length);

/** Reads a ::netrel_measure for each, in that order. @since 1.0 */
NETREL_API netrel_status netrel_gradient_get_measure(netrel_context *context,
                                                     const netrel_gradient *gradient,
                                                     int32_t measure, double *values,
                                                     int32_t length);

/** Tells where noise takes over in the ranking by a ::netrel_measure, largest first. @p places gets
 * the number of leading places that the errors support: with each value moved by two standard
 * errors, no component after such a place exceeds it by more than a fifth. It is 0 if the samples
 * cannot rank at all, and the count of components if the gradient is exact.
 * @since 1.1 */
NETREL_API netrel_status netrel_gradient_get_supported_places(netrel_context *context,
                                                              const netrel_gradient *gradient,
                                                              int32_t measure, int32_t *places);

/** Reads the reliability that the same run found, with its method and why it stopped. @since 1.0 */
NETREL_API netrel_status netrel_gradient_get_estimate(netrel_context *context,
                                                      const netrel_gradient *gradient,
                                                      netrel_estimate *estimate);

/** Computes the joint importance of two component numbers: the second derivative of the
 * reliability by both their p. It costs two gradients.
 * @since 1.0 */
NETREL_API netrel_status netrel_gradient_compute_joint(netrel_context *context,
                                                       const netrel_graph *graph,
                                                       const netrel_criterion *criterion,
                                                       int32_t level, int32_t first, int32_t second,
                                                       netrel_quantity *joint);

#ifdef __cplusplus
}
#endif

#endif
