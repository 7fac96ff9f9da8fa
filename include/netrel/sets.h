/** @file
 * Minimal path sets, minimal cut sets, the smallest cuts, and border states.
 *
 * The components are those of a spectrum: the kinds that the criterion's flags name, links by
 * default. A set lists them by component number, ascending.
 */
#ifndef NETREL_SETS_H
#define NETREL_SETS_H

#include <netrel/criterion.h>
#include <netrel/estimate.h>
#include <netrel/graph.h>

#ifdef __cplusplus
extern "C" {
#endif

/** The types of minimal sets. */
enum netrel_sets_type {
    /** The network is UP when just these components work, and needs each of them. If it is never
     * DOWN, the empty set is the only one. */
    NETREL_SETS_PATHS = 0,
    /** The network is DOWN when just these components fail, and the repair of any one mends it. If
     * it is never UP, the empty set is the only one. */
    NETREL_SETS_CUTS = 1
};

/** Receives one set, valid during the call, on the calling thread. A nonzero return ends the list.
 * The callback must not use the context that called it. */
typedef int32_t (*netrel_set_fn)(void *user, const int32_t *components, int32_t length);

/** Receives one border state, as a ::netrel_set_fn does a set: the components that have @p failed,
 * and those among them whose repair alone brings the network UP. @since 1.1 */
typedef int32_t (*netrel_border_fn)(void *user, const int32_t *failed, int32_t length,
                                    const int32_t *activating, int32_t count);

/** The cuts with the fewest components. */
typedef struct netrel_smallest_cuts {
    uint64_t size;  /**< `sizeof(netrel_smallest_cuts)`, set by the caller. */
    uint64_t count; /**< How many there are; 0 if the network is never DOWN. */
    /** The Burtin-Pittel approximation of the unreliability: the sum, over these cuts, of the
     * product of their q. NaN if one of their components has no probability. */
    double burtin_pittel;
    int32_t length;   /**< The components in each; 0 if the network is never UP or never DOWN. */
    int32_t reserved; /**< 0. */
} netrel_smallest_cuts;

/** Gives @p receive each minimal set of a ::netrel_sets_type once, at one level of a criterion.
 *
 * Sets of more than @p max_size components are left out; 0 means no bound. Cuts come smallest
 * first, and paths in no promised order. No set is stored.
 *
 * @p stopped gets a ::netrel_stop: complete if the list is whole; cancelled if @p receive or the
 * progress callback ended it; or the time or memory limit that cut it short. None is an error.
 *
 * For connectivity a set typically costs a few searches of the network. Other rules may take time
 * exponential in @p max_size, as may bounded paths among three or more terminals.
 * @since 1.0 */
NETREL_API netrel_status netrel_sets_enumerate(netrel_context *context, const netrel_graph *graph,
                                               const netrel_criterion *criterion, int32_t level,
                                               int32_t type, int32_t max_size,
                                               netrel_set_fn receive, void *user, int32_t *stopped);

/** Gives @p receive each border state once, in no promised order: each DOWN state that the repair
 * of one component brings UP. The other arguments are those of netrel_sets_enumerate(), where a
 * state's size is its number of failed components.
 *
 * It tests every UP state with fewer than @p max_size failures, so without that bound it suits up
 * to about 25 components.
 * @since 1.1 */
NETREL_API netrel_status netrel_sets_enumerate_border(
    netrel_context *context, const netrel_graph *graph, const netrel_criterion *criterion,
    int32_t level, int32_t max_size, netrel_border_fn receive, void *user, int32_t *stopped);

/** Finds the size and number of the smallest cuts, and the Burtin-Pittel approximation, which is
 * the leading term of the unreliability as every q shrinks in proportion. It costs as much as
 * listing those cuts.
 * @retval NETREL_ERROR_LIMIT Time or memory ran out.
 * @retval NETREL_ERROR_CANCELLED The progress callback cancelled.
 * @since 1.0 */
NETREL_API netrel_status netrel_smallest_cuts_compute(netrel_context *context,
                                                      const netrel_graph *graph,
                                                      const netrel_criterion *criterion,
                                                      int32_t level, netrel_smallest_cuts *cuts);

#ifdef __cplusplus
}
#endif

#endif
