/* The largest weights of an importance sampler, and what they say of those that it has not met. */
#ifndef NR_STATS_TAIL_H
#define NR_STATS_TAIL_H

#include "stats/moments.h"

enum { NR_TAIL_SIZE = 33 };

/* Zeroed, it is empty. It does not depend on the order in which the weights come. */
typedef struct nr_tail {
    double largest[NR_TAIL_SIZE]; /* descending */
} nr_tail;

void nr_tail_add(nr_tail *tail, double weight);
void nr_tail_merge(nr_tail *tail, const nr_tail *other);

/* What weights beyond the largest of the sample may add to its mean; none exceeds `heaviest`. The
 * largest weights are extrapolated in two ways. A weight is a product of many factors, so the tail
 * may be lognormal. Nearby it is often heavier, so a Pareto tail counts too, up to a few means. */
double nr_tail_unseen(const nr_tail *tail, nr_moments sample, double heaviest);

#endif
