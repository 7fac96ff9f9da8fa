/** @file
 * Components with any number of states: derated levels, or colours.
 *
 * Here, and in lifetime.h and availability.h, components are described by **rows**. One row serves
 * all the components that a spectrum would have: the kinds that the criterion names, links by
 * default. Otherwise there is a row for each link and then for each node; those that never fail
 * have a blank row, and a criterion that names a kind lets only that kind fail.
 */
#ifndef NETREL_MULTISTATE_H
#define NETREL_MULTISTATE_H

#include <netrel/criterion.h>
#include <netrel/graph.h>
#include <netrel/quantity.h>

#ifdef __cplusplus
extern "C" {
#endif

/** What the states of a component mean. The last is always DOWN. */
enum netrel_states {
    /** Levels of service, best first. The network is in the best state w such that the components
     * in w or better keep it UP. The results sum to 1. */
    NETREL_STATES_RANKED = 0,
    /** Colours. Result c is the probability that the components of colour c alone keep the network
     * UP; the last, that all colours together do not. The events overlap. */
    NETREL_STATES_COLOURED = 1
};

/** Computes the probability of each of the network's @p states, from 2 to 1024.
 *
 * @p probabilities holds @p rows rows of @p states values that sum to 1. The last value of a row
 * may be NaN, for what is left; a row of NaN is blank. @p meaning is a ::netrel_states, and
 * @p results has room for @p states values.
 *
 * One diagram serves every state where that is affordable. Otherwise one spectrum does if the
 * components are alike, and a state that it serves badly, or any with unlike components, is a run
 * of the context's method. The time limit covers all runs, and the other stop rules each. The
 * errors are those of netrel_reliability_compute().
 * @since 1.0 */
NETREL_API netrel_status netrel_multistate_compute(netrel_context *context,
                                                   const netrel_graph *graph,
                                                   const netrel_criterion *criterion, int32_t level,
                                                   int32_t meaning, const double *probabilities,
                                                   int32_t rows, int32_t states,
                                                   netrel_quantity *results);

#ifdef __cplusplus
}
#endif

#endif
