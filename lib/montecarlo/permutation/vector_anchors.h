/* Permutations 32 at a time: each slot gets a random key in each lane, a circuit finds the key
 * with which a level comes UP, and the anchor is the rank of that key. */
#ifndef NR_MONTECARLO_PERMUTATION_VECTOR_ANCHORS_H
#define NR_MONTECARLO_PERMUTATION_VECTOR_ANCHORS_H

#include "montecarlo/kernels/kernels.h"

/* Some samples: the anchor of sample i at a level is anchors[level * stride + i]. */
typedef struct nr_drawn {
    const int32_t *anchors;
    size_t count, stride;
} nr_drawn;

/* Each thread needs its own. */
typedef struct nr_lanes nr_lanes;

/* `fixed` has, by level, the anchor that every permutation gives, or -1. Keys have 16 bits, unless
 * a test asks for fewer to make ties common. */
netrel_status nr_lanes_new(const nr_budget *budget, nr_pool *pool, const nr_model *model,
                           const nr_circuit *circuit, const int32_t *fixed, int32_t key_bits,
                           nr_lanes **lanes);

/* Draws as many of the samples from `first` up to `end` as come at once. The result is valid until
 * the next call; consecutive ranges are the cheapest. */
nr_drawn nr_lanes_draw(nr_lanes *lanes, uint64_t first, uint64_t end);

/* Predicts the cycles of a batch, with a trial on fixed keys if the circuit has a core. Gives up
 * with some higher figure once they pass `most`. */
netrel_status nr_lanes_cost(netrel_context *context, const nr_model *model,
                            const nr_circuit *circuit, int64_t most, int64_t *cycles);

#endif
