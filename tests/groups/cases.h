/* Random problems of every rule with overlapping groups, and their right answers. */
#ifndef TESTS_GROUPS_CASES_H
#define TESTS_GROUPS_CASES_H

#include "service_oracle.h"

#include <math.h>
#include <string.h>

/* One seed in two gives service, and the others the rest of the rules in turn. */
static inline service_problem random_grouped(uint64_t seed, wishes wish)
{
    int32_t rule = seed % 2 ? NETREL_RULE_SERVICE : (int32_t)(seed / 2 % 5);
    bool directs = rule == NETREL_RULE_SERVICE || rule == NETREL_RULE_CONNECTED;
    wish.rule = rule;
    wish.sources = directs && seed % 7 > 1;
    wish.one_way = (directs || rule == NETREL_RULE_FLOW) && seed % 3 == 0;
    service_problem made = rule == NETREL_RULE_SERVICE
                               ? random_service(seed, wish)
                               : (service_problem){.network = random_problem(seed, wish)};
    add_random_groups(&made.network, seed, wish);
    return made;
}

/* Without consumers, it has the totals alone. */
static inline service_truth grouped_truth(const service_problem *made)
{
    if (made->count > 0)
        return oracle_service(made);
    truth plain = oracle_solve(&made->network, 0);
    service_truth all = {.reliability = plain.reliability, .unreliability = plain.unreliability};
    memcpy(all.birnbaum, plain.birnbaum, sizeof all.birnbaum);
    memcpy(all.q_if_up, plain.q_if_up, sizeof all.q_if_up);
    return all;
}

/* Repair times that give the problem's probabilities, by component number, and each slot's failures
 * in a unit of time. */
typedef struct repair_times {
    double mtbf[2 * MAX_PARTS], mttr[2 * MAX_PARTS], cycles[MAX_PARTS];
    int32_t rows;
} repair_times;

static inline repair_times repair_times_of(const problem *made)
{
    repair_times times = {.rows = netrel_graph_count(made->graph, NETREL_ALL_KINDS)};
    for (int32_t c = 0; c < times.rows; c++)
        times.mtbf[c] = times.mttr[c] = NAN;
    for (int32_t i = 0; i < made->count; i++) {
        times.cycles[i] = 1 + i % 3;
        times.mtbf[made->component[i]] = made->p[i] / times.cycles[i];
        times.mttr[made->component[i]] = made->q[i] / times.cycles[i];
    }
    return times;
}

static inline double weighted_sum(const double *weights, const double *values, int32_t count)
{
    double sum = 0;
    for (int32_t i = 0; i < count; i++)
        sum += weights[i] * values[i];
    return sum;
}

/* The library lists consumers worst first. Gives the problem's index of one. */
static inline int32_t fetch_consumer(const service_problem *made, const netrel_service *service,
                                     int32_t index, netrel_consumer *got)
{
    *got = (netrel_consumer){.size = sizeof *got};
    expect_ok(netrel_service_get_consumer(ctx, service, index, got));
    int32_t c = 0;
    while (c < made->count && (made->from[c] != got->from || made->to[c] != got->to))
        c++;
    expect(c < made->count);
    return c;
}

#endif
