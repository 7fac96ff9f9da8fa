/* Right answers by enumeration. Sets of nodes and links are bit masks. */
#include "oracle.h"

#include <math.h>
#include <stdlib.h>

static bool has(uint32_t set, int32_t member)
{
    return set >> (member & 31) & 1;
}

static uint32_t set_of(const int32_t *members, int32_t count)
{
    uint32_t set = 0;
    for (int32_t i = 0; i < count; i++)
        set |= 1U << members[i];
    return set;
}

static uint32_t spread(const problem *made, uint32_t alive, uint32_t starts)
{
    uint32_t reached = starts;
    for (uint32_t before = 0; before != reached;) {
        before = reached;
        uint32_t passable = starts | (reached & ~made->zones);
        for (int32_t i = 0; i < made->links; i++) {
            if (has(alive, i) && has(passable, made->from[i]))
                reached |= 1U << made->to[i];
            if (has(alive, i) && has(passable, made->to[i]) && !made->one_way[i])
                reached |= 1U << made->from[i];
        }
    }
    return reached;
}

/* The greatest flow is the least cut, once the zones other than its two ends are taken out. */
static double least_cut(const problem *made, uint32_t alive)
{
    uint32_t closed = made->zones & ~set_of(made->terminals, 2);
    for (int32_t i = 0; i < made->links; i++)
        if (has(closed, made->from[i]) || has(closed, made->to[i]))
            alive &= ~(1U << i);
    double best = INFINITY;
    for (uint32_t side = 0; side < 1U << made->nodes; side++) {
        if (!has(side, made->terminals[0]) || has(side, made->terminals[1]))
            continue;
        double cut = 0;
        for (int32_t i = 0; i < made->links; i++)
            if (has(alive, i) && has(side, made->from[i]) != has(side, made->to[i]) &&
                (has(side, made->from[i]) || !made->one_way[i]))
                cut += made->capacity[i];
        best = fmin(best, cut);
    }
    return best;
}

static bool pieces_suffice(const problem *made, uint32_t alive, double threshold)
{
    uint32_t terminals = set_of(made->terminals, made->terminal_count), seen = 0;
    int clusters = 0, largest = 0;
    for (int32_t node = 0; node < made->nodes; node++) {
        uint32_t piece = has(seen, node) ? 0 : spread(made, alive, 1U << node);
        seen |= piece;
        clusters += (piece & terminals) != 0;
        largest = __builtin_popcount(piece) > largest ? __builtin_popcount(piece) : largest;
    }
    return made->rule == NETREL_RULE_CLUSTERS ? clusters <= threshold : largest >= threshold;
}

static bool terminals_are_fed(const problem *made, uint32_t alive)
{
    uint32_t sources =
        made->source_count ? set_of(made->sources, made->source_count) : set_of(made->terminals, 1);
    return (set_of(made->terminals, made->terminal_count) & ~spread(made, alive, sources)) == 0;
}

static uint32_t alive_links(const problem *made, const uint8_t *up)
{
    uint32_t alive = 0;
    for (int32_t i = 0; i < made->links; i++)
        alive |=
            (uint32_t)(up[i] && up[made->links + made->from[i]] && up[made->links + made->to[i]])
            << i;
    return alive;
}

static void set_components(const problem *made, uint32_t working, uint8_t *up)
{
    for (int32_t c = 0; c < MAX_PARTS; c++)
        up[c] = 1;
    int32_t first_group = made->count - made->groups;
    for (int32_t i = 0; i < first_group; i++)
        up[made->component[i]] = has(working, i);
    for (int32_t i = first_group; i < made->count; i++)
        for (int32_t c = 0; !has(working, i) && c < MAX_PARTS; c++)
            up[c] &= !has(made->members[i - first_group], c);
}

uint32_t oracle_served(const problem *made, uint32_t working, const int32_t *origins, int32_t count)
{
    uint8_t up[MAX_PARTS];
    set_components(made, working, up);
    uint32_t served = spread(made, alive_links(made, up), set_of(origins, count));
    for (int32_t node = 0; node < made->nodes; node++)
        served &= ~((uint32_t)!up[made->links + node] << node);
    return served;
}

bool oracle_is_up(const problem *made, int32_t level, uint32_t working)
{
    uint8_t up[MAX_PARTS];
    set_components(made, working, up);
    if (made->rule == NETREL_RULE_FUNCTION)
        return weighted_vote(NULL, up, made->links + made->nodes) >= made->thresholds[level];
    uint32_t alive = alive_links(made, up);
    if (made->rule == NETREL_RULE_CONNECTED)
        return terminals_are_fed(made, alive);
    if (made->rule == NETREL_RULE_FLOW)
        return least_cut(made, alive) >= made->thresholds[level];
    return pieces_suffice(made, alive, made->thresholds[level]);
}

double weigh_state(const problem *made, uint32_t state, double *others)
{
    double before = 1, after = 1;
    for (int32_t i = 0; i < made->count; i++) {
        others[i] = before;
        before *= has(state, i) ? made->p[i] : made->q[i];
    }
    for (int32_t i = made->count - 1; i >= 0; i--) {
        others[i] *= after;
        after *= has(state, i) ? made->p[i] : made->q[i];
    }
    return before;
}

static void add_state(const problem *made, const bool *up, uint32_t state, truth *sums)
{
    double others[MAX_PARTS] = {0}, weight = weigh_state(made, state, others);
    if (up[state]) {
        sums->reliability += weight;
        return;
    }
    sums->unreliability += weight;
    sums->failure_sets[made->count - __builtin_popcount(state)]++;
    for (int32_t i = 0; i < made->count; i++) {
        if (has(state, i))
            sums->q_if_up[i] += others[i];
        else if (up[state | 1U << i])
            sums->birnbaum[i] += others[i];
    }
}

truth oracle_solve(const problem *made, int32_t level)
{
    uint32_t states = 1U << made->count;
    bool *up = calloc(states, sizeof *up);
    expect(up);
    for (uint32_t state = 0; state < states; state++)
        up[state] = oracle_is_up(made, level, state);
    truth sums = {0};
    for (uint32_t state = 0; state < states; state++)
        add_state(made, up, state, &sums);
    free(up);
    double subsets = 1;
    for (int32_t size = 0; size <= made->count; size++) {
        sums.cumulative[size] = (double)sums.failure_sets[size] / subsets;
        subsets = subsets * (made->count - size) / (size + 1);
    }
    return sums;
}
