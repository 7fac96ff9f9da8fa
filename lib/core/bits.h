/* Counting and finding the bits of a word. */
#ifndef NR_CORE_BITS_H
#define NR_CORE_BITS_H

#include <stdint.h>

static inline int32_t nr_count_bits(uint64_t x)
{
    x -= x >> 1 & UINT64_C(0x5555555555555555);
    x = (x & UINT64_C(0x3333333333333333)) + (x >> 2 & UINT64_C(0x3333333333333333));
    return (int32_t)(((x + (x >> 4)) & UINT64_C(0x0f0f0f0f0f0f0f0f)) *
                         UINT64_C(0x0101010101010101) >>
                     56);
}

/* `x` is not 0. */
static inline int32_t nr_lowest_bit(uint64_t x)
{
#if defined(__GNUC__)
    return __builtin_ctzll(x);
#else
    return nr_count_bits((x - 1) & ~x);
#endif
}

#endif
