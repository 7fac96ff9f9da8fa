/** @file
 * The criterion: when a network counts as UP, and which of its parts can fail.
 *
 * A failed node loses its links and stays behind as an isolated node. So a failed terminal is cut
 * off from the others, and a failed source feeds nothing.
 *
 * A criterion holds node indices and no graph; they are checked when it is used with one.
 */
#ifndef NETREL_CRITERION_H
#define NETREL_CRITERION_H

#include <netrel/context.h>

#ifdef __cplusplus
extern "C" {
#endif

/** A rule with one or more levels. Where a call takes one, NULL means "all nodes connected". */
typedef struct netrel_criterion netrel_criterion;

/** What UP means. Each level has a threshold; the default is one level with the threshold 1. */
enum netrel_rule {
    /** The terminals are connected or, given sources, each is reached from one. With one-way links
     * and no sources, the first terminal is the source. It has one level. */
    NETREL_RULE_CONNECTED = 0,
    /** The terminals lie in at most `threshold` clusters. */
    NETREL_RULE_CLUSTERS = 1,
    /** Some connected piece has at least `threshold` nodes. There are no terminals. */
    NETREL_RULE_LARGEST = 2,
    /** At least `threshold` can flow from the first of two terminals to the second. */
    NETREL_RULE_FLOW = 3,
    /** The caller's structure function returns at least `threshold`. */
    NETREL_RULE_FUNCTION = 4,
    /** A consumer, drawn at random by weight, is served: the unreliability is the share of demand
     * that is not. Given sources, the consumers are the terminals, or all other nodes, and a source
     * must reach each. Otherwise they are pairs of nodes: those that were set, or all pairs of
     * terminals (both ways round, if any link is one-way). A failed node is not served; where nodes
     * fail, only terminals and sources that were set are spared. It has one level. @since 1.1 */
    NETREL_RULE_SERVICE = 5
};

/** Flags of a criterion, to be ORed.
 *
 * With neither of the first two, the components of a spectrum are the links, and elsewhere whatever
 * has a probability can fail. With either or both, only those kinds can fail.
 */
enum netrel_criterion_flag {
    NETREL_FAIL_LINKS = 1,     /**< Links fail. */
    NETREL_FAIL_NODES = 2,     /**< Nodes fail, but no terminal or source without a probability. */
    NETREL_FAIL_TERMINALS = 4, /**< Where nodes fail, every terminal and source does too. */
    NETREL_UNDIRECTED = 8      /**< Every link is two-way, and paths may pass every node. */
};

/** A monotone structure function: the state of the system, higher being better.
 *
 * `up[c]` is 1 if the component numbered c works and 0 if not. Repairing a component must never
 * lower the result. It is called only on the thread that called the library.
 */
typedef int32_t (*netrel_structure_fn)(void *user, const uint8_t *up, int32_t length);

/** Makes a criterion for a ::netrel_rule, with all nodes as terminals. @since 1.0 */
NETREL_API netrel_status netrel_criterion_new(netrel_context *context, int32_t rule,
                                              netrel_criterion **criterion);

/** Frees a criterion. @since 1.0 */
NETREL_API void netrel_criterion_free(netrel_criterion *criterion);

/** Sets the terminals; none means all nodes. A repeated node counts once. @since 1.0 */
NETREL_API netrel_status netrel_criterion_set_terminals(netrel_context *context,
                                                        netrel_criterion *criterion,
                                                        const int32_t *nodes, int32_t length);

/** Sets the sources of ::NETREL_RULE_CONNECTED or ::NETREL_RULE_SERVICE. A repeated node counts
 * once.
 * @since 1.0 */
NETREL_API netrel_status netrel_criterion_set_sources(netrel_context *context,
                                                      netrel_criterion *criterion,
                                                      const int32_t *nodes, int32_t length);

/** Sets a weight for every node of the graph, for ::NETREL_RULE_SERVICE; with none, each weighs 1.
 *
 * A node whose weight is NaN, 0 or less is no consumer. Among all pairs of terminals, a pair weighs
 * the product of its nodes' weights.
 * @since 1.1 */
NETREL_API netrel_status netrel_criterion_set_weights(netrel_context *context,
                                                      netrel_criterion *criterion,
                                                      const double *weights, int32_t length);

/** Makes these pairs of nodes the consumers of ::NETREL_RULE_SERVICE: `from[i]` must reach `to[i]`.
 *
 * @p weights may be NULL, for 1 each. They are finite, and a pair whose weight is 0 or less is no
 * consumer. The criterion then takes no terminals, sources or weights of nodes.
 * @since 1.1 */
NETREL_API netrel_status netrel_criterion_set_pairs(netrel_context *context,
                                                    netrel_criterion *criterion,
                                                    const int32_t *from, const int32_t *to,
                                                    const double *weights, int32_t length);

/** Sets from 1 to 1024 levels by their thresholds, which are positive and, but for flow, whole.
 * Levels are numbered from 0 in the order given. @since 1.0 */
NETREL_API netrel_status netrel_criterion_set_levels(netrel_context *context,
                                                     netrel_criterion *criterion,
                                                     const double *thresholds, int32_t length);

/** Sets the ::netrel_criterion_flag values. @since 1.0 */
NETREL_API netrel_status netrel_criterion_set_flags(netrel_context *context,
                                                    netrel_criterion *criterion, int32_t flags);

/** Sets the function of ::NETREL_RULE_FUNCTION. @since 1.0 */
NETREL_API netrel_status netrel_criterion_set_function(netrel_context *context,
                                                       netrel_criterion *criterion,
                                                       netrel_structure_fn function, void *user);

/** The number of levels; 1 for NULL, the default criterion. @since 1.0 */
NETREL_API int32_t netrel_criterion_levels(const netrel_criterion *criterion);

#ifdef __cplusplus
}
#endif

#endif
