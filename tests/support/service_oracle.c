#include "service_oracle.h"

#include <math.h>
#include <stdlib.h>

static void add_consumer(service_problem *made, int32_t from, int32_t to, double weight)
{
    made->from[made->count] = from;
    made->to[made->count] = to;
    made->weights[made->count++] = weight;
    made->total_weight += weight;
}

static void draw_fed_nodes(service_problem *made, uint64_t *state)
{
    problem *network = &made->network;
    double weights[MAX_NODES];
    for (int32_t node = 0; node < network->nodes; node++) {
        bool named = false;
        for (int32_t i = 0; i < network->terminal_count; i++)
            named |= network->terminals[i] == node;
        const double none[] = {0, -1, NAN};
        bool spared = node != network->terminals[0] && draw_below(state, 6) == 0;
        weights[node] = spared ? none[draw_below(state, 3)] : 0.1 + 5 * draw_unit(state);
        if (named && !spared)
            add_consumer(made, -1, node, weights[node]);
    }
    expect_ok(netrel_criterion_set_terminals(ctx, network->criterion, network->terminals,
                                             network->terminal_count));
    expect_ok(netrel_criterion_set_sources(ctx, network->criterion, network->sources,
                                           network->source_count));
    expect_ok(netrel_criterion_set_weights(ctx, network->criterion, weights, network->nodes));
}

static void draw_pairs(service_problem *made, uint64_t *state)
{
    int32_t nodes = made->network.nodes;
    for (int32_t from = 0; from < nodes; from++)
        for (int32_t to = 0; to < nodes; to++)
            if (from != to && (made->count == 0 || draw_below(state, 4) == 0))
                add_consumer(made, from, to, 0.1 + 5 * draw_unit(state));
    expect_ok(netrel_criterion_set_pairs(ctx, made->network.criterion, made->from, made->to,
                                         made->weights, made->count));
}

service_problem random_service(uint64_t seed, wishes wish)
{
    wish.rule = NETREL_RULE_CONNECTED;
    service_problem made = {.network = random_problem(seed, wish)};
    uint64_t state = ~seed;
    netrel_criterion_free(made.network.criterion);
    expect_ok(netrel_criterion_new(ctx, NETREL_RULE_SERVICE, &made.network.criterion));
    (wish.sources ? draw_fed_nodes : draw_pairs)(&made, &state);
    return made;
}

double oracle_loss(const service_problem *made, uint32_t working, bool *cut_off)
{
    const problem *network = &made->network;
    uint32_t served = 0;
    double lost = 0;
    for (int32_t i = 0; i < made->count; i++) {
        if (i == 0 || made->from[i] != made->from[i - 1])
            served = made->from[i] < 0
                         ? oracle_served(network, working, network->sources, network->source_count)
                         : oracle_served(network, working, &made->from[i], 1);
        bool out = !(served >> made->to[i] & 1);
        lost += out * made->weights[i];
        if (cut_off)
            cut_off[i] = out;
    }
    return lost / made->total_weight;
}

typedef bool consumer_marks[MAX_CONSUMERS];

static void add_service_state(const service_problem *made, consumer_marks *cut_off, uint32_t state,
                              service_truth *sums)
{
    double others[MAX_PARTS] = {0}, chance = weigh_state(&made->network, state, others);
    for (int32_t c = 0; c < made->count; c++) {
        *(cut_off[state][c] ? &sums->q[c] : &sums->p[c]) += chance;
        for (int32_t i = 0; cut_off[state][c] && i < made->network.count; i++) {
            if (state >> i & 1)
                sums->q_if_up[i] += others[i] * made->weights[c] / made->total_weight;
            else if (!cut_off[state | 1U << i][c])
                sums->consumer_birnbaum[c][i] += others[i];
        }
    }
}

service_truth oracle_service(const service_problem *made)
{
    uint32_t states = 1U << made->network.count;
    consumer_marks *cut_off = calloc(states, sizeof *cut_off);
    expect(cut_off);
    for (uint32_t state = 0; state < states; state++)
        oracle_loss(made, state, cut_off[state]);
    service_truth sums = {0};
    for (uint32_t state = 0; state < states; state++)
        add_service_state(made, cut_off, state, &sums);
    free(cut_off);
    for (int32_t c = 0; c < made->count; c++) {
        double share = made->weights[c] / made->total_weight;
        sums.reliability += share * sums.p[c];
        sums.unreliability += share * sums.q[c];
        for (int32_t i = 0; i < made->network.count; i++)
            sums.birnbaum[i] += share * sums.consumer_birnbaum[c][i];
    }
    return sums;
}
