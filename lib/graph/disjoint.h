/* A disjoint-set forest in one array: an entry is the parent, or minus the set's size at a root. */
#ifndef NR_GRAPH_DISJOINT_H
#define NR_GRAPH_DISJOINT_H

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

static inline void nr_disjoint_reset(int32_t *sets, int32_t count)
{
    memset(sets, 0xFF, (size_t)count * sizeof *sets);
}

static inline int32_t nr_disjoint_root(int32_t *sets, int32_t item)
{
    while (sets[item] >= 0) {
        int32_t parent = sets[item];
        if (sets[parent] < 0)
            return parent;
        item = sets[item] = sets[parent];
    }
    return item;
}

/* Merges the sets of two different roots, and gives the root that stays. */
static inline int32_t nr_disjoint_merge(int32_t *sets, int32_t a, int32_t b)
{
    int32_t large = sets[a] <= sets[b] ? a : b, small = a ^ b ^ large;
    sets[large] += sets[small];
    sets[small] = large;
    return large;
}

/* Puts two items in one set; false if they were already. */
static inline bool nr_disjoint_join(int32_t *sets, int32_t a, int32_t b)
{
    a = nr_disjoint_root(sets, a);
    b = nr_disjoint_root(sets, b);
    if (a != b)
        nr_disjoint_merge(sets, a, b);
    return a != b;
}

#endif
