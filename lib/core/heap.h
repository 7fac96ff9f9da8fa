/* A binary heap in an array that the caller owns, and heapsort. Nothing here allocates. */
#ifndef NR_CORE_HEAP_H
#define NR_CORE_HEAP_H

#include "core/cpu.h"

#include <stdbool.h>
#include <string.h>

enum { NR_LARGEST_HEAP_ITEM = 64 }; /* in bytes */

/* An order on items of some size. No item is above the top of a heap, which is its first. */
typedef struct nr_heap_order {
    size_t size;
    bool (*is_above)(const void *a, const void *b);
} nr_heap_order;

/* Replaces the item at a place by `item`, which then sinks as far as it must. */
NR_SPECIALIZED void nr_heap_replace(nr_heap_order order, void *heap, size_t count, size_t at,
                                    const void *item)
{
    _Alignas(8) char sinking[NR_LARGEST_HEAP_ITEM];
    char *items = heap;
    memcpy(sinking, item, order.size);
    for (size_t child; (child = 2 * at + 1) < count; at = child) {
        const char *left = items + child * order.size;
        child += child + 1 < count && order.is_above(left + order.size, left);
        if (!order.is_above(items + child * order.size, sinking))
            break;
        memcpy(items + at * order.size, items + child * order.size, order.size);
    }
    memcpy(items + at * order.size, sinking, order.size);
}

/* The array has room for one more item. */
NR_SPECIALIZED void nr_heap_push(nr_heap_order order, void *heap, size_t *count, const void *item)
{
    char *items = heap;
    size_t at = (*count)++;
    for (; at > 0 && order.is_above(item, items + (at - 1) / 2 * order.size); at = (at - 1) / 2)
        memcpy(items + at * order.size, items + (at - 1) / 2 * order.size, order.size);
    memcpy(items + at * order.size, item, order.size);
}

/* Moves the top item to `top`, which may be the place that the heap gives up. */
NR_SPECIALIZED void nr_heap_pop(nr_heap_order order, void *heap, size_t *count, void *top)
{
    char first[NR_LARGEST_HEAP_ITEM];
    memcpy(first, heap, order.size);
    --*count;
    nr_heap_replace(order, heap, *count, 0, (char *)heap + *count * order.size);
    memcpy(top, first, order.size);
}

/* Makes a heap of any array, in linear time. */
NR_SPECIALIZED void nr_heap_build(nr_heap_order order, void *items, size_t count)
{
    for (size_t at = count / 2; at-- > 0;)
        nr_heap_replace(order, items, count, at, (char *)items + at * order.size);
}

/* Sorts in place, with the top item last. It is not stable; nr_sort_keyed is, and is the faster for
 * long arrays. The C library's qsort is not used, as it may bypass the caller's allocator. */
NR_SPECIALIZED void nr_heap_sort(nr_heap_order order, void *items, size_t count)
{
    nr_heap_build(order, items, count);
    while (count > 1)
        nr_heap_pop(order, items, &count, (char *)items + (count - 1) * order.size);
}

#endif
