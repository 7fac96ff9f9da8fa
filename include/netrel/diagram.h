/** @file
 * The decision diagram: one exact analysis, kept so that it can be evaluated for any probabilities.
 */
#ifndef NETREL_DIAGRAM_H
#define NETREL_DIAGRAM_H

#include <netrel/gradient.h>

#ifdef __cplusplus
extern "C" {
#endif

/** Which states of a network's components are UP, at one level of a criterion. */
typedef struct netrel_diagram netrel_diagram;

/** Compiles a diagram, whatever the context's method. The caller frees it.
 *
 * If the graph has any probability, the components are those of netrel_reliability_compute(). If it
 * has none, they are the kinds that the criterion's flags name, by default the links. The values of
 * the probabilities play no part. Time and memory are exponential in the width of the network; for
 * flow and a structure function, in the number of components.
 * @retval NETREL_ERROR_LIMIT The network is too wide, or memory or time ran out.
 * @retval NETREL_ERROR_UNSUPPORTED The criterion is not defined with one-way links.
 * @retval NETREL_ERROR_CANCELLED The progress callback cancelled.
 * @since 1.0 */
NETREL_API netrel_status netrel_diagram_compile(netrel_context *context, const netrel_graph *graph,
                                                const netrel_criterion *criterion, int32_t level,
                                                netrel_diagram **diagram);

/** Frees a diagram. @since 1.0 */
NETREL_API void netrel_diagram_free(netrel_diagram *diagram);

/** The number of components that can fail. @since 1.0 */
NETREL_API int32_t netrel_diagram_count(const netrel_diagram *diagram);

/** The number of decision nodes. An evaluation takes time linear in it. @since 1.0 */
NETREL_API int64_t netrel_diagram_size(const netrel_diagram *diagram);

/** Reads the component numbers, ascending. Every other array goes in this order. @since 1.0 */
NETREL_API netrel_status netrel_diagram_get_components(netrel_context *context,
                                                       const netrel_diagram *diagram,
                                                       int32_t *components, int32_t length);

/** Computes the exact reliability and unreliability, each as a sum of positive terms.
 *
 * @p p and @p q hold each component's probability of working and of failing. Either may be NULL,
 * and is then the complement of the other; @p length is netrel_diagram_count().
 * @since 1.0 */
NETREL_API netrel_status netrel_diagram_evaluate(netrel_context *context,
                                                 const netrel_diagram *diagram, const double *p,
                                                 const double *q, int32_t length,
                                                 netrel_estimate *estimate);

/** Computes the whole gradient, in two passes. The arrays are those of netrel_diagram_evaluate().
 *
 * Two passes leave in a derivative an error of at most 1e-15 times the number of components times
 * the unreliability with that component failed. So however small q is, the values that matter are
 * right, but one far below the unreliability may not be. If any could be off by more than
 * @p tolerance times itself, further passes in as many digits as it takes mend that, at tens of
 * times the cost. A tolerance of 1 asks for the two passes alone, and 0 for all that doubles hold.
 * @retval NETREL_ERROR_LIMIT Memory or time ran out in the further passes.
 * @retval NETREL_ERROR_CANCELLED The progress callback cancelled them.
 * @since 1.0 */
NETREL_API netrel_status netrel_diagram_differentiate(netrel_context *context,
                                                      const netrel_diagram *diagram,
                                                      const double *p, const double *q,
                                                      int32_t length, double tolerance,
                                                      netrel_gradient **gradient);

#ifdef __cplusplus
}
#endif

#endif
