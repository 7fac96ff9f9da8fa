/* Bit-sliced crude sampling: a circuit tests 512 random states at once. */
#ifndef NR_MONTECARLO_CRUDE_BIT_SLICED_H
#define NR_MONTECARLO_CRUDE_BIT_SLICED_H

#include "montecarlo/kernels/circuit.h"

typedef struct nr_sliced nr_sliced;

/* For the first level of a model. Gives NULL where no circuit serves it well. */
netrel_status nr_sliced_new(const nr_budget *budget, nr_pool *pool, const nr_model *model,
                            int32_t workers, nr_sliced **sliced);

uint64_t nr_sliced_grain(const nr_sliced *sliced);

/* How many states are DOWN. `first` is a multiple of the grain, and `count` at most the grain. */
uint64_t nr_sliced_failures(nr_sliced *sliced, int32_t worker, uint64_t first, uint64_t count);

/* The lanes that are DOWN, given by slot those in which it is down. Valid until the next call. */
const nr_row *nr_sliced_test(nr_sliced *sliced, int32_t worker, const nr_row *down);

#endif
