/* A state can end DOWN by a listed cut that the sweep has not reached, by a partly swept cut that
 * is consistent with the state, or by losing the remaining links of a class with a terminal. */
#include "frontier/sampled/importance_function.h"

#include <float.h>

/* A defensive term for the cuts that are not listed: a heuristic share of the listed cuts' mass. */
static const double unforeseen_share = 0.02;

typedef struct state_classes {
    int32_t count, marked_count;
    uint64_t masks[NR_MAX_WIDTH];  /* of the classes of two or more */
    double isolated[NR_MAX_WIDTH]; /* of the marked classes */
    uint64_t marked, failed;
} state_classes;

/* What the states of one table share. */
typedef struct table_lookahead {
    const nr_packing *packing;
    const nr_frontier_view *view;
    int32_t positions[NR_MAX_WIDTH], position_count;
    nr_begun_cut begun[NR_MOST_BEGUN_CUTS];
    int32_t begun_count;
    double whole, split_worth;
    bool aims_at_up;
} table_lookahead;

void nr_lookahead_follow(const nr_lookahead *lookahead, int32_t step, nr_frontier_view *view)
{
    const nr_step *taken = &lookahead->schedule->steps[step];
    for (int end = 0; end < 2 && taken->node[end] >= 0; end++) {
        uint64_t bit = UINT64_C(1) << taken->at[end];
        view->occupied = taken->leaves[end] ? view->occupied & ~bit : view->occupied | bit;
        view->isolated[taken->at[end]] = lookahead->steps[step].isolated[end];
    }
}

/* A class is named by its lowest position, so that position comes first and sets its entries. */
static void read_classes(const table_lookahead *table, const uint64_t *state,
                         state_classes *classes)
{
    const nr_packing *packing = table->packing;
    uint64_t masks[NR_MAX_WIDTH], marked = 0, failed = 0;
    double isolated[NR_MAX_WIDTH];
    int32_t heads[NR_MAX_WIDTH + 1], head_count = 0;
    for (int32_t i = 0; i < table->position_count; i++) {
        int32_t at = table->positions[i], head = nr_state_class(packing, state, at);
        masks[at] = 0;
        isolated[at] = 1;
        if (head < 0) {
            failed |= UINT64_C(1) << at;
            continue;
        }
        masks[head] |= UINT64_C(1) << at;
        isolated[head] *= table->view->isolated[at];
        heads[head_count] = at;
        head_count += head == at;
    }
    classes->count = classes->marked_count = 0;
    for (int32_t i = 0; i < head_count; i++) {
        uint64_t mask = masks[heads[i]];
        bool is_marked = nr_state_is_marked(packing, state, heads[i]);
        classes->masks[classes->count] = mask;
        classes->count += (mask & (mask - 1)) != 0;
        classes->isolated[classes->marked_count] = isolated[heads[i]];
        classes->marked_count += is_marked;
        marked |= is_marked ? mask : 0;
    }
    classes->marked = marked;
    classes->failed = failed;
}

/* No class may straddle the cut, and each side needs a terminal. */
static bool respects_cut(const state_classes *classes, const nr_begun_cut *cut)
{
    bool respects = (cut->dead & ~classes->failed) == 0;
    for (int32_t i = 0; i < classes->count; i++) {
        uint64_t inside = classes->masks[i] & cut->side;
        respects &= (inside == 0) | (inside == classes->masks[i]);
    }
    int sides = ((classes->marked & ~cut->side) != 0) | ((classes->marked & cut->side) != 0) << 1;
    return respects & ((sides | cut->ahead) == 3);
}

/* A begun cut is often the very isolation of a class, so the two are not added. */
static double importance_for_one_split(const table_lookahead *table, const state_classes *classes)
{
    double begun = 0, isolated = 0;
    for (int32_t i = 0; i < table->begun_count; i++)
        begun += respects_cut(classes, &table->begun[i]) * table->begun[i].rest;
    for (int32_t i = 0; i < classes->marked_count; i++)
        isolated += classes->isolated[i];
    return table->whole + NR_MAX(begun, isolated);
}

