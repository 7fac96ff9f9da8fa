#include "frontier/state_table.h"

enum { LEAST_LEVEL_GROWTH = 48, ABSORBED_AT_ONCE = 64, CACHED_BUCKETS = 1 << 16 };

/* Numbers and buckets are 32 bits wide. */
static const size_t most_level_states = (size_t)1 << 30;

static size_t buckets_for(size_t states)
{
    return 2 * states + 2;
}

double nr_states_bytes(int32_t words, double capacity)
{
    return capacity * (8.0 * words + sizeof(double) + 2 * sizeof(uint32_t));
}

/* One block holds the states, the weights and the index. */
static netrel_status allocate_level(netrel_context *context, nr_pool *pool, nr_state_table *level,
                                    size_t capacity)
{
    double index_saved = level->is_list ? (double)capacity * 2 * sizeof(uint32_t) : 0;
    double bytes = nr_states_bytes(level->words, (double)capacity) - index_saved;
    NR_TRY(nr_check_memory(context, "the exact method's table of states",
                           (double)pool->bytes + bytes));
    if (capacity > most_level_states)
        return nr_fail(context, NETREL_ERROR_LIMIT, "a level of the sweep passes 2^30 states");
    size_t words = capacity * (size_t)level->words;
    size_t index_words = level->is_list ? 0 : buckets_for(capacity) / 2;
    uint64_t *block = NR_RAW(pool, uint64_t, words + capacity + index_words);
    NR_TRY(nr_pool_check(context, pool));
    level->capacity = capacity;
    level->states = block;
    level->weights = (double *)(block + words);
    level->index = (uint32_t *)(block + words + capacity);
    level->buckets = 0;
    return NETREL_OK;
}

void nr_states_drop(nr_pool *pool, nr_state_table *level)
{
    nr_drop(pool, level->states);
    *level = (nr_state_table){.words = level->words, .is_list = level->is_list};
}

netrel_status nr_states_reserve(netrel_context *context, nr_pool *pool, nr_state_table *level,
                                size_t capacity)
{
    level->count = 0;
    if (level->states && capacity <= level->capacity)
        return NETREL_OK;
    nr_states_drop(pool, level);
    return allocate_level(context, pool, level, capacity);
}

netrel_status nr_states_extend(netrel_context *context, nr_pool *pool, nr_state_table *level,
                               size_t more)
{
    size_t needed = level->count + more, capacity = needed + needed / 4 + LEAST_LEVEL_GROWTH;
    if (level->states && needed <= level->capacity)
        return NETREL_OK;
    if (!level->states || level->count == 0)
        return nr_states_reserve(context, pool, level, capacity);
    nr_state_table old = *level;
    NR_TRY(allocate_level(context, pool, level, capacity));
    memcpy(level->states, old.states, old.count * (size_t)old.words * sizeof *old.states);
    memcpy(level->weights, old.weights, old.count * sizeof *old.weights);
    nr_drop(pool, old.states);
    return NETREL_OK;
}

void nr_states_clear(nr_state_table *level, size_t most)
{
    level->count = 0;
    level->buckets = buckets_for(most);
    memset(level->index, 0, level->buckets * sizeof *level->index);
}

NR_SPECIALIZED size_t bucket_of_state(const nr_state_table *level, const uint64_t *state,
                                      int32_t words)
{
    return (size_t)((uint64_t)nr_state_hash(state, words) * level->buckets >> 32);
}

static inline size_t next_level_bucket(const nr_state_table *level, size_t bucket)
{
    return bucket + 1 < level->buckets ? bucket + 1 : 0;
}

NR_SPECIALIZED uint32_t add_at_bucket(nr_state_table *level, size_t bucket, const uint64_t *state,
                                      double weight, int32_t words)
{
    for (; level->index[bucket]; bucket = next_level_bucket(level, bucket)) {
        uint32_t number = level->index[bucket] - 1;
        if (nr_state_equal(level->states + (size_t)number * (size_t)words, state, words)) {
            level->weights[number] += weight;
            return number;
        }
    }
    size_t number = level->count++;
    nr_state_copy(level->states + number * (size_t)words, state, words);
    level->weights[number] = weight;
    level->index[bucket] = (uint32_t)number + 1;
    return (uint32_t)number;
}

uint32_t nr_states_add(nr_state_table *level, const uint64_t *state, double weight)
{
    size_t bucket = bucket_of_state(level, state, level->words);
    return add_at_bucket(level, bucket, state, weight, level->words);
}

NR_SPECIALIZED void find_buckets(const nr_state_table *level, const uint64_t *states, size_t count,
                                 uint32_t *buckets, int32_t words)
{
    for (size_t i = 0; i < count; i++) {
        buckets[i] = (uint32_t)bucket_of_state(level, states + i * (size_t)words, words);
        __builtin_prefetch(level->index + buckets[i]);
    }
}

NR_SPECIALIZED void fetch_occupants(const nr_state_table *level, const uint32_t *buckets,
                                    size_t count, int32_t words)
{
    for (size_t i = 0; i < count; i++) {
        size_t entry = level->index[buckets[i]], number = entry - (entry > 0);
        __builtin_prefetch(level->states + number * (size_t)words);
        __builtin_prefetch(level->weights + number);
    }
}

/* Works in batches, so that the cache misses of many states overlap. */
NR_SPECIALIZED void absorb_in_batches(nr_state_table *target, const nr_state_table *list,
                                      size_t first, size_t end, uint32_t *numbers, int32_t words)
{
    nr_state_table level = *target; /* a copy that no store can alias */
    for (; first < end; first += ABSORBED_AT_ONCE) {
        const uint64_t *states = list->states + first * (size_t)words;
        const double *weights = list->weights + first;
        size_t count = NR_MIN(end - first, ABSORBED_AT_ONCE);
        uint32_t buckets[ABSORBED_AT_ONCE], unwanted[ABSORBED_AT_ONCE];
        uint32_t *found = numbers ? numbers + first : unwanted;
        find_buckets(&level, states, count, buckets, words);
        if (level.buckets > CACHED_BUCKETS)
            fetch_occupants(&level, buckets, count, words);
        for (size_t i = 0; i < count; i++)
            found[i] =
                add_at_bucket(&level, buckets[i], states + i * (size_t)words, weights[i], words);
    }
    target->count = level.count;
}

void nr_states_absorb(nr_state_table *level, const nr_state_table *list, size_t first, size_t end,
                      uint32_t *numbers)
{
    NR_BY_WORDS(level->words, absorb_in_batches, level, list, first, end, numbers);
}

NR_SPECIALIZED void index_distinct_states(const nr_state_table *level, int32_t words)
{
    for (size_t first = 0; first < level->count; first += ABSORBED_AT_ONCE) {
        size_t count = NR_MIN(level->count - first, ABSORBED_AT_ONCE);
        uint32_t buckets[ABSORBED_AT_ONCE];
        find_buckets(level, level->states + first * (size_t)words, count, buckets, words);
        for (size_t i = 0; i < count; i++) {
            size_t bucket = buckets[i];
            while (level->index[bucket])
                bucket = next_level_bucket(level, bucket);
            level->index[bucket] = (uint32_t)(first + i) + 1;
        }
    }
}

void nr_states_index(nr_state_table *level, size_t more)
{
    size_t count = level->count, needed = count + more;
    if (count > 0 && 3 * needed < 2 * level->buckets)
        return;
    nr_states_clear(level, NR_MIN(2 * needed + LEAST_LEVEL_GROWTH, level->capacity));
    level->count = count;
    NR_BY_WORDS(level->words, index_distinct_states, level);
}
