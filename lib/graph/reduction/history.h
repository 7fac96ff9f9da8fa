/* The history of a reduction, by which a gradient of what is left becomes that of the network. */
#ifndef NR_GRAPH_REDUCTION_HISTORY_H
#define NR_GRAPH_REDUCTION_HISTORY_H

#include "stats/estimate.h"

/* A component, or several that were reduced to one. The first parts are the model's slots. One that
 * holds no component has the number -1, as all have where no history is kept. */
typedef struct nr_reduced_part {
    nr_chance chance;
    int32_t number;
} nr_reduced_part;

static const nr_reduced_part nr_perfect_part = {{1, 0}, -1}, nr_useless_part = {{0, 1}, -1};

/* Zeroed but for its first two members, it is empty; a failed addition shows in the pool. */
typedef struct nr_reduction_history {
    nr_pool *pool;
    int32_t slots;
    struct nr_part_merge *merges;
    size_t count, capacity;
} nr_reduction_history;

/* In these, the history may be NULL. */
nr_reduced_part nr_parts_in_series(nr_reduction_history *history, nr_reduced_part a,
                                   nr_reduced_part b);
nr_reduced_part nr_parts_in_parallel(nr_reduction_history *history, nr_reduced_part a,
                                     nr_reduced_part b);

/* A terminal between two terminals needs `either` of its links. Given that, it joins its neighbours
 * just when both work, which is the part that this gives. */
nr_reduced_part nr_parts_at_terminal(nr_reduction_history *history, nr_reduced_part a,
                                     nr_reduced_part b, nr_reduced_part *either);

static inline int32_t nr_count_parts(const nr_reduction_history *history)
{
    return history->slots + 2 * (int32_t)history->count;
}

/* Completes rates by part that hold those of the slots: how fast the q of each part changes. */
void nr_history_add_rates(const nr_reduction_history *history, double *rates);

/* Completes a gradient by part that holds the parts which were left. For all others it must hold
 * what it does for a part that does not matter. */
void nr_history_expand(const nr_reduction_history *history, nr_gradient *parts);

#endif
