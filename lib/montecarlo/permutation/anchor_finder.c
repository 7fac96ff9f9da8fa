/* Goes through a permutation backwards, repairing, since joining is cheaper than splitting. */
#include "montecarlo/permutation/anchor_finder.h"

#include "montecarlo/permutation/incremental_flow.h"
#include "montecarlo/permutation/level_order.h"
#include "montecarlo/permutation/union_find_anchors.h"

#include <string.h>

struct nr_anchor_finder {
    const nr_model *model;
    nr_forest *forest; /* where it serves, nothing else is set */
    const nr_level_goal *goals;
    int32_t *order;
    nr_incremental_flow network;
    nr_structure structure; /* this and `up` serve bisection */
    uint8_t *up;
};

static bool needs_bisection(const nr_model *model)
{
    return model->rule == NR_FUNCTION || model->groups;
}

netrel_status nr_anchor_finder_new(netrel_context *context, nr_pool *pool, const nr_model *model,
                                   nr_anchor_finder **finder)
{
    nr_anchor_finder *made = *finder = nr_alloc_aligned(pool, 1, sizeof *made);
    NR_TRY(nr_pool_check(context, pool));
    made->model = model;
    if (nr_forest_serves(model))
        return nr_forest_new(context, pool, model, &made->forest);
    made->goals = nr_level_goals_new(pool, model);
    made->order = nr_alloc_aligned(pool, (size_t)model->slots, sizeof *made->order);
    if (!needs_bisection(model))
        return nr_incremental_init(context, pool, model, &made->network);
    made->up = NR_NEW(pool, uint8_t, model->slots);
    return nr_structure_init(context, pool, model, &made->structure);
}

/* Moves the state from `*failed` failures to `wanted`, and scores it. */
static double score_after(nr_anchor_finder *finder, const int32_t *order, int32_t *failed,
                          int32_t wanted)
{
    while (*failed < wanted)
        finder->up[order[(*failed)++]] = 0;
    while (*failed > wanted)
        finder->up[order[--*failed]] = 1;
    return nr_structure_score(&finder->structure, finder->up);
}

/* A binary search for each level, within the anchor of the easier level before it. */
static void bisect_anchors(nr_anchor_finder *finder, const int32_t *order, int32_t *anchors)
{
    int32_t failed = 0, high = finder->model->slots + 1;
    memset(finder->up, 1, (size_t)finder->model->slots);
    for (const nr_level_goal *goal = finder->goals; goal->level >= 0; goal++) {
        for (int32_t low = 0; low < high;) {
            int32_t middle = low + (high - low) / 2;
            if (score_after(finder, order, &failed, middle) >= goal->score)
                low = middle + 1;
            else
                high = middle;
        }
        anchors[goal->level] = high;
    }
}

/* Takes one of the first `left` slots of the finder's own order, at random. */
static int32_t pick_slot(nr_anchor_finder *finder, nr_random *random, int32_t left)
{
    uint32_t place = nr_random_below(random, (uint32_t)left);
    int32_t slot = finder->order[place];
    finder->order[place] = finder->order[left - 1];
    return slot;
}

/* Repairs at random if it is given a stream, else by `order`. */
static void anchors_by_repair(nr_anchor_finder *finder, const int32_t *order, nr_random *random,
                              int32_t *anchors)
{
    nr_incremental_flow *network = &finder->network;
    int32_t left = finder->model->slots;
    nr_incremental_reset(network);
    const nr_level_goal *goal =
        nr_meet_goals(finder->goals, network->structure.flow.value, left + 1, anchors);
    for (; left > 0 && goal->level >= 0; left--) {
        nr_incremental_repair(network, random ? pick_slot(finder, random, left) : order[left - 1]);
        goal = nr_meet_goals(goal, network->structure.flow.value, left, anchors);
    }
    nr_miss_goals(goal, anchors);
}

void nr_find_anchors(nr_anchor_finder *finder, const int32_t *order, int32_t *anchors)
{
    if (finder->forest)
        nr_forest_anchors(finder->forest, order, NULL, anchors);
    else if (needs_bisection(finder->model))
        bisect_anchors(finder, order, anchors);
    else
        anchors_by_repair(finder, order, NULL, anchors);
}

void nr_draw_anchors(nr_anchor_finder *finder, nr_random *random, int32_t *anchors)
{
    if (finder->forest) {
        nr_forest_anchors(finder->forest, NULL, random, anchors);
        return;
    }
    int32_t slots = finder->model->slots;
    for (int32_t slot = 0; slot < slots; slot++)
        finder->order[slot] = slot;
    if (!needs_bisection(finder->model)) {
        anchors_by_repair(finder, finder->order, random, anchors);
        return;
    }
    nr_random_shuffle(random, finder->order, slots);
    bisect_anchors(finder, finder->order, anchors);
}
