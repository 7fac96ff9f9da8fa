/* The heap, the sorts and the index table, against plain arrays. */
#include "support.h"

#include "core/heap.h"
#include "core/index_table.h"
#include "core/sort.h"

enum { MOST_ITEMS = 300, KEYS = 100 };

static bool has_larger_key(const void *a, const void *b)
{
    return ((const nr_keyed *)a)->key > ((const nr_keyed *)b)->key;
}

static const nr_heap_order largest_on_top = {sizeof(nr_keyed), has_larger_key};

START_TEST(a_heap_gives_its_largest_item_first)
{
    nr_random random = nr_random_stream(1, "test", 0);
    nr_keyed heap[MOST_ITEMS], item;
    int held[KEYS] = {0};
    size_t count = 0;
    for (int step = 0; step < 20000; step++) {
        if (count == 0 || (count < MOST_ITEMS && nr_random_below(&random, 9) < 5)) {
            item = (nr_keyed){nr_random_below(&random, KEYS), step};
            nr_heap_push(largest_on_top, heap, &count, &item);
            held[item.key]++;
            continue;
        }
        uint64_t largest = KEYS - 1;
        while (held[largest] == 0)
            largest--;
        nr_heap_pop(largest_on_top, heap, &count, &item);
        expect(item.key == largest);
        held[largest]--;
    }
}
END_TEST

START_TEST(both_sorts_order_every_item_and_the_keyed_one_is_stable)
{
    nr_random random = nr_random_stream(2, "test", 0);
    nr_pool pool = nr_pool_make(ctx);
    for (int32_t count = 0; count < MOST_ITEMS; count++) {
        nr_keyed given[MOST_ITEMS], by_heap[MOST_ITEMS], by_key[MOST_ITEMS];
        bool met[MOST_ITEMS] = {0};
        for (int32_t i = 0; i < count; i++)
            given[i] = by_heap[i] = by_key[i] =
                (nr_keyed){nr_mix(nr_random_below(&random, KEYS)), i};
        nr_heap_sort(largest_on_top, by_heap, (size_t)count);
        expect_ok(nr_sort_keyed(ctx, &pool, by_key, count));
        for (int32_t i = 0; i < count; i++) {
            expect(by_heap[i].key == by_key[i].key && !met[by_heap[i].index]);
            expect(given[by_heap[i].index].key == given[by_key[i].index].key);
            met[by_heap[i].index] = true;
        }
        for (int32_t i = 1; i < count; i++)
            expect(by_key[i - 1].key < by_key[i].key ||
                   (by_key[i - 1].key == by_key[i].key && by_key[i - 1].index < by_key[i].index));
    }
    nr_pool_release(&pool);
}
END_TEST

/* All keys of a round share one hash, so the probes are long and some wrap around the end. */
START_TEST(an_index_table_keeps_keys_that_collide)
{
    nr_pool pool = nr_pool_make(ctx);
    for (int32_t keys = 0; keys < KEYS; keys++) {
        nr_index_table table = nr_index_table_make(&pool, (size_t)keys);
        expect(table.entries && table.size >= 2 * (size_t)keys);
        for (int32_t turn = 0; turn < 2 * keys; turn++) {
            int32_t *entry = nr_index_first(&table, (uint64_t)keys);
            while (*entry >= 0 && *entry != turn % keys)
                entry = nr_index_next(&table, entry);
            expect(entry >= table.entries && entry < table.entries + table.size);
            expect(*entry == (turn < keys ? -1 : turn - keys));
            *entry = turn % keys;
        }
    }
    nr_pool_release(&pool);
}
END_TEST

TESTS(a_heap_gives_its_largest_item_first, both_sorts_order_every_item_and_the_keyed_one_is_stable,
      an_index_table_keeps_keys_that_collide)
