/* A hash table from keys to indices, by linear probing. The keys stay in the caller's array:
 *
 *     int32_t *entry = nr_index_first(&table, hash);
 *     while (*entry >= 0 && keys[*entry] != key)
 *         entry = nr_index_next(&table, entry);
 *
 * The entry then holds the index of the key, or is -1 and the place to store that index. */
#ifndef NR_CORE_INDEX_TABLE_H
#define NR_CORE_INDEX_TABLE_H

#include "core/pool.h"
#include "core/random.h"

#include <string.h>

/* Zeroed, it has no room. */
typedef struct nr_index_table {
    int32_t *entries;
    size_t size; /* a power of two, and at least twice the number of keys */
} nr_index_table;

/* An empty table with room for so many keys. A failure shows in the pool, and as NULL entries. */
static inline nr_index_table nr_index_table_make(nr_pool *pool, size_t keys)
{
    nr_index_table table = {.size = 16};
    while (table.size / 2 < keys)
        table.size *= 2;
    table.entries = NR_RAW(pool, int32_t, table.size);
    if (table.entries)
        memset(table.entries, 0xFF, table.size * sizeof *table.entries);
    return table;
}

/* The hash need not be well mixed: a key of up to 64 bits can be its own. */
static inline int32_t *nr_index_first(const nr_index_table *table, uint64_t hash)
{
    return table->entries + (nr_mix(hash) & (table->size - 1));
}

static inline int32_t *nr_index_next(const nr_index_table *table, int32_t *entry)
{
    return entry + 1 < table->entries + table->size ? entry + 1 : table->entries;
}

#endif
