/* Exact numbers of sets of components, by size. */
#ifndef NR_RESULTS_SET_COUNTS_H
#define NR_RESULTS_SET_COUNTS_H

#include <stddef.h>
#include <stdint.h>

/* For each size from 0 to `most`, a whole number of `limbs` digits in base 2^32, lowest first. */
typedef struct nr_counts {
    int32_t most, limbs;
    uint32_t *digits;
} nr_counts;

static inline uint32_t *nr_coefficient(const nr_counts *counts, int32_t size)
{
    return counts->digits + (size_t)size * (size_t)counts->limbs;
}

#endif
