/** @file
 * Reliability over time, for components that are new at time 0 and never repaired.
 *
 * A ::netrel_lifetime is the law of a network's life. It is made from a graph, a spectrum or a
 * ternary spectrum, and then answers for any time: the survival curve, the mean and quantiles.
 */
#ifndef NETREL_LIFETIME_H
#define NETREL_LIFETIME_H

#include <netrel/quantity.h>
#include <netrel/spectrum.h>
#include <netrel/ternary.h>

#ifdef __cplusplus
extern "C" {
#endif

/** The law of a network's life. It keeps the `function` and `user` of its laws and criterion, so
 * those must outlive it. */
typedef struct netrel_lifetime netrel_lifetime;

/** Families of laws, by the probability of outliving the time `start` + t. */
enum netrel_law_family {
    NETREL_LAW_NONE = 0,        /**< 1: it never fails. This is the blank row. */
    NETREL_LAW_EXPONENTIAL = 1, /**< exp(-t / scale): the scale is 1 over the rate. */
    NETREL_LAW_WEIBULL = 2,     /**< exp(-(t / scale)^shape). */
    NETREL_LAW_LOGNORMAL = 3,   /**< log t is normal, with mean log(scale) and deviation `shape`. */
    NETREL_LAW_FUNCTION = 4     /**< What `function` gives for t. */
};

/** A caller's law: the probability of outliving a time from 0 to 10^300. It must not rise with
 * time.
 *
 * To keep the digits of a small probability of failing, also store that in @p failure. It is called
 * only on the thread that called the library.
 */
typedef double (*netrel_survival_fn)(void *user, double time, double *failure);

/** The law of a component's life. A family ignores the members that it does not use. */
typedef struct netrel_law {
    uint64_t size;               /**< `sizeof(netrel_law)`, set by the caller. */
    int32_t family;              /**< A ::netrel_law_family. */
    int32_t reserved;            /**< 0. */
    double scale;                /**< More than 0; if infinite, the component never fails. */
    double shape;                /**< More than 0, and finite. */
    double start;                /**< Nothing fails before this time; usually 0. */
    netrel_survival_fn function; /**< For ::NETREL_LAW_FUNCTION. */
    void *user;                  /**< Passed to it. */
} netrel_law;

/** How laws drive the failures of a spectrum. */
enum netrel_ageing {
    /** Every component has the one law given. */
    NETREL_AGEING_ALIKE = 0,
    /** At each time every component is as bad as the worst of the laws. The result is a lower bound
     * on the survival, mean and quantiles of a network whose components have those laws. */
    NETREL_AGEING_WORST = 1,
    /** Likewise the best of the laws, for an upper bound. */
    NETREL_AGEING_BEST = 2,
    /** Each shock of a Poisson process fails one working component, at random. The one law is that
     * of the time to the first shock: exponential for a constant rate. */
    NETREL_AGEING_SHOCKS = 3,
    /** Likewise each shock of a renewal process. The one law is that of the time between shocks:
     * exponential, Weibull with a shape from 0.1 to 100, or lognormal with one from 0.01 to 10.
     * Results come from numerical convolutions, to about 7 digits. @since 1.1 */
    NETREL_AGEING_RENEWAL = 4,
    /** The laws are those of the types of a survival signature, in their order. @since 1.1 */
    NETREL_AGEING_TYPES = 5
};

/** Reads a law for every link or every node from its attributes, in linear time.
 *
 * `rate` gives an exponential law, `scale` and `shape` a Weibull law, and `median` and `sigma` a
 * lognormal one; `start` serves all three. A component with no such values gets ::NETREL_LAW_NONE.
 * The laws of the links, followed by those of the nodes, are rows for netrel_lifetime_compute(),
 * which checks them.
 * @retval NETREL_ERROR_ARGUMENT A component has values of two laws, or a negative or infinite rate.
 * @since 1.1 */
NETREL_API netrel_status netrel_graph_get_laws(netrel_context *context, const netrel_graph *graph,
                                               int32_t kind, netrel_law *laws, int32_t length);

/** Computes the lifetime of a network whose components have @p laws, the rows of multistate.h.
 *
 * Where it is affordable this compiles one diagram, and all answers are exact. Otherwise it
 * samples: the spectrum if all laws are alike, else (or by ::NETREL_METHOD_CRUDE) whole lives,
 * which take 48 bytes each. An error target then applies as in netrel_spectrum_compute(), or to the
 * mean life.
 * @retval NETREL_ERROR_UNSUPPORTED The method cannot serve the problem.
 * @retval NETREL_ERROR_LIMIT An exact method ran out of memory or time.
 * @retval NETREL_ERROR_CANCELLED Cancelled before the first sample.
 * @since 1.0 */
NETREL_API netrel_status netrel_lifetime_compute(netrel_context *context, const netrel_graph *graph,
                                                 const netrel_criterion *criterion, int32_t level,
                                                 const netrel_law *laws, int32_t rows,
                                                 netrel_lifetime **lifetime);

/** Makes the lifetime of a spectrum's level under a ::netrel_ageing, in linear time: for a
 * renewal process, some milliseconds for each component.
 * @retval NETREL_ERROR_UNSUPPORTED The spectrum has no types, or a renewal process cannot take the
 * law.
 * @retval NETREL_ERROR_LIMIT A renewal process passes the memory or time limit.
 * @retval NETREL_ERROR_CANCELLED Cancelled.
 * @since 1.0 */
NETREL_API netrel_status netrel_lifetime_from_spectrum(netrel_context *context,
                                                       const netrel_spectrum *spectrum,
                                                       int32_t level, int32_t ageing,
                                                       const netrel_law *laws, int32_t length,
                                                       netrel_lifetime **lifetime);

/** Makes the lifetime of a ternary spectrum whose components stay up for a time with the law @p up,
 * then mid for an independent time with the law @p mid, and then down. @since 1.0 */
NETREL_API netrel_status netrel_lifetime_from_ternary(netrel_context *context,
                                                      const netrel_ternary *ternary,
                                                      const netrel_law *up, const netrel_law *mid,
                                                      netrel_lifetime **lifetime);

/** Frees a lifetime. @since 1.0 */
NETREL_API void netrel_lifetime_free(netrel_lifetime *lifetime);

/** Gives the reliability at each of the @p times, which are not negative, for one evaluation each.
 *
 * A lifetime sampled from a graph may have met too few early failures. Auto then gives each time
 * that misses the error target (5% if there is none) a run of its own; turnip and sweep give one to
 * every time. The time limit covers all these runs, and the other stop rules each.
 * @retval NETREL_ERROR_UNSUPPORTED The method cannot serve the problem.
 * @retval NETREL_ERROR_LIMIT Time ran out among exact evaluations.
 * @retval NETREL_ERROR_CANCELLED Cancelled before every time had a value.
 * @since 1.0 */
NETREL_API netrel_status netrel_lifetime_evaluate(netrel_context *context,
                                                  const netrel_lifetime *lifetime,
                                                  const double *times, int32_t length,
                                                  netrel_estimate *estimates);

/** Gives the mean life, by a few hundred evaluations; an exact one has about 10 digits or more.
 *
 * It is infinite if the network may never fail, or if lives past 10^300 add to it. If time runs
 * out, the result is inexact and its interval is what the evaluations so far allow.
 * @retval NETREL_ERROR_LIMIT Time ran out before the first evaluation.
 * @retval NETREL_ERROR_CANCELLED Cancelled.
 * @since 1.0 */
NETREL_API netrel_status netrel_lifetime_evaluate_mean(netrel_context *context,
                                                       const netrel_lifetime *lifetime,
                                                       netrel_quantity *mean);

/** Gives the time by which the network has failed with a @p probability strictly between 0 and 1;
 * infinite if it never has. It takes about 20 evaluations, and errors are those of
 * netrel_lifetime_evaluate(). @since 1.0 */
NETREL_API netrel_status netrel_lifetime_evaluate_quantile(netrel_context *context,
                                                           const netrel_lifetime *lifetime,
                                                           double probability,
                                                           netrel_quantity *time);

/** Gives the probability that the lifetime's own level is DOWN by @p time, and @p other_level of
 * its spectrum by @p other_time. It takes time O(n^2).
 * @retval NETREL_ERROR_UNSUPPORTED It was not made from a spectrum with ::NETREL_SPECTRUM_JOINT, or
 * its shocks are those of a renewal process.
 * @retval NETREL_ERROR_CANCELLED Cancelled.
 * @since 1.0 */
NETREL_API netrel_status netrel_lifetime_evaluate_joint(netrel_context *context,
                                                        const netrel_lifetime *lifetime,
                                                        double time, int32_t other_level,
                                                        double other_time,
                                                        netrel_quantity *probability);

/** Gives the reliability after x shocks with probability `counts[x]`, as from a renewal process by
 * some time. Each shock fails one working component, and the @p counts sum to 1. @since 1.0 */
NETREL_API netrel_status netrel_spectrum_evaluate_shocks(netrel_context *context,
                                                         const netrel_spectrum *spectrum,
                                                         int32_t level, const double *counts,
                                                         int32_t length, netrel_estimate *estimate);

/** Fits a two-parameter Weibull @p law to a survival curve, by Sahinoglu and Rice's least squares.
 *
 * With H = -log(survival), the shape is the slope of log H against log t, and the scale is 1 over
 * the slope of H^(1 / shape) against t. Points where t is 0, or the survival 0 or 1, are left out;
 * two others must differ. Give @p survival, its complement @p failure, or both. @p residuals, which
 * may be NULL, gets the survival less the fitted one at every time.
 * @since 1.0 */
NETREL_API netrel_status netrel_law_fit(netrel_context *context, const double *times,
                                        const double *survival, const double *failure,
                                        int32_t length, netrel_law *law, double *residuals);

#ifdef __cplusplus
}
#endif

#endif
