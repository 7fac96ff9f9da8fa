/* Sampled states of the whole network, 256 at a time, in which a cut is then taken to have failed.
 *
 * A cut counts only in the states where every neighbour of its far side is served. Its far side is
 * then a whole connected piece of what is cut off, so no state counts twice for one vertex. */
#ifndef NR_CUTS_ESTIMATOR_BACKGROUND_H
#define NR_CUTS_ESTIMATOR_BACKGROUND_H

#include "cuts/estimator/cut_network.h"

enum { NR_STATE_WORDS = 4, NR_BACKGROUND_STATES = 64 * NR_STATE_WORDS };

/* A set of the states of one batch, a bit each. */
typedef struct nr_state_set {
    uint64_t words[NR_STATE_WORDS];
} nr_state_set;

#define NR_STATE_SET_OPERATION(name, expression)                                                   \
    static inline nr_state_set name(nr_state_set a, nr_state_set b)                                \
    {                                                                                              \
        for (int w = 0; w < NR_STATE_WORDS; w++)                                                   \
            a.words[w] = (expression);                                                             \
        return a;                                                                                  \
    }
NR_STATE_SET_OPERATION(nr_in_both, a.words[w] & b.words[w])
NR_STATE_SET_OPERATION(nr_in_either, a.words[w] | b.words[w])
NR_STATE_SET_OPERATION(nr_without, a.words[w] & ~b.words[w])

static inline bool nr_has_state(nr_state_set set)
{
    return ((set.words[0] | set.words[1]) | (set.words[2] | set.words[3])) != 0;
}

static inline nr_state_set nr_all_states(void)
{
    return (nr_state_set){{UINT64_MAX, UINT64_MAX, UINT64_MAX, UINT64_MAX}};
}

int32_t nr_count_states(nr_state_set set);

typedef struct nr_background_vertex {
    nr_state_set served;
    nr_state_set served_early; /* through vertices that are no later in breadth-first order */
} nr_background_vertex;

/* One batch. */
typedef struct nr_background {
    nr_state_set *works; /* by slot, with an entry -1 for what never fails */
    nr_background_vertex *vertices;
} nr_background;

/* Room for searches that follow all the states of a batch at once. Each thread needs its own. */
typedef struct nr_flood {
    const nr_cut_network *network;
    nr_state_set *reached; /* by vertex */
    uint8_t *marks;
    int32_t *queue, *touched; /* the first is a ring */
    int32_t first, waiting, touched_count;
} nr_flood;

/* A failure shows in the pool. */
nr_background nr_background_make(nr_pool *pool, const nr_cut_network *network, int32_t slots);
nr_flood nr_flood_make(nr_pool *pool, const nr_cut_network *network);

/* Fills a batch with the states that its seed and index name. */
void nr_background_draw(nr_background *batch, nr_flood *flood, const nr_model *model, uint64_t seed,
                        uint64_t index);

/* A far side with the vertices around it. */
typedef struct nr_surrounded {
    const nr_bfs *members;
    int32_t first_place; /* of its members, in breadth-first order */
    int32_t *neighbours; /* the earliest in that order first */
    int32_t count;
    nr_arc *cut; /* each link with the member that it leads to */
    int32_t cut_size;
} nr_surrounded;

/* A failure shows in the pool. */
nr_surrounded nr_surrounded_make(nr_pool *pool, const nr_cut_network *network);

void nr_surround(nr_flood *flood, const nr_bfs *members, nr_surrounded *side);

/* Those of some states in which every neighbour is served without the far side. */
nr_state_set nr_neighbours_served(nr_flood *flood, const nr_background *batch,
                                  const nr_surrounded *side, nr_state_set states);

/* Fills `reached` with those of some states in which a member reaches each of the others. */
void nr_flood_far_side(nr_flood *flood, const nr_background *batch, const nr_bfs *members,
                       int32_t start, nr_state_set states);

#endif
