#include "montecarlo/permutation/sampler.h"

#include "montecarlo/permutation/anchor_finder.h"
#include "montecarlo/permutation/kernel_choice.h"
#include "montecarlo/permutation/vector_anchors.h"

enum { BATCH_CYCLES = 1000000 };

/* A thread's own kernel: one of the two is set. */
typedef struct sampler_worker {
    nr_lanes *lanes;
    nr_anchor_finder *finder;
} sampler_worker;

struct nr_sampler {
    const nr_model *model;
    uint64_t seed;
    nr_kernel_choice choice;
    sampler_worker *per_worker;
};

netrel_status nr_sampler_new(const nr_budget *budget, nr_pool *pool, const nr_model *model,
                             int32_t workers, nr_sampler_options options, nr_sampler **sampler)
{
    nr_sampler *made = NR_NEW(pool, nr_sampler, 1);
    sampler_worker *per_worker = NR_NEW(pool, sampler_worker, workers);
    NR_TRY(nr_pool_check(budget->context, pool));
    *made = (nr_sampler){.model = model, .seed = budget->seed, .per_worker = per_worker};
    const nr_kernel_choice *choice = &made->choice;
    NR_TRY(nr_choose_kernel(budget, pool, model, options.kernel, &made->choice));
    for (sampler_worker *own = per_worker; own < per_worker + workers; own++)
        NR_TRY(choice->circuit ? nr_lanes_new(budget, pool, model, choice->circuit, choice->fixed,
                                              options.key_bits ? options.key_bits : 16, &own->lanes)
                               : nr_anchor_finder_new(budget->context, pool, model, &own->finder));
    *sampler = made;
    return NETREL_OK;
}

nr_kernel nr_sampler_kernel(const nr_sampler *sampler)
{
    return sampler->choice.kernel;
}

const nr_kernel_choice *nr_sampler_choice(const nr_sampler *sampler)
{
    return &sampler->choice;
}

uint64_t nr_sampler_grain(const nr_sampler *sampler)
{
    uint64_t cycles = (uint64_t)sampler->choice.cycles;
    if (sampler->choice.circuit)
        return NR_KEY_LANES * (1 + BATCH_CYCLES / cycles);
    return 1 + (uint64_t)NR_KEY_LANES * BATCH_CYCLES / cycles;
}

/* Draws as many of the samples from `first` up to `end` as come at once. */
static inline nr_drawn draw_run(nr_sampler *sampler, int32_t worker, uint64_t first, uint64_t end,
                                int32_t *room)
{
    const sampler_worker *own = &sampler->per_worker[worker];
    if (own->lanes)
        return nr_lanes_draw(own->lanes, first, end);
    nr_random random = nr_random_stream(sampler->seed, "walk", first);
    nr_draw_anchors(own->finder, &random, room);
    return (nr_drawn){room, 1, 1};
}

void nr_sampler_count(nr_sampler *sampler, int32_t worker, uint64_t first, uint64_t count,
                      uint64_t *counts)
{
    int32_t room[NR_MAX_LEVELS];
    size_t levels = (size_t)sampler->model->levels, width = (size_t)sampler->model->slots + 2;
    for (uint64_t end = first + count; first < end;) {
        nr_drawn run = draw_run(sampler, worker, first, end, room);
        for (size_t level = 0; level < levels; level++) {
            const int32_t *anchors = run.anchors + level * run.stride;
            uint64_t *bins = counts + level * width;
#pragma GCC unroll 4
            for (size_t i = 0; i < run.count; i++)
                bins[anchors[i]]++;
        }
        first += run.count;
    }
}

void nr_sampler_anchors(nr_sampler *sampler, int32_t worker, uint64_t first, uint64_t count,
                        int32_t *anchors)
{
    int32_t room[NR_MAX_LEVELS];
    size_t levels = (size_t)sampler->model->levels;
    for (uint64_t end = first + count; first < end;) {
        nr_drawn run = draw_run(sampler, worker, first, end, room);
        for (size_t i = 0; i < run.count; i++)
            for (size_t level = 0; level < levels; level++)
                *anchors++ = run.anchors[level * run.stride + i];
        first += run.count;
    }
}
