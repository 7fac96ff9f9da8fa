/* Walks a permutation backwards, repairing, since joining pieces is cheaper than splitting them. */
#include "montecarlo/permutation/walker.h"

#include "graph/structure.h"
#include "montecarlo/permutation/disjoint_set_walk.h"
#include "montecarlo/permutation/incremental_flow.h"
#include "montecarlo/permutation/level_order.h"

#include <string.h>

struct nr_walker {
    const nr_model *model;
    nr_forest *forest; /* where it serves, nothing else is set */
    const nr_rung *rungs;
    int32_t *order;
    nr_growth growth;
    nr_structure structure; /* this and `up` serve a caller's function */
    uint8_t *up;
};

netrel_status nr_walker_new(netrel_context *context, nr_pool *pool, const nr_model *model,
                            nr_walker **walker)
{
    nr_walker *made = *walker = nr_alloc_aligned(pool, 1, sizeof *made);
    NR_TRY(nr_pool_check(context, pool));
    made->model = model;
    if (nr_forest_serves(model))
        return nr_forest_new(context, pool, model, &made->forest);
    made->rungs = nr_rungs_new(pool, model);
    made->order = nr_alloc_aligned(pool, (size_t)model->slots, sizeof *made->order);
    if (model->rule != NR_FUNCTION)
        return nr_growth_init(context, pool, model, &made->growth);
    made->up = NR_NEW(pool, uint8_t, model->slots);
    return nr_structure_init(context, pool, model, &made->structure);
}

/* Moves the state from `*failed` failures to `wanted`, and scores it. */
static double score_after(nr_walker *walker, const int32_t *order, int32_t *failed, int32_t wanted)
{
    while (*failed < wanted)
        walker->up[order[(*failed)++]] = 0;
    while (*failed > wanted)
        walker->up[order[--*failed]] = 1;
    return nr_structure_score(&walker->structure, walker->up);
}

/* A binary search for each level, within the anchor of the easier level before it. */
static void bisect_anchors(nr_walker *walker, const int32_t *order, int32_t *anchors)
{
    int32_t failed = 0, high = walker->model->slots + 1;
    memset(walker->up, 1, (size_t)walker->model->slots);
    for (const nr_rung *rung = walker->rungs; rung->level >= 0; rung++) {
        for (int32_t low = 0; low < high;) {
            int32_t middle = low + (high - low) / 2;
            if (score_after(walker, order, &failed, middle) >= rung->score)
                low = middle + 1;
            else
                high = middle;
        }
        anchors[rung->level] = high;
    }
}

/* Takes one of the first `left` slots of the walker's own order, at random. */
static int32_t pick_slot(nr_walker *walker, nr_random *random, int32_t left)
{
    uint32_t place = nr_random_below(random, (uint32_t)left);
    int32_t slot = walker->order[place];
    walker->order[place] = walker->order[left - 1];
    return slot;
}

/* Repairs at random if it is given a stream, else by `order`. */
static void grow_anchors(nr_walker *walker, const int32_t *order, nr_random *random,
                         int32_t *anchors)
{
    nr_growth *growth = &walker->growth;
    int32_t left = walker->model->slots;
    nr_growth_reset(growth);
    const nr_rung *rung = nr_climb(walker->rungs, growth->structure.flow.value, left + 1, anchors);
    for (; left > 0 && rung->level >= 0; left--) {
        nr_growth_repair(growth, random ? pick_slot(walker, random, left) : order[left - 1]);
        rung = nr_climb(rung, growth->structure.flow.value, left, anchors);
    }
    nr_climb_end(rung, anchors);
}

void nr_walker_anchors(nr_walker *walker, const int32_t *order, int32_t *anchors)
{
    if (walker->forest)
        nr_forest_walk(walker->forest, order, NULL, anchors);
    else if (walker->model->rule == NR_FUNCTION)
        bisect_anchors(walker, order, anchors);
    else
        grow_anchors(walker, order, NULL, anchors);
}

void nr_walker_draw(nr_walker *walker, nr_random *random, int32_t *anchors)
{
    if (walker->forest) {
        nr_forest_walk(walker->forest, NULL, random, anchors);
        return;
    }
    int32_t slots = walker->model->slots;
    for (int32_t slot = 0; slot < slots; slot++)
        walker->order[slot] = slot;
    if (walker->model->rule != NR_FUNCTION) {
        grow_anchors(walker, walker->order, random, anchors);
        return;
    }
    nr_random_shuffle(random, walker->order, slots);
    bisect_anchors(walker, walker->order, anchors);
}
