#include "montecarlo/sampler.h"

#include "montecarlo/walker.h"

struct nr_sampler {
    const nr_model *model;
    uint64_t seed;
    nr_walker **walkers;
};

netrel_status nr_sampler_new(netrel_context *context, nr_pool *pool, const nr_model *model,
                             int32_t workers, nr_sampler **sampler)
{
    nr_sampler *made = NR_NEW(pool, nr_sampler, 1);
    nr_walker **walkers = NR_NEW(pool, nr_walker *, workers);
    NR_TRY(nr_pool_check(context, pool));
    *made = (nr_sampler){model, context->run.seed, walkers};
    for (int32_t worker = 0; worker < workers; worker++)
        NR_TRY(nr_walker_new(context, pool, model, &walkers[worker]));
    *sampler = made;
    return NETREL_OK;
}

uint64_t nr_sampler_grain(const nr_sampler *sampler)
{
    return 1 + 50000 / (uint64_t)(sampler->model->links + sampler->model->nodes);
}

void nr_sampler_count(nr_sampler *sampler, int32_t worker, uint64_t first, uint64_t count,
                      uint64_t *counts)
{
    int32_t anchors[NR_MAX_LEVELS];
    size_t row = (size_t)sampler->model->slots + 2;
    for (uint64_t i = 0; i < count; i++) {
        nr_sampler_anchors(sampler, worker, first + i, 1, anchors);
        for (size_t level = 0; level < (size_t)sampler->model->levels; level++)
            counts[level * row + (size_t)anchors[level]]++;
    }
}

void nr_sampler_anchors(nr_sampler *sampler, int32_t worker, uint64_t first, uint64_t count,
                        int32_t *anchors)
{
    for (uint64_t i = 0; i < count; i++) {
        nr_random random = nr_random_stream(sampler->seed, "walk", first + i);
        nr_walker_draw(sampler->walkers[worker], &random,
                       anchors + i * (uint64_t)sampler->model->levels);
    }
}
