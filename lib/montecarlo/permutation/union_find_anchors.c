/* A union-find of its own, as the usual one mispredicts branches and waits for memory. This one
 * picks its components a chunk ahead, and joins sets without a branch: the lower root wins, and
 * terminals have the lowest numbers, so a set holds a terminal just if its root is one. */
#include "montecarlo/permutation/union_find_anchors.h"

#include "graph/adjacency.h"
#include "montecarlo/permutation/level_order.h"

#include <string.h>

enum { FOREST_CHUNK = 64, FOREST_NEAR_NODES = 8192 /* that fit the nearest cache */ };

/* What a slot repairs: the ends of a link or, if nodes can fail, a range of the links. */
typedef struct forest_pair {
    uint32_t a, b;
} forest_pair;

/* A link that waits for several components. */
typedef struct forest_link {
    forest_pair ends;
    int32_t index;
} forest_link;

typedef struct forest_state {
    uint32_t *parents; /* a root is its own */
    int32_t *sizes;    /* at roots, for the largest component alone */
    uint8_t *missing;  /* by link, if nodes can fail: how many of it and its ends are down */
    uint32_t terminals;
    int32_t score;
} forest_state;

struct nr_forest {
    const nr_model *model;
    const nr_level_goal *goals;
    bool largest, nodes_fail;
    forest_state first, now; /* with everything down, and the working copy */
    size_t state_bytes;      /* the arrays of a state are one allocation */
    forest_pair *repairs;    /* by slot */
    forest_pair *shuffled;   /* a copy, which a draw shuffles and then restores */
    uint32_t *picked;        /* the places that it changed */
    forest_link *links;
};

/* Three steps reach nearly every root, so the loop is seldom entered and well predicted. */
static inline uint32_t forest_root(uint32_t *parents, uint32_t node)
{
    uint32_t root = parents[parents[parents[node]]];
    while (parents[root] != root)
        root = parents[root] = parents[parents[root]];
    parents[node] = root;
    return root;
}

static inline void forest_join(forest_state *state, bool largest, forest_pair ends)
{
    uint32_t a = forest_root(state->parents, ends.a), b = forest_root(state->parents, ends.b);
    uint32_t low = NR_MIN(a, b), high = a ^ b ^ low;
    state->parents[high] = low;
    if (!largest) {
        state->score += (a != b) & (high < state->terminals);
        return;
    }
    int32_t size = state->sizes[low] += state->sizes[high] & -(int32_t)(a != b);
    state->score = NR_MAX(state->score, size);
}

/* A link that still waits joins a node to itself. */
static inline void forest_repair_link(forest_state *state, bool largest, const forest_link *link)
{
    uint32_t a = link->ends.a, whole = -(uint32_t)(--state->missing[link->index] == 0);
    forest_join(state, largest, (forest_pair){a, a ^ ((a ^ link->ends.b) & whole)});
}

static forest_state forest_state_in(const nr_forest *forest, uint32_t *memory)
{
    const nr_model *model = forest->model;
    int32_t *sizes = (int32_t *)memory + model->nodes;
    return (forest_state){memory, sizes, (uint8_t *)(sizes + (forest->largest ? model->nodes : 0)),
                          (uint32_t)model->terminal_count,
                          forest->largest ? 1 : -model->terminal_count};
}

/* During set-up, `now.parents` holds the numbers of the nodes. */
static forest_pair forest_ends(const nr_forest *forest, int32_t link)
{
    const uint32_t *numbers = forest->now.parents;
    return (forest_pair){numbers[forest->model->from[link]], numbers[forest->model->to[link]]};
}

