#include "core/sort.h"

#include <string.h>

static void sort_keyed_by_byte(const nr_keyed *from, nr_keyed *to, int32_t count, int shift)
{
    int32_t starts[257] = {0};
    for (int32_t i = 0; i < count; i++)
        starts[(from[i].key >> shift & 255) + 1]++;
    for (int byte = 0; byte < 256; byte++)
        starts[byte + 1] += starts[byte];
    for (int32_t i = 0; i < count; i++)
        to[starts[from[i].key >> shift & 255]++] = from[i];
}

netrel_status nr_sort_keyed(netrel_context *context, nr_pool *pool, nr_keyed *items, int32_t count)
{
    nr_keyed *spare = NR_RAW(pool, nr_keyed, count), *from = items, *to = spare;
    if (!spare)
        return nr_out_of_memory(context);
    uint64_t varying = 0;
    for (int32_t i = 0; i < count; i++)
        varying |= items[i].key ^ items[0].key;
    for (int shift = 0; shift < 64; shift += 8)
        if (varying >> shift & 255) {
            sort_keyed_by_byte(from, to, count, shift);
            to = from;
            from = from == items ? spare : items;
        }
    if (from != items)
        memcpy(items, from, (size_t)count * sizeof *items);
    nr_drop(pool, spare);
    return NETREL_OK;
}

/* Hoare's selection. */
double nr_kth_largest(double *values, int32_t count, int32_t k)
{
    for (int32_t low = 0, high = count - 1; low < high;) {
        double pivot = values[k];
        int32_t i = low, j = high;
        while (i <= j) {
            while (values[i] > pivot)
                i++;
            while (values[j] < pivot)
                j--;
            if (i <= j) {
                double value = values[i];
                values[i++] = values[j];
                values[j--] = value;
            }
        }
        low = j < k ? i : low;
        high = k < i ? j : high;
    }
    return values[k];
}
