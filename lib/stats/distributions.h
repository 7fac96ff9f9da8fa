/* Distributions and intervals. */
#ifndef NR_STATS_DISTRIBUTIONS_H
#define NR_STATS_DISTRIBUTIONS_H

#include <stdint.h>

typedef struct nr_interval {
    double low, high;
} nr_interval;

/* log(n!), without the global that lgamma writes. */
double nr_log_factorial(double n);

/* weights[x] = the probability that x of n components fail, for x from 0 to n. Each keeps its
 * relative accuracy down to underflow. */
void nr_binomial_weights(int32_t n, double p, double q, double *weights);

/* The Clopper-Pearson interval of a proportion; each side misses with probability `tail`. */
nr_interval nr_binomial_interval(uint64_t hits, uint64_t trials, double tail);

/* The 97.5% point of Student's t; infinite below one degree of freedom. */
double nr_student_975(double degrees);

#endif
