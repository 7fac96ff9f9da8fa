#include "core/sized.h"

#include <string.h>

static uint64_t size_of_first(const void *array)
{
    uint64_t size = 0;
    memcpy(&size, array, sizeof size);
    return size;
}

void nr_export_sized(const void *results, size_t size, int32_t count, void *array)
{
    uint64_t stride = size_of_first(array);
    for (size_t i = 0; i < (size_t)count; i++) {
        char *place = (char *)array + i * stride;
        memcpy(place, (const char *)results + i * size, stride < size ? (size_t)stride : size);
        memcpy(place, &stride, sizeof stride);
    }
}

void nr_import_sized(const void *array, int32_t index, void *copy, size_t size)
{
    uint64_t stride = size_of_first(array), own_size = size;
    memset(copy, 0, size);
    memcpy(copy, (const char *)array + (size_t)index * stride,
           stride < size ? (size_t)stride : size);
    memcpy(copy, &own_size, sizeof own_size);
}
