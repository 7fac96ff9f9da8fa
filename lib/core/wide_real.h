/* Reals that are not negative, with an exponent of any size: numbers of sets pass 2^1024 at about a
 * thousand components. */
#ifndef NR_CORE_WIDE_REAL_H
#define NR_CORE_WIDE_REAL_H

#include <math.h>
#include <stdint.h>

/* mantissa * 2^exponent. Zeroed, it is 0. */
typedef struct nr_wide {
    double mantissa;
    int32_t exponent;
} nr_wide;

static inline nr_wide nr_wide_make(double value, int32_t exponent)
{
    int more;
    double mantissa = frexp(value, &more);
    return (nr_wide){mantissa, exponent + more};
}

/* n choose x + 1, from n choose x. */
static inline nr_wide nr_wide_next_choose(nr_wide choose, int32_t n, int32_t x)
{
    return nr_wide_make(choose.mantissa * (n - x) / (x + 1), choose.exponent);
}

#endif
