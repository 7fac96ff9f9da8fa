#include "exact/level.h"

/* Numbers and buckets are 32 bits wide. */
static const size_t most_level_states = (size_t)1 << 31;

static size_t buckets_for(size_t states)
{
    return states + states / 2 + 4;
}

double nr_level_bytes(int32_t words, double capacity)
{
    return capacity * (8.0 * words + sizeof(double) + 1.5 * sizeof(uint32_t));
}

/* One block holds the states, the weights and the index. */
static netrel_status allocate_level(netrel_context *context, nr_pool *pool, nr_level *level,
                                    size_t capacity)
{
    double bytes = (double)pool->bytes + nr_level_bytes(level->words, (double)capacity);
    NR_TRY(nr_check_memory(context, "the exact method's table of states", bytes));
    if (capacity > most_level_states)
        return nr_fail(context, NETREL_ERROR_LIMIT, "a level of the sweep passes 2^31 states");
    size_t words = capacity * (size_t)level->words;
    uint64_t *block = NR_RAW(pool, uint64_t, words + capacity + buckets_for(capacity) / 2 + 1);
    NR_TRY(nr_pool_check(context, pool));
    level->capacity = capacity;
    level->states = block;
    level->weights = (double *)(block + words);
    level->index = (uint32_t *)(block + words + capacity);
    return NETREL_OK;
}

netrel_status nr_level_reserve(netrel_context *context, nr_pool *pool, nr_level *level,
                               size_t capacity)
{
    level->count = 0;
    if (level->states && capacity <= level->capacity)
        return NETREL_OK;
    nr_drop(pool, level->states);
    *level = (nr_level){.words = level->words};
    return allocate_level(context, pool, level, capacity);
}

netrel_status nr_level_grow(netrel_context *context, nr_pool *pool, nr_level *level)
{
    if (level->count < level->capacity)
        return NETREL_OK;
    nr_level old = *level;
    NR_TRY(allocate_level(context, pool, level, 2 * old.capacity + 64));
    nr_level_clear(level, level->capacity);
    for (size_t number = 0; number < old.count; number++)
        nr_level_add(level, nr_level_state(&old, number), old.weights[number]);
    nr_drop(pool, old.states);
    return NETREL_OK;
}

void nr_level_clear(nr_level *level, size_t most)
{
    level->count = 0;
    level->buckets = buckets_for(most);
    memset(level->index, 0, level->buckets * sizeof *level->index);
}

uint32_t nr_level_add(nr_level *level, const uint64_t *state, double weight)
{
    size_t bucket = nr_level_bucket(level, state, level->words);
    return nr_level_add_at(level, bucket, state, weight, level->words);
}
