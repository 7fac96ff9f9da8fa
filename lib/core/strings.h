/* A list of strings, which can also serve as a set that numbers them. Zeroed, it is empty. */
#ifndef NR_CORE_STRINGS_H
#define NR_CORE_STRINGS_H

#include "core/index_table.h"

typedef struct nr_strings {
    char *text;
    size_t used, text_capacity;
    size_t *starts;
    size_t starts_capacity;
    int32_t count;
    nr_index_table table; /* only nr_strings_intern keeps it */
} nr_strings;

/* Appends text that holds no NUL. Gives its index, or -1 when memory runs out. */
int32_t nr_strings_add(nr_pool *pool, nr_strings *strings, const char *text, size_t length);

/* The same, but gives the earlier index of text that is there already. */
int32_t nr_strings_intern(nr_pool *pool, nr_strings *strings, const char *text, size_t length);

/* The index of interned text, or -1. */
int32_t nr_strings_find(const nr_strings *strings, const char *text, size_t length);

/* A failure shows in the pool. */
nr_strings nr_strings_copy(nr_pool *pool, const nr_strings *strings);

void nr_strings_drop(nr_pool *pool, nr_strings *strings);

/* Valid until the next addition. */
static inline const char *nr_strings_at(const nr_strings *strings, int32_t index)
{
    return strings->text + strings->starts[index];
}

#endif
