/* Whole numbers of any size: `limbs` digits in base 2^32, lowest first. Arithmetic wraps around, so
 * a negative number is its two's complement. */
#ifndef NR_CORE_BIG_INTEGER_H
#define NR_CORE_BIG_INTEGER_H

#include "core/file.h"

/* The digits up to the highest that is not 0. */
int32_t nr_big_length(const uint32_t *a, int32_t limbs);

bool nr_big_is_negative(const uint32_t *a, int32_t limbs);

/* sum = a + b. The result may be one of the terms. */
static inline void nr_big_sum(uint32_t *sum, const uint32_t *a, const uint32_t *b, int32_t limbs)
{
    uint64_t carry = 0;
    for (int32_t i = 0; i < limbs; i++, carry >>= 32)
        sum[i] = (uint32_t)(carry += (uint64_t)a[i] + b[i]);
}

/* rest = a - b, likewise. Gives whether it borrowed, which is when b is the larger. */
static inline bool nr_big_difference(uint32_t *rest, const uint32_t *a, const uint32_t *b,
                                     int32_t limbs)
{
    uint64_t borrow = 0;
    for (int32_t i = 0; i < limbs; i++, borrow >>= 63)
        rest[i] = (uint32_t)(borrow = (uint64_t)a[i] - b[i] - borrow);
    return borrow;
}

/* The same two in place. */
void nr_big_add(uint32_t *a, const uint32_t *b, int32_t limbs);
void nr_big_subtract(uint32_t *a, const uint32_t *b, int32_t limbs);

void nr_big_negate(uint32_t *a, int32_t limbs);

/* a = a * factor + term. Gives the digit that did not fit. */
uint32_t nr_big_scale(uint32_t *a, int32_t limbs, uint32_t factor, uint32_t term);

/* Divides in place, and gives the remainder. */
uint32_t nr_big_divide(uint32_t *a, int32_t limbs, uint32_t divisor);

/* sum += a * b, where the result fits the digits of `sum`. */
void nr_big_add_product(uint32_t *sum, const uint32_t *a, int32_t a_limbs, const uint32_t *b,
                        int32_t b_limbs);

/* Infinite past the range of a double. */
double nr_big_value(const uint32_t *a, int32_t limbs);

/* a / b, where a double may hold neither. */
double nr_big_ratio(const uint32_t *a, const uint32_t *b, int32_t limbs);

/* Appends a number in decimal, and overwrites it. A failure shows in the buffer's pool. */
void nr_big_print(nr_buffer *buffer, uint32_t *a, int32_t limbs);

/* Reads decimal digits into a number that is 0. False if it is anything else, or too large. */
bool nr_big_parse(const char *text, size_t length, uint32_t *a, int32_t limbs);

#endif
