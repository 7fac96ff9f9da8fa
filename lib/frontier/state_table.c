#include "frontier/state_table.h"

enum { LEAST_SPARE_STATES = 48, ABSORBED_AT_ONCE = 64, CACHED_BUCKETS = 1 << 16 };

/* Numbers and buckets are 32 bits wide. */
static const size_t most_table_states = (size_t)1 << 30;

static size_t buckets_for(size_t states)
{
    return 2 * states + 2;
}

double nr_states_bytes(int32_t words, double capacity)
{
    return capacity * (8.0 * words + sizeof(double) + 2 * sizeof(uint32_t));
}

/* One class holds the states, the weights and the index. */
static netrel_status allocate_states(netrel_context *context, nr_pool *pool, nr_state_table *table,
                                     size_t capacity)
{
    double index_saved = table->is_list ? (double)capacity * 2 * sizeof(uint32_t) : 0;
    double bytes = nr_states_bytes(table->words, (double)capacity) - index_saved;
    NR_TRY(nr_check_memory(context, "the exact method's table of states",
                           (double)pool->bytes + bytes));
    if (capacity > most_table_states)
        return nr_fail(context, NETREL_ERROR_LIMIT, "a step of the sweep passes 2^30 states");
    size_t words = capacity * (size_t)table->words;
    size_t index_words = table->is_list ? 0 : buckets_for(capacity) / 2;
    uint64_t *memory = NR_RAW(pool, uint64_t, words + capacity + index_words);
    NR_TRY(nr_pool_check(context, pool));
    table->capacity = capacity;
    table->states = memory;
    table->weights = (double *)(memory + words);
    table->index = (uint32_t *)(memory + words + capacity);
    table->buckets = 0;
    return NETREL_OK;
}

void nr_states_drop(nr_pool *pool, nr_state_table *table)
{
    nr_drop(pool, table->states);
    *table = (nr_state_table){.words = table->words, .is_list = table->is_list};
}

netrel_status nr_states_reserve(netrel_context *context, nr_pool *pool, nr_state_table *table,
                                size_t capacity)
{
    table->count = 0;
    if (table->states && capacity <= table->capacity)
        return NETREL_OK;
    nr_states_drop(pool, table);
    return allocate_states(context, pool, table, capacity);
}

netrel_status nr_states_extend(netrel_context *context, nr_pool *pool, nr_state_table *table,
                               size_t more)
{
    size_t needed = table->count + more, capacity = needed + needed / 4 + LEAST_SPARE_STATES;
    if (table->states && needed <= table->capacity)
        return NETREL_OK;
    if (!table->states || table->count == 0)
        return nr_states_reserve(context, pool, table, capacity);
    nr_state_table old = *table;
    NR_TRY(allocate_states(context, pool, table, capacity));
    memcpy(table->states, old.states, old.count * (size_t)old.words * sizeof *old.states);
    memcpy(table->weights, old.weights, old.count * sizeof *old.weights);
    nr_drop(pool, old.states);
    return NETREL_OK;
}

void nr_states_clear(nr_state_table *table, size_t most)
{
    table->count = 0;
    table->buckets = buckets_for(most);
    memset(table->index, 0, table->buckets * sizeof *table->index);
}

NR_SPECIALIZED size_t bucket_of_state(const nr_state_table *table, const uint64_t *state,
                                      int32_t words)
{
    return (size_t)((uint64_t)nr_state_hash(state, words) * table->buckets >> 32);
}

static inline size_t next_state_bucket(const nr_state_table *table, size_t bucket)
{
    return bucket + 1 < table->buckets ? bucket + 1 : 0;
}

NR_SPECIALIZED uint32_t add_at_bucket(nr_state_table *table, size_t bucket, const uint64_t *state,
                                      double weight, int32_t words)
{
    for (; table->index[bucket]; bucket = next_state_bucket(table, bucket)) {
        uint32_t number = table->index[bucket] - 1;
        if (nr_state_equal(table->states + (size_t)number * (size_t)words, state, words)) {
            table->weights[number] += weight;
            return number;
        }
    }
    size_t number = table->count++;
    nr_state_copy(table->states + number * (size_t)words, state, words);
    table->weights[number] = weight;
    table->index[bucket] = (uint32_t)number + 1;
    return (uint32_t)number;
}

uint32_t nr_states_add(nr_state_table *table, const uint64_t *state, double weight)
{
    size_t bucket = bucket_of_state(table, state, table->words);
    return add_at_bucket(table, bucket, state, weight, table->words);
}

NR_SPECIALIZED void find_buckets(const nr_state_table *table, const uint64_t *states, size_t count,
                                 uint32_t *buckets, int32_t words)
{
    for (size_t i = 0; i < count; i++) {
        buckets[i] = (uint32_t)bucket_of_state(table, states + i * (size_t)words, words);
        __builtin_prefetch(table->index + buckets[i]);
    }
}

NR_SPECIALIZED void fetch_occupants(const nr_state_table *table, const uint32_t *buckets,
                                    size_t count, int32_t words)
{
    for (size_t i = 0; i < count; i++) {
        size_t entry = table->index[buckets[i]], number = entry - (entry > 0);
        __builtin_prefetch(table->states + number * (size_t)words);
        __builtin_prefetch(table->weights + number);
    }
}

/* Works in batches, so that the cache misses of many states overlap. */
NR_SPECIALIZED void absorb_in_batches(nr_state_table *target, const nr_state_table *list,
                                      size_t first, size_t end, uint32_t *numbers, int32_t words)
{
    nr_state_table table = *target; /* a copy that no store can alias */
    for (; first < end; first += ABSORBED_AT_ONCE) {
        const uint64_t *states = list->states + first * (size_t)words;
        const double *weights = list->weights + first;
        size_t count = NR_MIN(end - first, ABSORBED_AT_ONCE);
        uint32_t buckets[ABSORBED_AT_ONCE], unwanted[ABSORBED_AT_ONCE];
        uint32_t *found = numbers ? numbers + first : unwanted;
        find_buckets(&table, states, count, buckets, words);
        if (table.buckets > CACHED_BUCKETS)
            fetch_occupants(&table, buckets, count, words);
        for (size_t i = 0; i < count; i++)
            found[i] =
                add_at_bucket(&table, buckets[i], states + i * (size_t)words, weights[i], words);
    }
    target->count = table.count;
}

void nr_states_absorb(nr_state_table *table, const nr_state_table *list, size_t first, size_t end,
                      uint32_t *numbers)
{
    NR_BY_WORDS(table->words, absorb_in_batches, table, list, first, end, numbers);
}

NR_SPECIALIZED void index_distinct_states(const nr_state_table *table, int32_t words)
{
    for (size_t first = 0; first < table->count; first += ABSORBED_AT_ONCE) {
        size_t count = NR_MIN(table->count - first, ABSORBED_AT_ONCE);
        uint32_t buckets[ABSORBED_AT_ONCE];
        find_buckets(table, table->states + first * (size_t)words, count, buckets, words);
        for (size_t i = 0; i < count; i++) {
            size_t bucket = buckets[i];
            while (table->index[bucket])
                bucket = next_state_bucket(table, bucket);
            table->index[bucket] = (uint32_t)(first + i) + 1;
        }
    }
}

void nr_states_index(nr_state_table *table, size_t more)
{
    size_t count = table->count, needed = count + more;
    if (count > 0 && 3 * needed < 2 * table->buckets)
        return;
    nr_states_clear(table, NR_MIN(2 * needed + LEAST_SPARE_STATES, table->capacity));
    table->count = count;
    NR_BY_WORDS(table->words, index_distinct_states, table);
}
