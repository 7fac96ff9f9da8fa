/* Many sums over the cuts of a search at once, each with its error. */
#ifndef NR_CUTS_ESTIMATOR_CUT_SUMS_H
#define NR_CUTS_ESTIMATOR_CUT_SUMS_H

#include "core/context.h"

#include <math.h>

typedef struct nr_cut_sum {
    double value, error;
    double unseen; /* what the cuts that the search missed might add */
    double least;  /* of a probability: the likeliest cut, which is a certain lower bound */
} nr_cut_sum;

/* Each thread needs its own. */
typedef struct nr_cut_sums {
    struct nr_open_sum *sums;
    int32_t *of_survivor, *of_task, *of_batch; /* the sums that each has added to */
    int32_t survivor_count, task_count, batch_count;
    uint64_t survivor;
} nr_cut_sums;

/* A failure shows in the pool. */
nr_cut_sums nr_cut_sums_make(nr_pool *pool, int32_t count);

/* One cut's part in a sum: its probability, times `effect`, times the share of the sampled states
 * in which it counts. */
typedef struct nr_cut_term {
    double probability, weight;
    double share;
    double share_error,
        own_error;     /* of the share: what all cuts may have in common, and the rest */
    uint64_t survivor; /* as in nr_far_side */
} nr_cut_term;

void nr_cut_sums_add(nr_cut_sums *sums, int32_t index, const nr_cut_term *term, double effect);

/* Ends a task, whose search may have missed cuts of this probability in all. */
void nr_cut_sums_end_task(nr_cut_sums *sums, double missed);

/* Adds the finished tasks to `totals`, and forgets them. */
void nr_cut_sums_fold(nr_cut_sums *sums, nr_cut_sum *totals);

/* The error of a sum of two independent parts. It is hypot at a fifth of the cost: the squares of
 * tiny errors would underflow. */
static inline double nr_add_errors(double a, double b)
{
    double large = NR_MAX(a, b), ratio = large > 0 ? NR_MIN(a, b) / large : 0;
    return large * sqrt(1 + ratio * ratio);
}

/* The standard error, which counts the unseen cuts. */
static inline double nr_cut_sum_error(nr_cut_sum sum)
{
    return nr_add_errors(sum.error, sum.unseen);
}

#endif
