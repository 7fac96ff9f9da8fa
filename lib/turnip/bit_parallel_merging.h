/* Closure and merging in machine words, for clusters in a network of a few two-way links that can
 * all fail. It gives what nr_merging does, without unpredictable branches. */
#ifndef NR_TURNIP_BIT_PARALLEL_MERGING_H
#define NR_TURNIP_BIT_PARALLEL_MERGING_H

#include "turnip/merging.h"

enum { NR_BIT_MERGING_NODES = 32, NR_BIT_MERGING_LINKS = 64 };

typedef struct nr_bit_merging {
    uint8_t root[NR_BIT_MERGING_NODES];
    uint8_t terminals[NR_BIT_MERGING_NODES]; /* by root: 0 or 1 */
    uint64_t
        boundary[NR_BIT_MERGING_NODES]; /* by root: the slots with just one end in the cluster */
} nr_bit_merging;

/* Whether it serves the model of a merging; if so, the state at time 0. */
bool nr_bit_merging_init(const nr_merging *merging, nr_bit_merging *start);

/* As a reset, nr_merging_add and nr_merging_close_rest, but of the merging's state it sets only
 * `ended` and the score. */
int32_t nr_bit_merging_run(const nr_bit_merging *start, nr_merging *merging, int32_t *slots,
                           double *times, int32_t count);

#endif
