/* A caller's structs, which start with their size. */
#ifndef NR_CORE_SIZED_H
#define NR_CORE_SIZED_H

#include "core/context.h"

/* Refuses NULL, or a struct that is too small; of an array, the first stands for all. A macro, so
 * that analyzers see that the pointer is not NULL afterwards. */
#define NR_CHECK_SIZE(context, given, type)                                                        \
    ((given) && (given)->size >= sizeof(type)                                                      \
         ? NETREL_OK                                                                               \
         : nr_fail(context, NETREL_ERROR_ARGUMENT,                                                 \
                   "pass a struct whose size is set to sizeof(%s)", #type))

/* Fills `count` structs of a caller's array, which are as far apart as the first one's size. */
void nr_export_sized(const void *results, size_t size, int32_t count, void *array);

#endif
