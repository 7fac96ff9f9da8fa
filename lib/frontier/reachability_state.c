/* States for one-way links. Each position has the set of positions that reach it, itself included,
 * until the source reaches it. Each terminal that the source has not reached leaves a need: the set
 * of positions of which the source must reach one. A superset of another need is dropped. */
#include "frontier/general_state.h"

typedef struct reach_state {
    int32_t width;
    uint16_t *senders; /* by position; 0 if it is vacant or has failed */
    uint16_t *needs;   /* ascending, and ended by 0 */
} reach_state;

/* The set of a position that the source reaches. Positions have the bits below it. */
enum { REACH_WIDTH = 15, FROM_SOURCE = 1 << REACH_WIDTH };

static void enter_reach_node(const reach_state *state, const nr_step *step, int end)
{
    uint16_t own = (uint16_t)(1U << step->at[end]);
    state->senders[step->at[end]] = step->source[end] ? (uint16_t)FROM_SOURCE : own;
    if (!step->terminal[end] || step->source[end])
        return;
    uint16_t *need = state->needs;
    while (*need)
        need++;
    *need = own;
}

static void pass_reach(const reach_state *state, int32_t from, int32_t to)
{
    uint16_t passed = state->senders[from];
    for (uint16_t *set = state->senders; passed && (set < state->needs || *set); set++)
        if (*set >> to & 1)
            *set = passed == FROM_SOURCE ? passed : *set | passed;
}

/* False if a need is left with nothing to meet it. */
static bool vacate_reach_position(const reach_state *state, int32_t position)
{
    state->senders[position] = 0;
    for (uint16_t *set = state->senders; set < state->needs || *set; set++) {
        *set &= (uint16_t) ~(1U << position);
        if (set >= state->needs && !*set)
            return false;
    }
    return true;
}

static bool holds_earlier_need(const uint16_t *needs, int32_t count, uint16_t need)
{
    for (int32_t i = 0; i < count; i++)
        if (!(needs[i] & ~need))
            return true;
    return false;
}

/* Sorts the needs, and drops those that are met or hold another. */
static void tidy_reach_needs(uint16_t *needs)
{
    int32_t count = 0, kept = 0;
    for (; needs[count]; count++) {
        uint16_t need = needs[count];
        int32_t place = count;
        for (; place > 0 && needs[place - 1] > need; place--)
            needs[place] = needs[place - 1];
        needs[place] = need;
    }
    for (int32_t i = 0; i < count; i++) {
        uint16_t need = needs[i];
        needs[i] = 0;
        if (need != FROM_SOURCE && !holds_earlier_need(needs, kept, need))
            needs[kept++] = need;
    }
}

static bool source_is_on_frontier(const reach_state *state)
{
    for (int32_t position = 0; position < state->width; position++)
        if (state->senders[position] == FROM_SOURCE)
            return true;
    return false;
}

static uint32_t take_reach_link(const reach_state *state, const nr_step *step, bool works)
{
    if (works && state->senders[step->at[0]] && state->senders[step->at[1]]) {
        pass_reach(state, step->at[0], step->at[1]);
        if (!step->one_way)
            pass_reach(state, step->at[1], step->at[0]);
    }
    bool had_source = source_is_on_frontier(state);
    for (int end = 0; end < 2; end++)
        if (step->leaves[end] && !vacate_reach_position(state, step->at[end]))
            return NR_TO_DOWN;
    tidy_reach_needs(state->needs);
    if (step->unseen == 0 && !*state->needs)
        return NR_TO_UP;
    return had_source && !source_is_on_frontier(state) ? NR_TO_DOWN : NR_TO_STATE;
}

/* Terminals do not fail within a stage: they have series steps. */
static uint32_t take_reach_step(const nr_schedule *schedule, const nr_step *step, bool works,
                                uint16_t *cells)
{
    if (step->kind == NR_STEP_SERIES)
        return !works ? NR_TO_DOWN : step->unseen ? NR_TO_STATE : NR_TO_UP;
    reach_state state = {schedule->width, cells, cells + schedule->width};
    for (int end = 0; end < 2; end++)
        if (step->enters[end] && (works || step->kind == NR_STEP_LINK))
            enter_reach_node(&state, step, end);
    return step->kind == NR_STEP_LINK ? take_reach_link(&state, step, works) : NR_TO_STATE;
}

const nr_state_spec nr_reach_spec = {.most_width = REACH_WIDTH,
                                     .most_threshold = 1,
                                     .cells_a_position = 1,
                                     .lists_terminals = true,
                                     .take_step = take_reach_step};
