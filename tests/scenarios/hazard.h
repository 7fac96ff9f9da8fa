/* Seeded random problems under scenarios, and their right answers by enumeration. */
#ifndef TESTS_SCENARIOS_HAZARD_H
#define TESTS_SCENARIOS_HAZARD_H

#include "service_oracle.h"

#include <math.h>

enum { MOST_OWN = 7, MOST_GROUPS = 2, MOST_FAILING = MOST_OWN + MOST_GROUPS, MOST_SCENARIOS = 16 };

/* The parts are the network's failing components and then the groups. */
typedef struct hazard {
    service_problem made; /* with no consumers, unless the rule is service */
    int32_t parts, component[MOST_FAILING];
    uint32_t members[MOST_GROUPS];
    int32_t count;                              /* of scenarios; the normal day comes after them */
    double weights[MOST_SCENARIOS + 1];         /* by scenario */
    double q[MOST_SCENARIOS + 1][MOST_FAILING]; /* own failures and losses together */
    double loss[1 << MOST_FAILING];             /* by the parts that work */
} hazard;

static inline void draw_groups(uint64_t *state, hazard *drawn)
{
    const problem *network = &drawn->made.network;
    int32_t groups[MOST_GROUPS * MOST_OWN], members[MOST_GROUPS * MOST_OWN], length = 0;
    for (int32_t group = 0; group < MOST_GROUPS; group++) {
        for (int32_t i = 0; i < network->count; i++)
            if (i == group || draw_below(state, 3) == 0) {
                drawn->members[group] |= 1U << i;
                groups[length] = group;
                members[length++] = network->component[i];
            }
        drawn->component[drawn->parts] = network->links + network->nodes + group;
        drawn->q[drawn->count][drawn->parts++] = 0.3 * draw_unit(state);
    }
    expect_ok(netrel_graph_set_groups(ctx, network->graph, MOST_GROUPS, groups, members, length));
    expect_ok(netrel_graph_set_probabilities(ctx, network->graph, NETREL_GROUPS, NULL, NULL,
                                             drawn->q[drawn->count] + network->count, MOST_GROUPS));
}

/* The weights differ a hundredfold, a third of the losses are certain, and the first scenario lists
 * every link and node. Sometimes there is no normal day. */
static inline void draw_scenarios(uint64_t *state, hazard *drawn)
{
    enum { MOST_ROWS = MOST_SCENARIOS * MOST_OWN };
    const problem *network = &drawn->made.network;
    int32_t scenarios[MOST_ROWS], components[MOST_ROWS], length = 0;
    double losses[MOST_ROWS], sum = 0, total = fmin(1.2 * draw_unit(state), 1);
    for (int32_t s = 0; s < drawn->count; s++) {
        sum += drawn->weights[s] = pow(0.01, draw_unit(state));
        for (int32_t i = 0; i < drawn->parts; i++) {
            double own = drawn->q[s][i] = drawn->q[drawn->count][i];
            if (i >= network->count || (s > 0 && draw_below(state, 3) > 0))
                continue;
            scenarios[length] = s;
            components[length] = drawn->component[i];
            losses[length] = fmin(1.5 * draw_unit(state), 1);
            drawn->q[s][i] = 1 - (1 - own) * (1 - losses[length++]);
        }
    }
    for (int32_t s = 0; s < drawn->count; s++)
        drawn->weights[s] *= total / sum;
    drawn->weights[drawn->count] = 1 - total;
    expect_ok(netrel_graph_set_scenarios(ctx, network->graph, drawn->count, NULL, drawn->weights,
                                         scenarios, components, losses, NULL, length));
}

static inline uint32_t working_members(const hazard *drawn, uint32_t state)
{
    int32_t own = drawn->made.network.count;
    uint32_t working = state & ((1U << own) - 1);
    for (int32_t group = 0; group < drawn->parts - own; group++)
        working &= state >> (own + group) & 1 ? UINT32_MAX : ~drawn->members[group];
    return working;
}

