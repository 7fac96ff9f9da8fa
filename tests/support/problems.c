/* Seeded random small problems. */
#include "oracle.h"

#include <inttypes.h>

double draw_unit(uint64_t *state)
{
    *state = *state * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
    uint64_t bits = (*state ^ *state >> 29) * UINT64_C(0xbf58476d1ce4e5b9);
    return (double)(bits >> 11) * 0x1p-53;
}

int32_t draw_below(uint64_t *state, int32_t bound)
{
    return (int32_t)(draw_unit(state) * bound);
}

int32_t weighted_vote(void *user, const uint8_t *up, int32_t length)
{
    (void)user;
    int32_t lost = 0;
    for (int32_t c = 0; c < length; c++)
        lost += up[c] ? 0 : 1 + c % 3;
    return 8 - lost;
}

static int32_t least(int32_t a, int32_t b)
{
    return a < b ? a : b;
}

static void draw_links(problem *made, uint64_t *state, const wishes *wish)
{
    int32_t most_nodes = wish->failing == NETREL_BOTH ? (wish->most + 1) / 2 : wish->most;
    made->nodes =
        2 + draw_below(state, least(most_nodes, wish->failing == NETREL_NODES ? MAX_NODES : 8) - 1);
    int32_t room = wish->failing == NETREL_NODES ? 2 * made->nodes : wish->most;
    room = least(room - (wish->failing == NETREL_BOTH ? made->nodes : 0), MAX_LINKS);
    made->links = room - draw_below(state, (room + 1) / 2);
    bool spanning = draw_below(state, 5) > 0; /* so that most problems can be UP */
    for (int32_t i = 0; i < made->links; i++) {
        bool tree = spanning && i + 1 < made->nodes;
        made->from[i] = draw_below(state, tree ? i + 1 : made->nodes);
        made->to[i] = tree ? i + 1 : draw_below(state, made->nodes);
        made->one_way[i] = wish->one_way && draw_below(state, 3) == 0;
        made->capacity[i] = 0.5 * draw_below(state, 6);
    }
}

static void draw_nodes(const problem *made, uint64_t *state, int32_t count, int32_t *nodes)
{
    for (int32_t i = 0; i < made->nodes; i++) {
        int32_t other = draw_below(state, i + 1);
        nodes[i] = nodes[other];
        nodes[other] = i;
    }
    expect(count <= made->nodes);
}

static void draw_criterion(problem *made, uint64_t *state, const wishes *wish)
{
    int32_t counts[] = {2, 2 + draw_below(state, made->nodes - 1), made->nodes};
    made->terminal_count = counts[made->rule == NETREL_RULE_FLOW ? 0 : draw_below(state, 3)];
    if (made->rule == NETREL_RULE_LARGEST || made->rule == NETREL_RULE_FUNCTION)
        made->terminal_count = 0;
    draw_nodes(made, state, made->terminal_count, made->terminals);
    made->source_count = wish->sources ? 1 + draw_below(state, least(made->nodes, 3)) : 0;
    draw_nodes(made, state, made->source_count, made->sources);
    made->levels = made->rule == NETREL_RULE_CONNECTED ? 1 : 1 + draw_below(state, MAX_LEVELS);
    int32_t highest[] = {1, least(made->terminal_count, 4), made->nodes, 6, 8};
    for (int32_t level = 0; level < made->levels; level++)
        made->thresholds[level] = (1 + draw_below(state, highest[made->rule])) *
                                  (made->rule == NETREL_RULE_FLOW ? 0.5 : 1);
}

static bool is_listed(const int32_t *nodes, int32_t count, int32_t node)
{
    for (int32_t i = 0; i < count; i++)
        if (nodes[i] == node)
            return true;
    return false;
}

static void list_components(problem *made)
{
    made->count = 0;
    for (int32_t link = 0; made->flags & NETREL_FAIL_LINKS && link < made->links; link++)
        made->component[made->count++] = link;
    for (int32_t node = 0; made->flags & NETREL_FAIL_NODES && node < made->nodes; node++)
        if (made->flags & NETREL_FAIL_TERMINALS ||
            !(is_listed(made->terminals, made->terminal_count, node) ||
              is_listed(made->sources, made->source_count, node)))
            made->component[made->count++] = made->links + node;
}

static void draw_probabilities(problem *made, uint64_t *state, const wishes *wish, int32_t first)
{
    static const double extremes[][2] = {{1, 0}, {0, 1}, {1 - 1e-12, 1e-12}, {1e-12, 1 - 1e-12}};
    for (int32_t i = first; i < made->count; i++) {
        made->q[i] = wish->q > 0 ? wish->q : 0.02 + 0.6 * draw_unit(state);
        made->p[i] = 1 - made->q[i];
        int32_t extreme = draw_below(state, 12);
        if (wish->extremes && extreme < LENGTH(extremes)) {
            made->p[i] = extremes[extreme][0];
            made->q[i] = extremes[extreme][1];
        }
    }
}

