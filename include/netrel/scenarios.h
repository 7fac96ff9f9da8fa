/** @file
 * Scenarios: events, such as earthquakes, that take many links and nodes at once.
 *
 * Scenarios exclude each other, and the probability that they leave is that of a **normal day**. In
 * a scenario, each listed component is lost with an extra probability, independently of the others
 * and of its own failure. It needs no probability of its own.
 *
 * Reliability, service, gradients and plans then give means over the scenarios and the normal day.
 * Every other analysis fails with ::NETREL_ERROR_UNSUPPORTED, and so does one with repair times.
 * A reinforced component works with at least its new probability in every scenario.
 */
#ifndef NETREL_SCENARIOS_H
#define NETREL_SCENARIOS_H

#include <netrel/estimate.h>
#include <netrel/service.h>

#ifdef __cplusplus
extern "C" {
#endif

/** What one scenario, or the normal day, adds to the unreliability. @since 1.1 */
typedef struct netrel_risk {
    uint64_t size;        /**< `sizeof(netrel_risk)`, set by the caller. */
    double probability;   /**< That the scenario happens. */
    double unreliability; /**< If it does. */
    double std_error;     /**< The standard error of that; 0 only when exact. */
    double low;           /**< The lower end of a 95% interval for it. */
    double high;          /**< Its upper end. */
    double share;         /**< Probability times unreliability, over the sum of all; or 0. */
    int32_t scenario;     /**< Its index; -1 for the normal day. */
    int32_t exact;        /**< 1 if only rounding separates the unreliability from the truth. */
} netrel_risk;

/** Replaces the graph's scenarios with @p count new ones. Without @p names, they are named by their
 * position from 1. Their @p probabilities may pass 1 in sum by a millionth, and are then scaled.
 *
 * The other arrays have @p length entries. In the scenario `scenarios[i]`, the link or node with
 * the component number `components[i]` is lost with the probability `q[i]`. Or it meets
 * `intensities[i]`, and is lost with the probability Phi(ln(intensity / median) / sigma), by its
 * present attributes `fragility_median` and `fragility_sigma`. NULL or NaN stands for no value, and
 * with neither value the loss is certain.
 * @retval NETREL_ERROR_LIMIT More than 10,000,000 scenarios.
 * @since 1.1 */
NETREL_API netrel_status netrel_graph_set_scenarios(netrel_context *context, netrel_graph *graph,
                                                    int32_t count, const char *const *names,
                                                    const double *probabilities,
                                                    const int32_t *scenarios,
                                                    const int32_t *components, const double *q,
                                                    const double *intensities, int32_t length);

/** The same from a table with the columns `scenario`, `probability`, `link` or `node`, and
 * optionally `q` or `intensity`. An error names the line, and leaves the graph as it was.
 * @since 1.1 */
NETREL_API netrel_status netrel_graph_read_scenarios(netrel_context *context, netrel_graph *graph,
                                                     const char *path);

/** The same from memory. The @p name is for messages, and may be NULL. @since 1.1 */
NETREL_API netrel_status netrel_graph_parse_scenarios(netrel_context *context, netrel_graph *graph,
                                                      const char *name, const void *data,
                                                      uint64_t size);

/** The number of scenarios, without the normal day. @since 1.1 */
NETREL_API int32_t netrel_graph_count_scenarios(const netrel_graph *graph);

/** A scenario's name, valid until the scenarios change; NULL if out of range. @since 1.1 */
NETREL_API const char *netrel_graph_scenario_name(const netrel_graph *graph, int32_t scenario);

/** As netrel_graph_get_probabilities(), but each is the mean over the scenarios and the normal day.
 * @since 1.1 */
NETREL_API netrel_status netrel_graph_get_mean_probabilities(netrel_context *context,
                                                             const netrel_graph *graph,
                                                             int32_t kind, double *p, double *q,
                                                             int32_t length);

/** As netrel_reliability_compute(), and also fills @p risks: one for each scenario and one for the
 * normal day, with the largest share first.
 * @since 1.1 */
NETREL_API netrel_status netrel_reliability_compute_risks(netrel_context *context,
                                                          const netrel_graph *graph,
                                                          const netrel_criterion *criterion,
                                                          int32_t level, netrel_estimate *estimate,
                                                          netrel_risk *risks, int32_t length);

/** Reads the same risks from the results of service. @since 1.1 */
NETREL_API netrel_status netrel_service_get_risks(netrel_context *context,
                                                  const netrel_service *service, netrel_risk *risks,
                                                  int32_t length);

#ifdef __cplusplus
}
#endif

#endif