/* Some of the splits isolate classes, and the others come from cuts ahead, as a Poisson count. */
static double importance_for_splits(const table_lookahead *table, const state_classes *classes,
                                    int32_t splits)
{
    int32_t most = NR_MIN(splits, classes->marked_count);
    double by_classes[NR_MAX_WIDTH + 1] = {1}, by_cuts = 1, importance = 0;
    for (int32_t i = 0; i < classes->marked_count; i++)
        for (int32_t count = most; count > 0; count--)
            by_classes[count] += by_classes[count - 1] * classes->isolated[i];
    for (int32_t count = 0; count <= splits && by_cuts > 0; count++) {
        importance += splits - count <= most ? by_cuts * by_classes[splits - count] : 0;
        by_cuts *= table->whole / (count + 1);
    }
    return importance;
}

/* To end UP, each class with a terminal needs one of its remaining links, except as many as may
 * still split off. This is the chance of that, were they independent. A split that is not used now
 * is worth as much as it may spare later. */
static double importance_for_up(const table_lookahead *table, const state_classes *classes,
                                int32_t splits)
{
    int32_t spare = NR_MIN(splits - 1, classes->marked_count);
    double by_isolated[NR_MAX_WIDTH + 1], importance = 0;
    for (int32_t count = 0; count <= spare; count++)
        by_isolated[count] = count == 0;
    for (int32_t i = 0; i < classes->marked_count; i++) {
        double isolated = classes->isolated[i], linked = NR_MAX(1 - isolated, DBL_EPSILON);
        for (int32_t count = spare; count > 0; count--)
            by_isolated[count] = by_isolated[count] * linked + by_isolated[count - 1] * isolated;
        by_isolated[0] *= linked;
    }
    double worth = 0, term = 1;
    for (int32_t unused = 0; unused < splits; unused++) {
        worth = NR_MIN(worth + term, 1e100);
        term = NR_MIN(term * table->split_worth / (unused + 1), 1e100);
        importance += splits - 1 - unused <= spare ? by_isolated[splits - 1 - unused] * worth : 0;
    }
    /* The classes may also be all that is left, and then need no link. */
    return splits > 1 && classes->marked_count <= splits ? NR_MAX(importance, 1) : importance;
}

static void gather_lookahead(const nr_lookahead *lookahead, int32_t step, table_lookahead *table)
{
    const nr_step_lookahead *ahead = &lookahead->steps[step];
    table->split_worth = ahead->split_worth;
    table->position_count = table->begun_count = 0;
    for (int32_t at = 0; at < table->packing->positions; at++)
        if (table->view->occupied >> at & 1)
            table->positions[table->position_count++] = at;
    for (int32_t i = ahead->begun; table->begun_count < ahead->begun_count;) {
        table->begun[table->begun_count++] = lookahead->begun[i];
        i = lookahead->begun[i].next;
    }
    /* A list that was cut short because failures are common says nothing of the later steps. */
    bool partial = lookahead->cuts.mass >= NR_COMMON_MASS;
    table->whole = partial ? 1 : ahead->whole + unforeseen_share * lookahead->cuts.mass;
}

static double importance_of_state(const table_lookahead *table, const uint64_t *state)
{
    state_classes classes;
    read_classes(table, state, &classes);
    int32_t splits = table->packing->threshold - nr_state_closed(table->packing, state);
    if (table->aims_at_up)
        return importance_for_up(table, &classes, splits);
    double importance = splits == 1 ? importance_for_one_split(table, &classes)
                                    : importance_for_splits(table, &classes, splits);
    return NR_MIN(importance, 1);
}

void nr_lookahead_prioritize(const nr_lookahead *lookahead, int32_t step,
                             const nr_frontier_view *view, const nr_state_table *table,
                             double *priority)
{
    table_lookahead shared;
    shared.packing = &lookahead->schedule->packing;
    shared.view = view;
    shared.aims_at_up = lookahead->aims_at_up;
    gather_lookahead(lookahead, step, &shared);
    for (size_t i = 0; i < table->count; i++) {
        double importance = importance_of_state(&shared, nr_states_at(table, i));
        priority[i] = NR_MAX(table->weights[i] * importance, DBL_MIN);
    }
}