static void draw_components(problem *made, uint64_t *state, const wishes *wish)
{
    made->flags = wish->failing | (draw_below(state, 2) ? NETREL_FAIL_TERMINALS : 0);
    list_components(made);
    if (made->count == 0) {
        made->flags |= NETREL_FAIL_TERMINALS;
        list_components(made);
    }
    draw_probabilities(made, state, wish, 0);
}

/* A source is a zone more often than the rest, as in road networks. */
static void draw_zones(problem *made, uint64_t *state)
{
    const int32_t *sources = made->source_count ? made->sources : made->terminals;
    int32_t count = made->source_count ? made->source_count : 1;
    for (int32_t node = 0; node < made->nodes; node++)
        if (draw_below(state, is_listed(sources, count, node) ? 2 : 5) == 0)
            made->zones |= 1U << node;
}

static void make_graph(problem *made)
{
    expect_ok(netrel_graph_new(ctx, made->nodes, made->from, made->to, made->links, &made->graph));
    expect_ok(netrel_graph_set_one_way(ctx, made->graph, made->one_way, made->links));
    expect_ok(netrel_graph_set_attribute(ctx, made->graph, NETREL_LINKS, "capacity", made->capacity,
                                         made->links));
    double through[MAX_NODES];
    for (int32_t node = 0; node < made->nodes; node++)
        through[node] = !(made->zones >> node & 1);
    if (made->zones)
        expect_ok(netrel_graph_set_attribute(ctx, made->graph, NETREL_NODES, "through", through,
                                             made->nodes));
    for (int32_t i = 0; i < made->count; i++) {
        bool link = made->component[i] < made->links;
        int32_t index = made->component[i] - (link ? 0 : made->links);
        expect_ok(netrel_graph_set_probabilities(ctx, made->graph,
                                                 link ? NETREL_LINKS : NETREL_NODES, &index,
                                                 &made->p[i], &made->q[i], 1));
    }
}

static void make_criterion(problem *made)
{
    netrel_criterion *criterion = NULL;
    expect_ok(netrel_criterion_new(ctx, made->rule, &criterion));
    expect_ok(
        netrel_criterion_set_terminals(ctx, criterion, made->terminals, made->terminal_count));
    expect_ok(netrel_criterion_set_sources(ctx, criterion, made->sources, made->source_count));
    expect_ok(netrel_criterion_set_levels(ctx, criterion, made->thresholds, made->levels));
    expect_ok(netrel_criterion_set_flags(ctx, criterion, made->flags));
    if (made->rule == NETREL_RULE_FUNCTION)
        expect_ok(netrel_criterion_set_function(ctx, criterion, weighted_vote, NULL));
    made->criterion = criterion;
}

problem random_problem(uint64_t seed, wishes wish)
{
    describe_case("seed %" PRIu64 ", rule %" PRId32, seed, wish.rule);
    uint64_t state = seed * UINT64_C(0x9e3779b97f4a7c15);
    wish.failing = wish.failing ? wish.failing : 1 + draw_below(&state, 3);
    wish.most = wish.most ? wish.most : 12;
    problem made = {.rule = wish.rule};
    draw_links(&made, &state, &wish);
    draw_criterion(&made, &state, &wish);
    draw_components(&made, &state, &wish);
    if (wish.one_way && draw_below(&state, 2))
        draw_zones(&made, &state);
    make_graph(&made);
    make_criterion(&made);
    return made;
}

void add_random_groups(problem *made, uint64_t seed, wishes wish)
{
    uint64_t state = seed * UINT64_C(0xd1342543de82ef95) + 1;
    int32_t groups[4 * MAX_GROUPS], members[4 * MAX_GROUPS], length = 0, first = made->count;
    made->groups = 1 + draw_below(&state, MAX_GROUPS);
    for (int32_t group = 0; group < made->groups; group++) {
        made->component[made->count++] = made->links + made->nodes + group;
        for (int32_t left = 1 + draw_below(&state, 4); left > 0; left--) {
            groups[length] = group;
            members[length] =
                draw_below(&state, made->links + (draw_below(&state, 2) ? made->nodes : 0));
            made->members[group] |= 1U << members[length++];
        }
    }
    draw_probabilities(made, &state, &wish, first);
    expect_ok(netrel_graph_set_groups(ctx, made->graph, made->groups, groups, members, length));
    expect_ok(netrel_graph_set_probabilities(ctx, made->graph, NETREL_GROUPS, NULL, made->p + first,
                                             made->q + first, made->groups));
}

void free_problem(problem *made)
{
    netrel_graph_free(made->graph);
    netrel_criterion_free(made->criterion);
}
