/* One pass of the cut engine: what its files share. */
#ifndef NR_CUTS_ESTIMATOR_PASS_H
#define NR_CUTS_ESTIMATOR_PASS_H

#include "cuts/estimator/background.h"
#include "cuts/estimator/estimator.h"
#include "cuts/estimator/far_sides.h"

/* The far sides of one vertex that hold no vertex of a lower rank. Or, for a link so sound that
 * those would seldom have it in their cuts, the far sides behind it, given that it has failed. */
typedef struct nr_cut_task {
    nr_far_side_task search;
    /* What its last run found. */
    double heaviest; /* the most weight on a far side */
    double overlap;  /* the share of its cuts' probability that did not count */
    double part;     /* of the total */
} nr_cut_task;

typedef struct nr_cut_batch {
    nr_background states;
    int32_t *lost_terminals, lost_count; /* without events: those cut off in some state */
} nr_cut_batch;

typedef struct nr_cut_pass {
    const nr_cut_problem *problem;
    nr_cut_network network;
    int32_t *ranks;        /* by vertex; INT32_MAX for one that has no task */
    int32_t *vertex_event; /* by vertex, or -1 */
    uint8_t *is_sound;     /* by slot: it has tasks of its own */
    double fastest_repair; /* the largest rate / q of a slot that is not sound */
    double failure_sum;    /* of all q, which bounds any overlap */

    double weight;   /* of all the events, which no far side exceeds */
    double accuracy; /* that the share of a cut is sampled to, at most */
    nr_cut_batch *batches;
    int32_t batch_count;

    /* Where each kind of sum starts; the total is 0, and its frequency 1. */
    int32_t first_event, first_frequency, first_slot, sum_count;
} nr_cut_pass;

enum { NR_TOTAL_SUM, NR_FREQUENCY_SUM };

/* Adds up the cuts of one task at a time. Each thread needs its own. */
typedef struct nr_cut_adder {
    const nr_cut_pass *pass;
    nr_cut_task *task;
    nr_random random;
    nr_flood flood;
    nr_cut_sums sums;

    /* Of the task so far. */
    double listed, counted, heaviest, part;

    /* Of the cut in hand. */
    nr_surrounded side;

    struct nr_cut_event *events;
    int32_t event_count;
    nr_state_set *counting; /* by batch tried: the states in which it counts */
    int32_t first_batch, tried;
} nr_cut_adder;

/* Its pass is set. `batches` is the most that the pass may have. */
netrel_status nr_cut_adder_init(netrel_context *context, nr_pool *pool, int32_t batches,
                                nr_cut_adder *adder);

void nr_cut_adder_begin(nr_cut_adder *adder, nr_cut_task *task, nr_random random);
void nr_cut_adder_add(nr_cut_adder *adder, const nr_far_side *side, double threshold);
void nr_cut_adder_end(nr_cut_adder *adder, nr_far_side_search *search);

/* The most states that a pass tries a cut in. */
double nr_most_cut_states(double accuracy, double overlap);

#endif
