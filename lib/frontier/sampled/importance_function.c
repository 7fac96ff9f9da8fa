/* A state can end DOWN by a listed cut that has not begun, by finishing one that it has respected
 * so far, or by losing the remaining links of a block that holds a terminal. */
#include "frontier/sampled/importance_function.h"

#include <float.h>
#include <math.h>

/* Of the mass of all cuts, what every guess includes for the cuts that none of this sees. */
static const double unforeseen_share = 0.02;

typedef struct state_blocks {
    int32_t count, marked_count;
    uint64_t masks[NR_MAX_WIDTH];  /* of the blocks of two or more */
    double isolated[NR_MAX_WIDTH]; /* of the marked blocks */
    uint64_t marked, failed;
} state_blocks;

/* What the states of one level share. */
typedef struct level_outlook {
    const nr_packing *packing;
    const nr_frontier_view *view;
    int32_t positions[NR_MAX_WIDTH], position_count;
    nr_begun_cut begun[NR_MOST_BEGUN_CUTS];
    int32_t begun_count;
    double whole;
} level_outlook;

void nr_lookahead_follow(const nr_lookahead *outlook, int32_t step, nr_frontier_view *view)
{
    const nr_step *taken = &outlook->schedule->steps[step];
    for (int end = 0; end < 2 && taken->node[end] >= 0; end++) {
        uint64_t bit = UINT64_C(1) << taken->at[end];
        view->occupied = taken->leaves[end] ? view->occupied & ~bit : view->occupied | bit;
        view->isolated[taken->at[end]] = outlook->prospects[step].isolated[end];
    }
}

/* A block is named by its lowest position, so that position comes first and sets its entries. */
static void read_blocks(const level_outlook *level, const uint64_t *state, state_blocks *blocks)
{
    const nr_packing *packing = level->packing;
    uint64_t masks[NR_MAX_WIDTH], marked = 0, failed = 0;
    double isolated[NR_MAX_WIDTH];
    int32_t heads[NR_MAX_WIDTH + 1], head_count = 0;
    for (int32_t i = 0; i < level->position_count; i++) {
        int32_t at = level->positions[i], head = nr_state_class(packing, state, at);
        masks[at] = 0;
        isolated[at] = 1;
        if (head < 0) {
            failed |= UINT64_C(1) << at;
            continue;
        }
        masks[head] |= UINT64_C(1) << at;
        isolated[head] *= level->view->isolated[at];
        heads[head_count] = at;
        head_count += head == at;
    }
    blocks->count = blocks->marked_count = 0;
    for (int32_t i = 0; i < head_count; i++) {
        uint64_t mask = masks[heads[i]];
        bool is_marked = nr_state_is_marked(packing, state, heads[i]);
        blocks->masks[blocks->count] = mask;
        blocks->count += (mask & (mask - 1)) != 0;
        blocks->isolated[blocks->marked_count] = isolated[heads[i]];
        blocks->marked_count += is_marked;
        marked |= is_marked ? mask : 0;
    }
    blocks->marked = marked;
    blocks->failed = failed;
}

/* No block may straddle the cut, and each side needs a terminal. */
static bool respects_cut(const state_blocks *blocks, const nr_begun_cut *cut)
{
    bool respects = (cut->dead & ~blocks->failed) == 0;
    for (int32_t i = 0; i < blocks->count; i++) {
        uint64_t inside = blocks->masks[i] & cut->side;
        respects &= (inside == 0) | (inside == blocks->masks[i]);
    }
    int sides = ((blocks->marked & ~cut->side) != 0) | ((blocks->marked & cut->side) != 0) << 1;
    return respects & ((sides | cut->ahead) == 3);
}

/* A begun cut is often the very isolation of a block, so the two are not added. */
static double guess_one_split(const level_outlook *level, const state_blocks *blocks)
{
    double begun = 0, isolated = 0;
    for (int32_t i = 0; i < level->begun_count; i++)
        begun += respects_cut(blocks, &level->begun[i]) * level->begun[i].rest;
    for (int32_t i = 0; i < blocks->marked_count; i++)
        isolated += blocks->isolated[i];
    return level->whole + NR_MAX(begun, isolated);
}

/* Some of the splits isolate blocks, and the others come from cuts ahead, as a Poisson count. */
static double guess_splits(const level_outlook *level, const state_blocks *blocks, int32_t splits)
{
    int32_t most = NR_MIN(splits, blocks->marked_count);
    double by_blocks[NR_MAX_WIDTH + 1] = {1}, by_cuts = 1, guess = 0;
    for (int32_t i = 0; i < blocks->marked_count; i++)
        for (int32_t count = most; count > 0; count--)
            by_blocks[count] += by_blocks[count - 1] * blocks->isolated[i];
    for (int32_t count = 0; count <= splits && by_cuts > 0; count++) {
        guess += splits - count <= most ? by_cuts * by_blocks[splits - count] : 0;
        by_cuts *= level->whole / (count + 1);
    }
    return guess;
}

static void survey_level(const nr_lookahead *outlook, int32_t step, level_outlook *level)
{
    const nr_step_lookahead *prospect = &outlook->prospects[step];
    level->position_count = level->begun_count = 0;
    for (int32_t at = 0; at < level->packing->positions; at++)
        if (level->view->occupied >> at & 1)
            level->positions[level->position_count++] = at;
    for (int32_t i = prospect->begun; level->begun_count < prospect->begun_count;) {
        level->begun[level->begun_count++] = outlook->begun[i];
        i = outlook->begun[i].next;
    }
    /* A list that stopped where failures became common may lie all in the past. */
    bool partial = outlook->cuts.mass >= NR_COMMON_MASS;
    level->whole = partial ? 1 : prospect->whole + unforeseen_share * outlook->cuts.mass;
}

static double guess_down(const level_outlook *level, const uint64_t *state)
{
    state_blocks blocks;
    read_blocks(level, state, &blocks);
    int32_t splits = level->packing->threshold - nr_state_closed(level->packing, state);
    double guess =
        splits == 1 ? guess_one_split(level, &blocks) : guess_splits(level, &blocks, splits);
    return NR_MIN(guess, 1);
}

void nr_lookahead_prioritize(const nr_lookahead *outlook, int32_t step,
                             const nr_frontier_view *view, const nr_state_table *level,
                             double *priority)
{
    level_outlook shared;
    shared.packing = &outlook->schedule->packing;
    shared.view = view;
    survey_level(outlook, step, &shared);
    for (size_t i = 0; i < level->count; i++) {
        double guess = outlook->is_flat ? 1 : guess_down(&shared, nr_states_at(level, i));
        priority[i] = NR_MAX(level->weights[i] * guess, DBL_MIN);
    }
}
