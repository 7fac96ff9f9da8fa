/* Chooses the kernel of a sampler by predicted cost. The choice depends on the model alone: not on
 * the seed, the processor or the clock. */
#ifndef NR_MONTECARLO_PERMUTATION_KERNEL_CHOICE_H
#define NR_MONTECARLO_PERMUTATION_KERNEL_CHOICE_H

#include "montecarlo/kernels/circuit.h"
#include "montecarlo/permutation/sampler.h"

typedef struct nr_kernel_choice {
    nr_kernel kernel;
    nr_circuit *circuit; /* for the kernels with lanes, else NULL */
    int32_t *fixed;      /* for those too, by level: the anchor of every permutation, or -1 */
    int64_t cycles;      /* predicted for 32 samples */
} nr_kernel_choice;

netrel_status nr_choose_kernel(const nr_budget *budget, nr_pool *pool, const nr_model *model,
                               nr_kernel wanted, nr_kernel_choice *choice);

#endif
