#include "core/random.h"

#include <float.h>

nr_random nr_random_stream(uint64_t seed, const char *purpose, uint64_t index)
{
    const uint64_t golden = UINT64_C(0x9e3779b97f4a7c15);
    uint64_t family = nr_mix(seed + golden);
    for (; *purpose; purpose++)
        family = family * UINT64_C(0x100000001b3) + (unsigned char)*purpose;
    uint64_t member = nr_mix(index + golden);
    nr_random random;
    for (int i = 0; i < 4; i++) {
        family = nr_mix(family + golden);
        member = nr_mix(member + family);
        random.state[i] = member;
    }
    return random;
}

void nr_random_shuffle(nr_random *random, int32_t *items, int32_t count)
{
    for (int32_t i = count - 1; i > 0; i--) {
        uint32_t other = nr_random_below(random, (uint32_t)i + 1);
        int32_t item = items[i];
        items[i] = items[other];
        items[other] = item;
    }
}

int32_t nr_random_by_sums(nr_random *random, const double *sums, int32_t count)
{
    double drawn = nr_random_unit(random) * sums[count - 1];
    int32_t first = 0;
    for (drawn = drawn > 0 ? drawn : DBL_TRUE_MIN; count > 1; count -= count / 2)
        first += sums[first + count / 2 - 1] < drawn ? count / 2 : 0;
    return first;
}