static void init_forest_state(nr_forest *forest)
{
    const nr_model *model = forest->model;
    uint32_t terminals = 0, others = (uint32_t)model->terminal_count;
    for (int32_t node = 0; node < model->nodes; node++) {
        forest->now.parents[node] = model->is_terminal[node] ? terminals++ : others++;
        forest->first.parents[node] = (uint32_t)node;
        if (forest->largest)
            forest->first.sizes[node] = 1;
    }
    for (int32_t link = 0; link < model->links; link++) {
        uint8_t parts = nr_failing_parts(model, link);
        if (forest->nodes_fail)
            forest->first.missing[link] = parts;
        if (parts == 0)
            forest_join(&forest->first, forest->largest, forest_ends(forest, link));
        if (model->link_slot[link] >= 0)
            forest->repairs[model->link_slot[link]] = forest_ends(forest, link);
    }
}

static netrel_status list_forest_links(netrel_context *context, nr_pool *pool, nr_forest *forest)
{
    const nr_model *model = forest->model;
    nr_adjacency adjacency;
    forest->links = NR_RAW(pool, forest_link, 3 * (size_t)model->links);
    NR_TRY(nr_adjacency_build(context, pool, model, &adjacency));
    uint32_t count = 0;
    for (int32_t node = 0; node < model->nodes; node++) {
        uint32_t first = count;
        if (model->node_slot[node] < 0)
            continue;
        for (int32_t i = adjacency.start[node]; i < adjacency.start[node + 1]; i++)
            forest->links[count++] =
                (forest_link){forest_ends(forest, adjacency.arcs[i].link), adjacency.arcs[i].link};
        forest->repairs[model->node_slot[node]] = (forest_pair){first, count};
    }
    for (int32_t link = 0; link < model->links; link++) {
        if (model->link_slot[link] < 0)
            continue;
        forest->repairs[model->link_slot[link]] = (forest_pair){count, count + 1};
        forest->links[count++] = (forest_link){forest_ends(forest, link), link};
    }
    nr_drop(pool, adjacency.start);
    nr_drop(pool, adjacency.arcs);
    return NETREL_OK;
}

netrel_status nr_forest_new(netrel_context *context, nr_pool *pool, const nr_model *model,
                            nr_forest **forest)
{
    size_t slots = (size_t)model->slots;
    nr_forest *made = nr_alloc_aligned(pool, 1, sizeof *made);
    NR_TRY(nr_pool_check(context, pool));
    *made = (nr_forest){.model = model, .largest = model->rule == NR_LARGEST};
    for (int32_t node = 0; node < model->nodes; node++)
        made->nodes_fail |= model->node_slot[node] >= 0;
    made->state_bytes = (size_t)model->nodes * (made->largest ? 2 : 1) * sizeof(uint32_t) +
                        (made->nodes_fail ? (size_t)model->links : 0);
    uint32_t *first = nr_alloc_aligned(pool, made->state_bytes, 1);
    uint32_t *now = nr_alloc_aligned(pool, made->state_bytes, 1);
    made->goals = nr_level_goals_new(pool, model);
    made->repairs = NR_RAW(pool, forest_pair, slots);
    made->shuffled = nr_alloc_aligned(pool, slots, sizeof(forest_pair));
    made->picked = nr_alloc_aligned(pool, slots + 1, sizeof(uint32_t)); /* picks come in pairs */
    NR_TRY(nr_pool_check(context, pool));
    made->first = forest_state_in(made, first);
    made->now = forest_state_in(made, now);
    init_forest_state(made);
    if (made->nodes_fail)
        NR_TRY(list_forest_links(context, pool, made));
    memcpy(made->shuffled, made->repairs, slots * sizeof(forest_pair));
    *forest = made;
    return NETREL_OK;
}

/* Like nr_random_below, from 32 bits that are already drawn. */
static inline uint32_t pick_place(nr_random *random, uint32_t bits, uint32_t bound)
{
    uint64_t product = (uint64_t)bits * bound;
    if (__builtin_expect((uint32_t)product < bound, 0) && (uint32_t)product < (0 - bound) % bound)
        return nr_random_below(random, bound);
    return (uint32_t)(product >> 32);
}

