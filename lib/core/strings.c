#include "core/strings.h"

#include "core/random.h"

#include <string.h>

int32_t nr_strings_add(nr_pool *pool, nr_strings *strings, const char *text, size_t length)
{
    char *grown =
        nr_grow(pool, strings->text, &strings->text_capacity, strings->used + length + 1, 1);
    if (!grown)
        return -1;
    strings->text = grown;
    size_t *starts = nr_grow(pool, strings->starts, &strings->starts_capacity,
                             (size_t)strings->count + 1, sizeof *starts);
    if (!starts)
        return -1;
    strings->starts = starts;
    starts[strings->count] = strings->used;
    memcpy(grown + strings->used, text, length);
    grown[strings->used + length] = '\0';
    strings->used += length + 1;
    return strings->count++;
}

static size_t string_length_at(const nr_strings *strings, int32_t index)
{
    size_t end = index + 1 < strings->count ? strings->starts[index + 1] : strings->used;
    return end - strings->starts[index] - 1;
}

/* The table entry that holds the text, or the empty one where it belongs. */
static int32_t *string_entry(const nr_strings *strings, const char *text, size_t length)
{
    uint64_t hash = length;
    for (size_t i = 0; i < length; i++)
        hash = (hash ^ (unsigned char)text[i]) * UINT64_C(0x100000001b3);
    for (size_t at = (size_t)nr_mix(hash);; at++) {
        int32_t *entry = &strings->table[at & (strings->table_size - 1)];
        if (*entry == 0 || (string_length_at(strings, *entry - 1) == length &&
                            memcmp(nr_strings_at(strings, *entry - 1), text, length) == 0))
            return entry;
    }
}

static bool enlarge_string_table(nr_pool *pool, nr_strings *strings)
{
    size_t size = strings->table_size ? 4 * strings->table_size : 64;
    int32_t *table = NR_NEW(pool, int32_t, size);
    if (!table)
        return false;
    nr_drop(pool, strings->table);
    strings->table = table;
    strings->table_size = size;
    for (int32_t i = 0; i < strings->count; i++)
        *string_entry(strings, nr_strings_at(strings, i), string_length_at(strings, i)) = i + 1;
    return true;
}

int32_t nr_strings_intern(nr_pool *pool, nr_strings *strings, const char *text, size_t length)
{
    if (2 * (size_t)strings->count >= strings->table_size && !enlarge_string_table(pool, strings))
        return -1;
    int32_t *entry = string_entry(strings, text, length);
    if (*entry == 0)
        *entry = nr_strings_add(pool, strings, text, length) + 1;
    return *entry - 1;
}

int32_t nr_strings_find(const nr_strings *strings, const char *text, size_t length)
{
    return strings->table ? *string_entry(strings, text, length) - 1 : -1;
}

nr_strings nr_strings_copy(nr_pool *pool, const nr_strings *strings)
{
    nr_strings copy = *strings;
    copy.text = NR_COPY(pool, char, strings->text, strings->used);
    copy.text_capacity = strings->used;
    copy.starts = NR_COPY(pool, size_t, strings->starts, strings->count);
    copy.starts_capacity = (size_t)strings->count;
    if (strings->table)
        copy.table = NR_COPY(pool, int32_t, strings->table, strings->table_size);
    return copy;
}

void nr_strings_drop(nr_pool *pool, nr_strings *strings)
{
    nr_drop(pool, strings->text);
    nr_drop(pool, strings->starts);
    nr_drop(pool, strings->table);
    *strings = (nr_strings){0};
}
