/* Samples the rows of a survival signature. A sample is one order of failures within each type, and
 * gives an anchor in every row. So the sampled table never rises as failures grow, like the true
 * one. Sample i depends only on the seed, i and the types, and not on the kernel. */
#ifndef NR_MONTECARLO_PERMUTATION_SIGNATURE_H
#define NR_MONTECARLO_PERMUTATION_SIGNATURE_H

#include "montecarlo/permutation/kernel_choice.h"
#include "results/spectrum.h"

typedef struct nr_signature_sampler nr_signature_sampler;

/* For two types or more. It uses the circuit of the choice, if that has one. */
netrel_status nr_signature_sampler_new(const nr_budget *budget, nr_pool *pool,
                                       const nr_model *model, const nr_kernel_choice *choice,
                                       int32_t workers, const nr_types *types,
                                       nr_signature_sampler **sampler);

/* The batch size for nr_job. */
uint64_t nr_signature_grain(const nr_signature_sampler *sampler);

/* Adds each sample's anchors to `counts`, which is laid out as the counts of the rows are. */
void nr_signature_draw(nr_signature_sampler *sampler, int32_t worker, uint64_t first,
                       uint64_t count, uint64_t *counts);

#endif
