/* A stable radix sort by 64-bit keys, in linear time. For any other order, see nr_heap_sort. */
#ifndef NR_CORE_SORT_H
#define NR_CORE_SORT_H

#include "core/context.h"

#include <string.h>

typedef struct nr_keyed {
    uint64_t key;
    int32_t index;
} nr_keyed;

netrel_status nr_sort_keyed(netrel_context *context, nr_pool *pool, nr_keyed *items, int32_t count);

/* The value that so many others exceed, or equal. It reorders the values, of which none is NaN. */
double nr_kth_largest(double *values, int32_t count, int32_t k);

/* The key of two nodes in either order. */
static inline uint64_t nr_ends_key(int32_t a, int32_t b)
{
    return (uint64_t)NR_MIN(a, b) << 32 | (uint64_t)NR_MAX(a, b);
}

/* Numbers that are not negative have the order of their bits. */
static inline uint64_t nr_ascending_key(double value)
{
    uint64_t bits = 0;
    memcpy(&bits, &value, sizeof bits);
    return bits & UINT64_MAX >> 1;
}

#endif
