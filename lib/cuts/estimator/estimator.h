/* The cut engine: unbiased estimates of rare failures, from the likely cuts.
 *
 * What is cut off in a state falls into connected pieces. A set of vertices is such a piece when
 * its cut has failed and all its neighbours are served. The first has a known probability, and the
 * second is nearly certain and is sampled. So the probability that a vertex is cut off is a sum
 * over the far sides that hold it, and one search serves all vertices, gradients and frequencies.
 *
 * Each pass repeats this with a lower tolerance: the share of a value below which cuts are sampled
 * rather than listed. Its samples are the branches that it searched and the states that it drew. */
#ifndef NR_CUTS_ESTIMATOR_ESTIMATOR_H
#define NR_CUTS_ESTIMATOR_ESTIMATOR_H

#include "cuts/estimator/cut_sums.h"
#include "graph/model.h"

/* For a link with nodes within it: one end is cut off and the other served, given that the link has
 * failed; or both are cut off. */
enum { NR_ONLY_FIRST_END, NR_ONLY_SECOND_END, NR_BOTH_ENDS, NR_EVENTS_A_LINK };

/* The model's root is its first terminal. Without events, the total is the
 * probability that some terminal is cut off. With them, it is their weighted sum. */
typedef struct nr_cut_problem {
    const nr_model *model;
    int32_t events;
    const int32_t *node_event; /* by node: that it is cut off; or -1 */
    const int32_t *link_event; /* by link: the first of its three, or -1; its ends have events */
    const double *weights;     /* by event; they may change between passes */

    const double *rates; /* by slot, if frequencies are wanted */
    bool gradient;       /* of the total */
    bool each_event;     /* every event is wanted to the tolerance, not just the total */

    /* If failures are too common for the search to converge, it gives up in the first pass. With
     * this it goes on, with wider errors. */
    bool persists;
} nr_cut_problem;

typedef struct nr_cut_results {
    nr_cut_sum *total, *frequency;
    nr_cut_sum *events, *frequencies; /* by event */
    nr_cut_sum *birnbaum;             /* by slot */
    nr_outcome outcome;

} nr_cut_results;

/* Hears of the results after every pass, and gives their relative error for the error target. */
typedef double (*nr_cut_assessor)(void *state, const nr_cut_results *results);

/* Follows the stop rule of the budget. The results live in the pool, and are the same for any
 * number of threads. A stop before the first result is an error, and to give up is
 * NETREL_ERROR_LIMIT. */
netrel_status nr_estimate_by_cuts(const nr_budget *budget, nr_pool *pool,
                                  const nr_cut_problem *problem, nr_cut_assessor assess,
                                  void *state, nr_cut_results *results);

#endif
