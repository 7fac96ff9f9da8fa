#include "core/strings.h"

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
    int32_t *entry = nr_index_first(&strings->table, hash);
    while (*entry >= 0 && (string_length_at(strings, *entry) != length ||
                           memcmp(nr_strings_at(strings, *entry), text, length) != 0))
        entry = nr_index_next(&strings->table, entry);
    return entry;
}

static bool enlarge_string_table(nr_pool *pool, nr_strings *strings)
{
    nr_index_table table =
        nr_index_table_make(pool, strings->table.size ? 2 * strings->table.size : 32);
    if (!table.entries)
        return false;
    nr_drop(pool, strings->table.entries);
    strings->table = table;
    for (int32_t i = 0; i < strings->count; i++)
        *string_entry(strings, nr_strings_at(strings, i), string_length_at(strings, i)) = i;
    return true;
}

int32_t nr_strings_intern(nr_pool *pool, nr_strings *strings, const char *text, size_t length)
{
    if (2 * (size_t)strings->count >= strings->table.size && !enlarge_string_table(pool, strings))
        return -1;
    int32_t *entry = string_entry(strings, text, length);
    if (*entry < 0)
        *entry = nr_strings_add(pool, strings, text, length);
    return *entry;
}

int32_t nr_strings_find(const nr_strings *strings, const char *text, size_t length)
{
    return strings->table.entries ? *string_entry(strings, text, length) : -1;
}

nr_strings nr_strings_copy(nr_pool *pool, const nr_strings *strings)
{
    nr_strings copy = *strings;
    copy.text = NR_COPY(pool, char, strings->text, strings->used);
    copy.text_capacity = strings->used;
    copy.starts = NR_COPY(pool, size_t, strings->starts, strings->count);
    copy.starts_capacity = (size_t)strings->count;
    if (strings->table.entries)
        copy.table.entries = NR_COPY(pool, int32_t, strings->table.entries, strings->table.size);
    return copy;
}

void nr_strings_drop(nr_pool *pool, nr_strings *strings)
{
    nr_drop(pool, strings->text);
    nr_drop(pool, strings->starts);
    nr_drop(pool, strings->table.entries);
    *strings = (nr_strings){0};
}
