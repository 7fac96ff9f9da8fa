/* The states of one step: distinct, weighted, and numbered as they came. A sweep spends most of its
 * time here, so this hash table is specialized by the size of a state, and prefetches in
 * batches. */
#ifndef NR_FRONTIER_STATE_TABLE_H
#define NR_FRONTIER_STATE_TABLE_H

#include "core/context.h"
#include "order/state_layout.h"

#include <string.h>

/* Start from {.words = n}. Once a table is filled, its owner may reweight, reorder and drop states
 * at will: the index is used only for adding. It is no nr_index_table, since it looks up in batches
 * and prefetches, without which a large sweep takes a third longer. */
typedef struct nr_state_table {
    int32_t words;
    bool is_list; /* it has no index, and its states may repeat */
    size_t count, capacity;
    uint64_t *states; /* `words` each */
    double *weights;
    uint32_t *index; /* open addressing: a state's number plus 1, or 0 */
    size_t buckets;
} nr_state_table;

/* The memory of a table with this capacity. */
double nr_states_bytes(int32_t words, double capacity);

/* Empties a table and makes room for `capacity` states, if the whole pool then stays within the
 * memory limit. */
netrel_status nr_states_reserve(netrel_context *context, nr_pool *pool, nr_state_table *table,
                                size_t capacity);

/* Makes room to add so many states to those that the table has, under the same condition. */
netrel_status nr_states_extend(netrel_context *context, nr_pool *pool, nr_state_table *table,
                               size_t more);

/* Readies the index for that, after nr_states_extend. Any thread may call it. */
void nr_states_index(nr_state_table *table, size_t more);

void nr_states_drop(nr_pool *pool, nr_state_table *table);

/* Empties a table, to take up to `most` states, within its capacity. Any thread may call it. */
void nr_states_clear(nr_state_table *table, size_t most);

static inline uint64_t *nr_states_at(const nr_state_table *table, size_t number)
{
    return table->states + number * (size_t)table->words;
}

NR_SPECIALIZED uint32_t nr_state_hash(const uint64_t *state, int32_t words)
{
    uint64_t hash = 0;
    for (int32_t w = 0; w < words; w++) {
        hash = (hash ^ state[w]) * UINT64_C(0x9e3779b97f4a7c15);
        hash ^= hash >> 32;
    }
    return (uint32_t)(hash * UINT64_C(0xbf58476d1ce4e5b9) >> 32);
}

NR_SPECIALIZED void nr_state_copy(uint64_t *to, const uint64_t *from, int32_t words)
{
    for (int32_t w = 0; w < words; w++)
        to[w] = from[w];
}

NR_SPECIALIZED bool nr_state_equal(const uint64_t *a, const uint64_t *b, int32_t words)
{
    uint64_t difference = 0;
    for (int32_t w = 0; w < words; w++)
        difference |= a[w] ^ b[w];
    return difference == 0;
}

/* Adds weight to a state, new or not, and gives its number. There must be room. */
uint32_t nr_states_add(nr_state_table *table, const uint64_t *state, double weight);

/* The same for a list's states from `first` up to `end`. `numbers` is NULL, or gets an entry at
 * each of their places. */
void nr_states_absorb(nr_state_table *table, const nr_state_table *list, size_t first, size_t end,
                      uint32_t *numbers);

/* Calls a specialized function with the number of words as its last argument. */
#define NR_BY_WORDS(words, function, ...)                                                          \
    ((words) == 1   ? function(__VA_ARGS__, 1)                                                     \
     : (words) == 2 ? function(__VA_ARGS__, 2)                                                     \
                    : function(__VA_ARGS__, NR_MAX(words, 3)))

#endif
