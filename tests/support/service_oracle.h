/* Seeded random small service problems, and their right answers by enumeration. */
#ifndef TESTS_SERVICE_ORACLE_H
#define TESTS_SERVICE_ORACLE_H

#include "oracle.h"

enum { MAX_CONSUMERS = MAX_NODES * MAX_NODES };

/* The network's criterion is the service one. Consumers go by origin, as in the library. */
typedef struct service_problem {
    problem network;
    int32_t count, from[MAX_CONSUMERS], to[MAX_CONSUMERS]; /* `from` is -1 with sources */
    double weights[MAX_CONSUMERS], total_weight;
} service_problem;

/* Without `wish.sources` the consumers are pairs. Free it by free_problem on its network. */
service_problem random_service(uint64_t seed, wishes wish);

/* The share of the weight that is cut off in a state. `cut_off`, unless NULL, marks the consumers.
 */
double oracle_loss(const service_problem *made, uint32_t working, bool *cut_off);

/* Each is a sum of positive terms. */
typedef struct service_truth {
    double reliability, unreliability, birnbaum[MAX_PARTS], q_if_up[MAX_PARTS];
    double p[MAX_CONSUMERS], q[MAX_CONSUMERS];
    double consumer_birnbaum[MAX_CONSUMERS][MAX_PARTS];
} service_truth;

service_truth oracle_service(const service_problem *made);

#endif
