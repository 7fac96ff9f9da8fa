/* The binomial, normal and Student distributions. */
#ifndef NR_STATS_DISTRIBUTIONS_H
#define NR_STATS_DISTRIBUTIONS_H

#include <stdint.h>

/* The 97.5% point of the standard normal distribution. */
#define NR_NORMAL_975 1.959964

/* log(n!), without the global that lgamma writes. */
double nr_log_factorial(double n);

/* weights[x] = the probability that x of n components fail, for x from 0 to n. Each keeps its
 * relative accuracy down to underflow. */
void nr_binomial_weights(int32_t n, double p, double q, double *weights);

/* The probability of k hits or more (step 1) or of k or fewer (step -1) in n trials, for a k that
 * lies in that tail and strictly between 0 and n. */
double nr_binomial_tail(double k, double n, double rate, int step);

/* The probability that a standard normal value exceeds z; and the z for a probability, to 0.003. */
double nr_normal_tail(double z);
double nr_normal_upper_point(double probability);

/* The 97.5% point of Student's t; infinite below one degree of freedom. */
double nr_student_975(double degrees);

#endif
