/* Random streams. A stream is named by the seed, a purpose and an index, so a batch draws the same
 * numbers whichever thread or machine runs it. The generator is Blackman and Vigna's xoshiro256++.
 */
#ifndef NR_CORE_RANDOM_H
#define NR_CORE_RANDOM_H

#include <stdint.h>

typedef struct nr_random {
    uint64_t state[4];
} nr_random;

/* `purpose` is any word that keeps one method's streams apart from another's. */
nr_random nr_random_stream(uint64_t seed, const char *purpose, uint64_t index);

void nr_random_shuffle(nr_random *random, int32_t *items, int32_t count);

/* A bijection that spreads every bit over the word: the finalizer of SplitMix64. */
static inline uint64_t nr_mix(uint64_t z)
{
    z = (z ^ z >> 30) * UINT64_C(0xbf58476d1ce4e5b9);
    z = (z ^ z >> 27) * UINT64_C(0x94d049bb133111eb);
    return z ^ z >> 31;
}

static inline uint64_t nr_random_bits(nr_random *random)
{
    uint64_t *s = random->state;
    uint64_t sum = s[0] + s[3], result = (sum << 23 | sum >> 41) + s[0], shifted = s[1] << 17;
    s[2] ^= s[0];
    s[3] ^= s[1];
    s[1] ^= s[2];
    s[0] ^= s[3];
    s[2] ^= shifted;
    s[3] = s[3] << 45 | s[3] >> 19;
    return result;
}

/* Uniform strictly between 0 and 1. */
static inline double nr_random_unit(nr_random *random)
{
    return ((double)(nr_random_bits(random) >> 12) + 0.5) * 0x1p-52;
}

/* Exactly uniform on 0 to bound - 1, by Lemire's multiply and reject. */
static inline uint32_t nr_random_below(nr_random *random, uint32_t bound)
{
    uint64_t product = (nr_random_bits(random) >> 32) * bound;
    while ((uint32_t)product < bound && (uint32_t)product < (0 - bound) % bound)
        product = (nr_random_bits(random) >> 32) * bound;
    return (uint32_t)(product >> 32);
}

/* Draws an index by weight, from the running sums of `count` weights that are not all 0. */
int32_t nr_random_by_sums(nr_random *random, const double *sums, int32_t count);

#endif