/* Takes `count` of the first `left` shuffled repairs at random. */
static void pick_repairs(nr_forest *forest, nr_random *random, int32_t left, int32_t count,
                         forest_pair *chunk)
{
    forest_pair *shuffled = forest->shuffled;
    uint32_t *picked = forest->picked + (forest->model->slots - left);
    nr_random own = *random;
    for (int32_t i = 0; i < count; i += 2) {
        uint64_t bits = nr_random_bits(&own);
        picked[i] = pick_place(&own, (uint32_t)bits, (uint32_t)(left - i));
        picked[i + 1] = pick_place(&own, (uint32_t)(bits >> 32), (uint32_t)(left - i - 1));
    }
    *random = own;
    for (int32_t i = 0; i < count; i++) {
        chunk[i] = shuffled[picked[i]];
        shuffled[picked[i]] = shuffled[left - 1 - i];
    }
}

/* A dense network is connected by a few of its links, and then only their places are restored. */
static void undo_shuffle(nr_forest *forest, int32_t picked)
{
    if (picked > forest->model->slots / 8) {
        memcpy(forest->shuffled, forest->repairs,
               (size_t)forest->model->slots * sizeof(forest_pair));
        return;
    }
    for (int32_t i = 0; i < picked; i++)
        forest->shuffled[forest->picked[i]] = forest->repairs[forest->picked[i]];
}

/* Repairs until the score is `wanted`, and gives how many that took. The flags are constants where
 * it is called. */
static inline __attribute__((always_inline)) int32_t repair_until(nr_forest *forest, bool largest,
                                                                  bool nodes_fail,
                                                                  const forest_pair *chunk,
                                                                  int32_t count, int32_t wanted)
{
    forest_state state = forest->now;
    int32_t done = 0;
    for (; done < count && state.score < wanted; done++) {
        if (!nodes_fail)
            forest_join(&state, largest, chunk[done]);
        for (uint32_t link = chunk[done].a; nodes_fail && link < chunk[done].b; link++)
            forest_repair_link(&state, largest, &forest->links[link]);
    }
    forest->now.score = state.score;
    return done;
}

static int32_t repair_chunk(nr_forest *forest, const forest_pair *chunk, int32_t count,
                            double score)
{
    int32_t wanted = (int32_t)NR_MAX(NR_MIN(score, INT32_MAX), INT32_MIN);
    if (forest->nodes_fail) {
        for (int32_t i = 0; i < count; i++)
            __builtin_prefetch(&forest->links[chunk[i].a]);
        return forest->largest ? repair_until(forest, true, true, chunk, count, wanted)
                               : repair_until(forest, false, true, chunk, count, wanted);
    }
    for (int32_t i = 0; forest->model->nodes > FOREST_NEAR_NODES && i < count; i++) {
        __builtin_prefetch(&forest->now.parents[chunk[i].a]);
        __builtin_prefetch(&forest->now.parents[chunk[i].b]);
    }
    return forest->largest ? repair_until(forest, true, false, chunk, count, wanted)
                           : repair_until(forest, false, false, chunk, count, wanted);
}

void nr_forest_anchors(nr_forest *forest, const int32_t *order, nr_random *random, int32_t *anchors)
{
    int32_t left = forest->model->slots;
    memcpy(forest->now.parents, forest->first.parents, forest->state_bytes);
    forest->now.score = forest->first.score;
    const nr_level_goal *goal = nr_meet_goals(forest->goals, forest->now.score, left + 1, anchors);
    while (left > 0 && goal->level >= 0) {
        forest_pair chunk[FOREST_CHUNK];
        int32_t count = NR_MIN(left, FOREST_CHUNK);
        if (!order)
            pick_repairs(forest, random, left, count, chunk);
        for (int32_t i = 0; order && i < count; i++)
            chunk[i] = forest->repairs[order[left - 1 - i]];
        for (int32_t done = 0; done < count && goal->level >= 0;) {
            done += repair_chunk(forest, chunk + done, count - done, goal->score);
            goal = nr_meet_goals(goal, forest->now.score, left + 1 - done, anchors);
        }
        left -= count;
    }
    nr_miss_goals(goal, anchors);
    if (!order)
        undo_shuffle(forest, forest->model->slots - left);
}
