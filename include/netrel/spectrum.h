/** @file
 * D-spectra: how many failures, in random order, take a network DOWN.
 *
 * The *anchor* of an order of failures is the number of failures after which a level of the
 * criterion is first DOWN: 0 if it is DOWN with everything working, n + 1 if it is still UP after
 * all n components have failed. A spectrum is the law of the anchor at each level. It depends on no
 * probability, and gives the reliability for any one that all components share.
 *
 * A spectrum never changes once made. Where a call takes pointers @p p and @p q, they point to a
 * component's probability of working and of failing; one of them may be NULL.
 */
#ifndef NETREL_SPECTRUM_H
#define NETREL_SPECTRUM_H

#include <netrel/criterion.h>
#include <netrel/estimate.h>
#include <netrel/graph.h>
#include <netrel/quantity.h>

#ifdef __cplusplus
extern "C" {
#endif

/** The D-spectrum of every level of a criterion, exact or estimated. */
typedef struct netrel_spectrum netrel_spectrum;

/** Flags for computing a spectrum, to be ORed. */
enum netrel_spectrum_flag {
    NETREL_SPECTRUM_JOINT = 1 /**< Also keep the joint law of the anchors of all levels. */
};

/** Sequences indexed by x from 0 to n. */
enum netrel_sequence {
    NETREL_SEQUENCE_DENSITY = 0,      /**< f(x): the probability that the anchor is x. */
    NETREL_SEQUENCE_CUMULATIVE = 1,   /**< F(x): the probability of DOWN after x failures. */
    NETREL_SEQUENCE_SURVIVAL = 2,     /**< 1 - F(x), with its own digits. */
    NETREL_SEQUENCE_STD_ERROR = 3,    /**< The standard error of F(x); 0 where it is certain. */
    NETREL_SEQUENCE_CONSTRUCTION = 4, /**< The probability that repair x first brings it UP. */
    NETREL_SEQUENCE_FAILURE_SETS = 5  /**< F(x) times n choose x; infinite past a double's range. */
};

/** Forms of the reliability polynomial, each with coefficients c(0) to c(n). */
enum netrel_polynomial {
    NETREL_POLYNOMIAL_FAILURE_SETS = 0, /**< Q is the sum of c(x) q^x p^(n-x). */
    NETREL_POLYNOMIAL_PATH_SETS = 1,    /**< R is the sum of c(x) p^x q^(n-x). */
    NETREL_POLYNOMIAL_POWERS = 2        /**< R is the sum of c(x) p^x; c(x) has a sign. */
};

/** Ways to build one system from two that share no component. */
enum netrel_connection {
    NETREL_CONNECTION_SERIES = 0,   /**< DOWN when either is. */
    NETREL_CONNECTION_PARALLEL = 1, /**< DOWN when both are. */
    NETREL_CONNECTION_RECURRENT = 2 /**< Each component of the first is a copy of the second. */
};

/** What a spectrum is and where it came from. */
typedef struct netrel_spectrum_info {
    uint64_t size;        /**< `sizeof(netrel_spectrum_info)`, set by the caller. */
    uint64_t samples;     /**< Orders drawn; for a combination, the fewest among its parts. */
    uint64_t seed;        /**< The seed of those orders, else 0. */
    uint64_t fingerprint; /**< Of the network's nodes and links; 0 if it came from no network. */
    int32_t exact;        /**< 1 if only rounding separates it from the truth. */
    int32_t method;       /**< ::NETREL_METHOD_EXACT or ::NETREL_METHOD_SPECTRUM. */
    int32_t stopped;      /**< The ::netrel_stop of the run that made it. */
    int32_t rule;         /**< The ::netrel_rule; without a network, ::NETREL_RULE_FUNCTION. */
    int32_t kind;         /**< The ::netrel_kind values of the components, ORed; or 0. */
    int32_t terminals;    /**< How many terminals the criterion named; 0 for none or all. */
    int32_t sources;      /**< How many sources it named. */
    int32_t polynomial;   /**< 1 if netrel_spectrum_print_polynomial() can serve it. */
} netrel_spectrum_info;

/** Computes the spectrum of every level, with ::netrel_spectrum_flag values in @p flags.
 *
 * The components are of the kinds that the criterion's flags name, links by default. A warning
 * says if that leaves out any that have probabilities. The method is ::NETREL_METHOD_EXACT,
 * ::NETREL_METHOD_SPECTRUM for sampling, or auto: exact if that takes about a second, or a part of
 * the time that the stop rule allows. A sample takes time close to linear in the network.
 *
 * If all components have the same probability in the graph, an error target applies to each level's
 * unreliability there. Otherwise it applies to every F(x) of 0.01 or more.
 * @retval NETREL_ERROR_UNSUPPORTED Another method is set.
 * @retval NETREL_ERROR_LIMIT The exact method ran out of memory or time, or the tables do not fit.
 * @retval NETREL_ERROR_CANCELLED Cancelled before the first sample.
 * @since 1.0 */
NETREL_API netrel_status netrel_spectrum_compute(netrel_context *context, const netrel_graph *graph,
                                                 const netrel_criterion *criterion, int32_t flags,
                                                 netrel_spectrum **spectrum);

/** Samples part @p shard, from 0, of a run that is cut into @p shards parts.
 *
 * The context's sample count, by default a million, is that of the whole run. Merged, the parts
 * have exactly its counts. Errors are those of netrel_spectrum_compute(); the exact method and an
 * error target are refused.
 * @since 1.0 */
NETREL_API netrel_status netrel_spectrum_compute_shard(netrel_context *context,
                                                       const netrel_graph *graph,
                                                       const netrel_criterion *criterion,
                                                       int32_t flags, int32_t shard, int32_t shards,
                                                       netrel_spectrum **spectrum);

/** Continues a sampled spectrum after its last sample, with its own seed and flags.
 *
 * The context's sample count is how many to add; an error target covers old and new together.
 * @retval NETREL_ERROR_MISMATCH It was not sampled, or from another network or criterion.
 * @since 1.0 */
NETREL_API netrel_status netrel_spectrum_extend(netrel_context *context,
                                                const netrel_spectrum *spectrum,
                                                const netrel_graph *graph,
                                                const netrel_criterion *criterion,
                                                netrel_spectrum **extended);

/** Adds up two sampled spectra, in time linear in their size.
 * @retval NETREL_ERROR_MISMATCH They differ in network, criterion, seed, flags or sampler version,
 * or share a sample.
 * @since 1.0 */
NETREL_API netrel_status netrel_spectrum_merge(netrel_context *context,
                                               const netrel_spectrum *first,
                                               const netrel_spectrum *second,
                                               netrel_spectrum **merged);

/** Makes the exact spectrum of a system whose failure i + 1 is fatal with probability
 * `signature[i]`. These must sum to 1. @since 1.0 */
NETREL_API netrel_status netrel_spectrum_from_signature(netrel_context *context,
                                                        const double *signature, int32_t length,
                                                        netrel_spectrum **spectrum);

/** Makes the spectrum of two systems in a ::netrel_connection, each DOWN by one of its levels.
 *
 * Exact parts give an exact result. Sampled parts, even one used twice, give a result whose errors
 * lean to the wide side. Time is quadratic in the components of the result; with whole
 * coefficients, it also grows with their digits.
 * @retval NETREL_ERROR_LIMIT The result passes the memory or time limit.
 * @retval NETREL_ERROR_CANCELLED Cancelled.
 * @since 1.0 */
NETREL_API netrel_status netrel_spectrum_combine(netrel_context *context, int32_t connection,
                                                 const netrel_spectrum *first, int32_t first_level,
                                                 const netrel_spectrum *second,
                                                 int32_t second_level, netrel_spectrum **combined);

/** Frees a spectrum. @since 1.0 */
NETREL_API void netrel_spectrum_free(netrel_spectrum *spectrum);

/** The number of components, n. @since 1.0 */
NETREL_API int32_t netrel_spectrum_count(const netrel_spectrum *spectrum);

/** The number of levels. @since 1.0 */
NETREL_API int32_t netrel_spectrum_levels(const netrel_spectrum *spectrum);

/** The threshold that the criterion gave a level. @since 1.0 */
NETREL_API double netrel_spectrum_threshold(const netrel_spectrum *spectrum, int32_t level);

/** Reads what a spectrum is. @since 1.0 */
NETREL_API netrel_status netrel_spectrum_get_info(netrel_context *context,
                                                  const netrel_spectrum *spectrum,
                                                  netrel_spectrum_info *info);

/** Reads the n + 1 values of a ::netrel_sequence. @since 1.0 */
NETREL_API netrel_status netrel_spectrum_get_sequence(netrel_context *context,
                                                      const netrel_spectrum *spectrum,
                                                      int32_t level, int32_t sequence,
                                                      double *values, int32_t length);

/** Reads how many samples had each anchor from 0 to n + 1.
 * @retval NETREL_ERROR_UNSUPPORTED The spectrum was not sampled.
 * @since 1.0 */
NETREL_API netrel_status netrel_spectrum_get_counts(netrel_context *context,
                                                    const netrel_spectrum *spectrum, int32_t level,
                                                    uint64_t *counts, int32_t length);

/** Writes the n + 1 exact coefficients of a ::netrel_polynomial in decimal, a space between each
 * two. Time is at most cubic in n.
 * @retval NETREL_ERROR_UNSUPPORTED The spectrum is an estimate, or rests on a signature that does
 * not fix whole numbers of failure sets.
 * @retval NETREL_ERROR_IO The callback failed.
 * @retval NETREL_ERROR_LIMIT Time or the memory limit ran out.
 * @retval NETREL_ERROR_CANCELLED Cancelled.
 * @since 1.0 */
NETREL_API netrel_status netrel_spectrum_print_polynomial(netrel_context *context,
                                                          const netrel_spectrum *spectrum,
                                                          int32_t level, int32_t form,
                                                          netrel_write_fn write, void *user);

/** Reads the mean anchor, infinite for a level that is never DOWN. @since 1.0 */
NETREL_API netrel_status netrel_spectrum_get_mean(netrel_context *context,
                                                  const netrel_spectrum *spectrum, int32_t level,
                                                  netrel_quantity *mean);

/** Reads the probabilistic resilience: the most failures x with F(x) at most @p beta, or -1 if the
 * level is DOWN from the start. @p rate, which may be NULL, is that number over n. Warns if
 * there are too few samples to resolve so small a @p beta. @since 1.0 */
NETREL_API netrel_status netrel_spectrum_get_resilience(netrel_context *context,
                                                        const netrel_spectrum *spectrum,
                                                        int32_t level, double beta,
                                                        int32_t *failures, double *rate);

/** The number of outcomes in the joint law; 0 without ::NETREL_SPECTRUM_JOINT. @since 1.0 */
NETREL_API int32_t netrel_spectrum_joint_count(const netrel_spectrum *spectrum);

/** Reads the joint law in lexicographic order. Outcome i has `probabilities[i]` and the anchors
 * `anchors[i * levels + level]`; @p length counts outcomes.
 * @retval NETREL_ERROR_UNSUPPORTED The joint law was not kept.
 * @since 1.0 */
NETREL_API netrel_status netrel_spectrum_get_joint(netrel_context *context,
                                                   const netrel_spectrum *spectrum,
                                                   int32_t *anchors, double *probabilities,
                                                   int32_t length);

/** Gives the reliability when all components share a probability, in time linear in n.
 *
 * The error and interval of a sampled spectrum allow for anchors that no sample met, so they hold
 * at any q. They grow wide where those anchors would dominate.
 * @since 1.0 */
NETREL_API netrel_status netrel_spectrum_evaluate(netrel_context *context,
                                                  const netrel_spectrum *spectrum, int32_t level,
                                                  const double *p, const double *q,
                                                  netrel_estimate *estimate);

/** Gives the probabilities of the levels + 1 states, best first: state k has the k most demanding
 * levels DOWN and the rest UP. For the states between the best and the worst, the errors
 * lean to the wide side. @since 1.0 */
NETREL_API netrel_status netrel_spectrum_evaluate_states(netrel_context *context,
                                                         const netrel_spectrum *spectrum,
                                                         const double *p, const double *q,
                                                         netrel_quantity *states, int32_t length);

/** Bounds the unreliability when each component has its own q between @p q_low and @p q_high. For
 * an estimated spectrum the bounds hold with 95% confidence. @since 1.0 */
NETREL_API netrel_status netrel_spectrum_evaluate_bounds(netrel_context *context,
                                                         const netrel_spectrum *spectrum,
                                                         int32_t level, double q_low, double q_high,
                                                         double *low, double *high);

/** Saves a spectrum as text. A failure or a kill leaves any earlier file whole.
 * @retval NETREL_ERROR_IO The file cannot be written.
 * @since 1.0 */
NETREL_API netrel_status netrel_spectrum_write(netrel_context *context,
                                               const netrel_spectrum *spectrum, const char *path);

/** The same to a callback.
 * @retval NETREL_ERROR_IO The callback failed.
 * @since 1.0 */
NETREL_API netrel_status netrel_spectrum_print(netrel_context *context,
                                               const netrel_spectrum *spectrum,
                                               netrel_write_fn write, void *user);

/** Loads a saved spectrum.
 * @retval NETREL_ERROR_IO The file cannot be read.
 * @retval NETREL_ERROR_FORMAT It is damaged, cut off, or of a later version.
 * @retval NETREL_ERROR_LIMIT It passes the memory or time limit.
 * @retval NETREL_ERROR_CANCELLED Cancelled.
 * @since 1.0 */
NETREL_API netrel_status netrel_spectrum_read(netrel_context *context, const char *path,
                                              netrel_spectrum **spectrum);

/** Loads one from memory. @p name stands for the file in messages,
 * and may be NULL. @since 1.0 */
NETREL_API netrel_status netrel_spectrum_parse(netrel_context *context, const char *name,
                                               const void *data, uint64_t size,
                                               netrel_spectrum **spectrum);

#ifdef __cplusplus
}
#endif

#endif
