/* Breaks ties between keys without bias. A key is an endless string of random digits, of which a
 * row holds the first. Where several keys equal the deciding one, all others become the lowest or
 * the highest value, the tied ones get their next digits, and the circuit runs again. A tied sample
 * waits in its own lane of a second set of rows, so that one run serves several. */
#ifndef NR_MONTECARLO_PERMUTATION_TIES_H
#define NR_MONTECARLO_PERMUTATION_TIES_H

#include "montecarlo/kernels/kernels.h"

typedef struct nr_tie {
    nr_random digits; /* the sample's own stream */
    int32_t output;   /* the row of its level */
    int32_t *anchor;
} nr_tie;

typedef struct nr_ties {
    nr_row waiting; /* set in the lanes that hold a tie */
    nr_tie lanes[NR_KEY_LANES];
    uint64_t seed;
    int32_t slots, digit_bits;
    const nr_circuit *circuit;
    const nr_kernels *kernels;
    nr_row *rows;
    int32_t *listed;
} nr_ties;

netrel_status nr_ties_init(const nr_budget *budget, nr_pool *pool, const nr_model *model,
                           const nr_circuit *circuit, int32_t key_bits, nr_ties *ties);

/* Takes over the `tied` lanes of a batch, whose deciding keys are in row `output`. Lane i is sample
 * `first + i`; `anchors[i]` is right after the next nr_ties_break. */
void nr_ties_add(nr_ties *ties, const nr_row *rows, int32_t output, const nr_row *tied,
                 uint64_t first, int32_t *anchors);

void nr_ties_break(nr_ties *ties);

#endif
