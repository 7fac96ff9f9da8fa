/* Anchors of random permutations. Sample i depends only on the seed, i and the model.
 *
 * An anchor is the number of failures after which a level is first DOWN: 0 if it is DOWN with
 * everything working, slots + 1 if it never is. */
#ifndef NR_MONTECARLO_PERMUTATION_SAMPLER_H
#define NR_MONTECARLO_PERMUTATION_SAMPLER_H

#include "graph/model.h"

/* Raised whenever sample i of a seed and a model changes, which a new choice of kernel does too. */
enum { NR_SAMPLER_VERSION = 1 };

typedef struct nr_sampler nr_sampler;

typedef enum nr_kernel {
    NR_KERNEL_BEST,
    NR_KERNEL_SCALAR,      /* one permutation at a time, for every rule */
    NR_KERNEL_ELIMINATION, /* 32 at a time, eliminating every node that it can */
    NR_KERNEL_RELAXATION   /* 32 at a time, eliminating only nodes of low degree */
} nr_kernel;

/* Zeroed, it asks for the kernel that the model alone predicts to be fastest. */
typedef struct nr_sampler_options {
    nr_kernel kernel; /* the scalar kernel stands in where this cannot serve */
    int32_t key_bits; /* from 1 to 16; few make ties common */
} nr_sampler_options;

/* Serves every rule. Only tests and benchmarks set any options. */
netrel_status nr_sampler_new(const nr_budget *budget, nr_pool *pool, const nr_model *model,
                             int32_t workers, nr_sampler_options options, nr_sampler **sampler);

nr_kernel nr_sampler_kernel(const nr_sampler *sampler);

/* What it chose, for a sampler of the same model to share. See kernel_choice.h. */
const struct nr_kernel_choice *nr_sampler_choice(const nr_sampler *sampler);

/* The batch size for nr_job. The draws below take any range within one batch. */
uint64_t nr_sampler_grain(const nr_sampler *sampler);

/* Adds each sample to counts[level * (slots + 2) + anchor]. */
void nr_sampler_count(nr_sampler *sampler, int32_t worker, uint64_t first, uint64_t count,
                      uint64_t *counts);

/* The same samples one by one: anchors[(sample - first) * levels + level]. */
void nr_sampler_anchors(nr_sampler *sampler, int32_t worker, uint64_t first, uint64_t count,
                        int32_t *anchors);

#endif
