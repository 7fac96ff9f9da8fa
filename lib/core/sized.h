/* A caller's structs, which start with their size. The caller may have been built against an
 * earlier or a later release, so the library works on its own copy, and only the members that both
 * know pass between the two. */
#ifndef NR_CORE_SIZED_H
#define NR_CORE_SIZED_H

#include "core/context.h"

#include <stddef.h>

/* The last member of each struct when it was first released. These stay as a struct grows. */
#define NR_FIRST_END_netrel_allocator user
#define NR_FIRST_END_netrel_consumer reserved
#define NR_FIRST_END_netrel_estimate reserved
#define NR_FIRST_END_netrel_law user
#define NR_FIRST_END_netrel_plan_step unreliability
#define NR_FIRST_END_netrel_plan_summary reserved
#define NR_FIRST_END_netrel_quantity reserved
#define NR_FIRST_END_netrel_read_options standby
#define NR_FIRST_END_netrel_risk exact
#define NR_FIRST_END_netrel_smallest_cuts reserved
#define NR_FIRST_END_netrel_spectrum_info polynomial

/* Whether a struct has at least the members of its first release. */
#define NR_HAS_SIZE(given, type)                                                                   \
    ((given)->size >= offsetof(type, NR_FIRST_END_##type) + sizeof((given)->NR_FIRST_END_##type))

/* Refuses NULL, or a struct that is too small; of an array, the first stands for all. A macro, so
 * that analyzers see that the pointer is not NULL afterwards. */
#define NR_CHECK_SIZE(context, given, type)                                                        \
    ((given) && NR_HAS_SIZE(given, type)                                                           \
         ? NETREL_OK                                                                               \
         : nr_fail(context, NETREL_ERROR_ARGUMENT,                                                 \
                   "pass a struct whose size is set to sizeof(%s)", #type))

/* Fills `count` structs of a caller's array, which are as far apart as the first one's size.
 * Members that the library does not know keep their values. */
void nr_export_sized(const void *results, size_t size, int32_t count, void *array);

/* Copies entry `index` of a caller's array. Members that the caller does not know become 0. */
void nr_import_sized(const void *array, int32_t index, void *copy, size_t size);

#endif
