#include "core/sized.h"

#include <string.h>

void nr_export_sized(const void *results, size_t size, int32_t count, void *array)
{
    uint64_t stride = 0;
    memcpy(&stride, array, sizeof stride);
    for (size_t i = 0; i < (size_t)count; i++) {
        char *place = (char *)array + i * stride;
        memcpy(place, (const char *)results + i * size, size);
        memcpy(place, &stride, sizeof stride);
    }
}