/* The seed goes through the rules. In every fourth problem, nothing fails on its own. */
static inline hazard random_hazard(uint64_t seed, int32_t count, bool with_groups)
{
    static const int32_t rules[] = {
        NETREL_RULE_CONNECTED, NETREL_RULE_SERVICE, NETREL_RULE_CLUSTERS, NETREL_RULE_SERVICE,
        NETREL_RULE_FLOW,      NETREL_RULE_LARGEST, NETREL_RULE_CONNECTED};
    uint64_t state = seed + 1000;
    wishes wish = {.rule = rules[seed % 7], .most = MOST_OWN};
    bool serves = wish.rule == NETREL_RULE_SERVICE;
    wish.sources = seed % 7 == 1 || seed % 7 == 6;
    wish.one_way = (serves || wish.rule == NETREL_RULE_CONNECTED) && seed % 3 == 0;
    hazard drawn = {.count = count};
    drawn.made = serves ? random_service(seed, wish)
                        : (service_problem){.network = random_problem(seed, wish)};
    const problem *network = &drawn.made.network;
    for (; drawn.parts < network->count; drawn.parts++) {
        drawn.component[drawn.parts] = network->component[drawn.parts];
        drawn.q[count][drawn.parts] = seed % 4 ? network->q[drawn.parts] : 0;
    }
    for (int32_t kind = NETREL_LINKS; kind <= NETREL_NODES && seed % 4 == 0; kind++)
        expect_ok(netrel_graph_set_probabilities(ctx, network->graph, kind, NULL, NULL, NULL, 1));
    if (with_groups)
        draw_groups(&state, &drawn);
    draw_scenarios(&state, &drawn);
    for (uint32_t up = 0; up < 1U << drawn.parts; up++)
        drawn.loss[up] = serves ? oracle_loss(&drawn.made, working_members(&drawn, up), NULL)
                                : !oracle_is_up(network, 0, working_members(&drawn, up));
    return drawn;
}

static inline double state_chance(const hazard *drawn, const double *q, uint32_t up)
{
    double chance = 1;
    for (int32_t i = 0; i < drawn->parts; i++)
        chance *= up >> i & 1 ? 1 - q[i] : q[i];
    return chance;
}

/* A part's q is at most its `most`, unless that is NULL; the part `failed`, unless -1, is down. */
static inline double scenario_unreliability(const hazard *drawn, int32_t s, const double *most,
                                            int32_t failed)
{
    double q[MOST_FAILING], sum = 0;
    for (int32_t i = 0; i < drawn->parts; i++)
        q[i] = i == failed ? 1 : fmin(drawn->q[s][i], most ? most[i] : 1);
    for (uint32_t up = 0; up < 1U << drawn->parts; up++)
        sum += drawn->loss[up] > 0 ? state_chance(drawn, q, up) * drawn->loss[up] : 0;
    return sum;
}

static inline double mean_unreliability(const hazard *drawn, const double *most, int32_t failed)
{
    double sum = 0;
    for (int32_t s = 0; s <= drawn->count; s++)
        sum += drawn->weights[s] * scenario_unreliability(drawn, s, most, failed);
    return sum;
}

static inline double unreliability_if_up(const hazard *drawn, int32_t part)
{
    double most[MOST_FAILING];
    for (int32_t i = 0; i < drawn->parts; i++)
        most[i] = i != part;
    return mean_unreliability(drawn, most, -1);
}

static inline double consumer_unreliability(const hazard *drawn, const netrel_consumer *consumer)
{
    int32_t index = 0;
    double sum = 0;
    while (drawn->made.from[index] != consumer->from || drawn->made.to[index] != consumer->to)
        expect(++index < drawn->made.count);
    for (uint32_t up = 0; up < 1U << drawn->parts; up++) {
        bool cut_off[MAX_CONSUMERS];
        oracle_loss(&drawn->made, working_members(drawn, up), cut_off);
        for (int32_t s = 0; cut_off[index] && s <= drawn->count; s++)
            sum += drawn->weights[s] * state_chance(drawn, drawn->q[s], up);
    }
    return sum;
}

/* A measure of each part, in their order. */
static inline void read_measure(const hazard *drawn, const netrel_gradient *gradient,
                                int32_t measure, double *values)
{
    expect(netrel_gradient_count(gradient) == drawn->parts);
    expect_ok(netrel_gradient_get_measure(ctx, gradient, measure, values, drawn->parts));
}

#endif
