/** @file
 * Service: who is cut off, how often and for how long.
 *
 * The criterion is one of ::NETREL_RULE_SERVICE, which names the consumers and their weights. For
 * the share served alone, its gradient, its lifetime or a plan, pass it to the other analyses.
 *
 * `mtbf` and `mttr` are the rows of availability.h. With them, a probability is a long-run share of
 * time, and frequencies are in their unit of time. Without them (NULL, and 0 rows) the graph's
 * probabilities are used.
 */
#ifndef NETREL_SERVICE_H
#define NETREL_SERVICE_H

#include <netrel/criterion.h>
#include <netrel/gradient.h>
#include <netrel/graph.h>
#include <netrel/quantity.h>

#ifdef __cplusplus
extern "C" {
#endif

/** The results of every consumer, and their totals. @since 1.1 */
typedef struct netrel_service netrel_service;

/** One consumer's results. @since 1.1 */
typedef struct netrel_consumer {
    uint64_t size;              /**< `sizeof(netrel_consumer)`, set by the caller. */
    double weight;              /**< Its weight, as the criterion gave it. */
    double reliability;         /**< The probability that it is served. */
    double unreliability;       /**< That it is not: its time down in a unit of time. */
    double std_error;           /**< The standard error of either; 0 only when exact. */
    double low;                 /**< The lower end of a 95% interval for the unreliability. */
    double high;                /**< Its upper end. */
    double frequency;           /**< Interruptions in a unit of time; NaN without repair times. */
    double frequency_std_error; /**< Their standard error. */
    int32_t from;               /**< The first node of a pair; -1 where sources feed it. */
    int32_t to;                 /**< The node that must be reached. */
    int32_t exact;              /**< 1 if only rounding separates it from the truth. */
    int32_t reserved;           /**< 0. */
} netrel_consumer;

/** Totals over the consumers. SAIDI is the unreliability times the length of a year. @since 1.1 */
enum netrel_total {
    NETREL_TOTAL_WEIGHT = 0,    /**< The sum of the weights. */
    NETREL_TOTAL_LOSS = 1,      /**< The expected weight that is not served. */
    NETREL_TOTAL_FREQUENCY = 2, /**< The weighted mean of the frequencies: SAIFI. */
    NETREL_TOTAL_OUTAGE = 3     /**< The mean length of an interruption: CAIDI. */
};

/** Computes the results of every consumer in one run: exactly where that is affordable, and else by
 * sampling. Consumers that nothing can reach are named in a warning.
 * @retval NETREL_ERROR_LIMIT The pairs pass the memory limit, or the method exact passes a limit.
 * @retval NETREL_ERROR_UNSUPPORTED The method cannot serve it.
 * @retval NETREL_ERROR_CANCELLED The progress callback cancelled before any result.
 * @since 1.1 */
NETREL_API netrel_status netrel_service_compute(netrel_context *context, const netrel_graph *graph,
                                                const netrel_criterion *criterion,
                                                const double *mtbf, const double *mttr,
                                                int32_t rows, netrel_service **service);

/** Frees the results. @since 1.1 */
NETREL_API void netrel_service_free(netrel_service *service);

/** The number of consumers. @since 1.1 */
NETREL_API int32_t netrel_service_count(const netrel_service *service);

/** Reads a consumer. They go by unreliability, the worst first, and then by weight. @since 1.1 */
NETREL_API netrel_status netrel_service_get_consumer(netrel_context *context,
                                                     const netrel_service *service, int32_t index,
                                                     netrel_consumer *consumer);

/** Reads the share of the weight that is served, with the method and why it stopped. @since 1.1 */
NETREL_API netrel_status netrel_service_get_estimate(netrel_context *context,
                                                     const netrel_service *service,
                                                     netrel_estimate *estimate);

/** Reads a ::netrel_total. The frequency and the outage need repair times. @since 1.1 */
NETREL_API netrel_status netrel_service_get_total(netrel_context *context,
                                                  const netrel_service *service, int32_t total,
                                                  netrel_quantity *quantity);

/** Gives the expected load that is not served: the sum of each consumer's load times its
 * unreliability. For a power, that is the energy not served in a unit of time.
 *
 * There is a load for every node of the graph; NaN or less than 0 stands for none. Pairs have no
 * loads. The error of an estimate is an upper bound, which is close if the loads are nearly
 * proportional to the weights.
 * @since 1.1 */
NETREL_API netrel_status netrel_service_evaluate_loads(netrel_context *context,
                                                       const netrel_service *service,
                                                       const double *loads, int32_t length,
                                                       netrel_quantity *unserved);

/** Computes the gradient of the share served, from repair times or without them, for a graph with
 * or without devices. With a switching time, a Birnbaum measure is the derivative by the
 * component's q as its failures become more frequent, and its repair time stays. Scenarios need
 * netrel_gradient_compute().
 * @since 1.1 */
NETREL_API netrel_status netrel_service_compute_gradient(netrel_context *context,
                                                         const netrel_graph *graph,
                                                         const netrel_criterion *criterion,
                                                         const double *mtbf, const double *mttr,
                                                         int32_t rows, netrel_gradient **gradient);

/** Estimates, for each of the positive @p losses, the probability that at least so much weight is
 * out at once. It is a run of its own, with the errors of netrel_service_compute().
 * @since 1.1 */
NETREL_API netrel_status netrel_service_compute_exceedance(
    netrel_context *context, const netrel_graph *graph, const netrel_criterion *criterion,
    const double *mtbf, const double *mttr, int32_t rows, const double *losses, int32_t length,
    netrel_quantity *probabilities);

#ifdef __cplusplus
}
#endif

#endif
