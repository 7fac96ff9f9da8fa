/* The importance function of the sampled sweep: for each state, an approximate probability that it
 * ends DOWN, from the likeliest cuts that can still fail. A poor one adds variance, never bias. */
#ifndef NR_FRONTIER_SAMPLED_IMPORTANCE_FUNCTION_H
#define NR_FRONTIER_SAMPLED_IMPORTANCE_FUNCTION_H

#include "cuts/cut_list.h"
#include "frontier/advance.h"

enum { NR_MOST_BEGUN_CUTS = 48 }; /* at a step */

/* A listed cut of which the sweep has passed a part. Masks go by position on the frontier. */
typedef struct nr_begun_cut {
    uint64_t side; /* what the first terminal reaches when the cut fails */
    uint64_t dead; /* nodes of the cut */
    double rest;   /* the probability that the rest of it fails */
    int32_t next;  /* in its step's list, or -1 */
    uint8_t ahead; /* bits 0 and 1: terminals off `side`, and on it, are still to enter */
} nr_begun_cut;

/* The ways to fail that remain after a step. */
typedef struct nr_step_lookahead {
    double whole;       /* the mass of the listed cuts that have not begun */
    double isolated[2]; /* that all remaining links of each of its nodes fail */
    double split_worth; /* the odds of isolation, summed over the nodes that have not left */
    int32_t begun, begun_count; /* a list in the look-ahead */
} nr_step_lookahead;

typedef struct nr_lookahead {
    const nr_schedule *schedule;
    nr_cuts cuts;    /* of plain connectivity */
    double missed;   /* the mass of cuts that the importance function may not see coming */
    bool aims_at_up; /* failure is common, so a state counts by its chance to end UP instead */
    nr_step_lookahead *steps;
    nr_begun_cut *begun;
    size_t begun_count, begun_room;
} nr_lookahead;

netrel_status nr_lookahead_init(const nr_budget *budget, nr_pool *pool, const nr_model *model,
                                const nr_schedule *schedule, nr_lookahead *lookahead);

/* The frontier as one sweep moves on. Zeroed, it is the one before the first step. */
typedef struct nr_frontier_view {
    uint64_t occupied;
    double isolated[NR_MAX_WIDTH];
} nr_frontier_view;

void nr_lookahead_follow(const nr_lookahead *lookahead, int32_t step, nr_frontier_view *view);

/* Gives each state of the table after a step its weight times its importance, never 0. */
void nr_lookahead_prioritize(const nr_lookahead *lookahead, int32_t step,
                             const nr_frontier_view *view, const nr_state_table *table,
                             double *priority);

#endif
