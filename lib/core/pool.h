/* All allocation. A pool owns its allocations and frees them together, so an error path needs no
 * list of what to undo. Only the calling thread may use a pool. */
#ifndef NR_CORE_POOL_H
#define NR_CORE_POOL_H

#include <netrel/context.h>

#include <stdbool.h>
#include <stddef.h>

typedef struct nr_pool {
    netrel_allocator allocator;
    struct nr_allocation *allocations;
    size_t bytes; /* held now */
    bool failed;  /* an allocation failed since the last nr_pool_check */
} nr_pool;

nr_pool nr_pool_make(const netrel_context *context);
void nr_pool_release(nr_pool *pool);

/* Moves all that `other` holds into a pool of the same allocator. */
void nr_pool_adopt(nr_pool *pool, nr_pool *other);

/* The type of a local pool that is released at the end of its scope, on every path. */
#define NR_SCRATCH_POOL __attribute__((cleanup(nr_pool_release))) nr_pool

/* Lets a run of allocations share one check: an error if any failed since the last call. */
netrel_status nr_pool_check(netrel_context *context, nr_pool *pool);

/* Each gives NULL only on failure, also for a count of 0. */
void *nr_alloc(nr_pool *pool, size_t count, size_t size); /* zeroed */
void *nr_alloc_raw(nr_pool *pool, size_t count, size_t size);
void *nr_alloc_copy(nr_pool *pool, const void *source, size_t count, size_t size);

/* Zeroed and on a cache line of its own. It cannot be dropped or grown. */
void *nr_alloc_aligned(nr_pool *pool, size_t count, size_t size);

/* Returns `memory`, or a copy at least twice as large if `needed` exceeds the capacity. On failure
 * it returns NULL and `memory` stays valid. New elements are not zeroed. */
void *nr_grow(nr_pool *pool, void *memory, size_t *capacity, size_t needed, size_t size);

/* Frees one allocation early. NULL is fine. */
void nr_drop(nr_pool *pool, void *memory);

#define NR_NEW(pool, type, count) ((type *)nr_alloc(pool, (size_t)(count), sizeof(type)))
#define NR_RAW(pool, type, count) ((type *)nr_alloc_raw(pool, (size_t)(count), sizeof(type)))
#define NR_COPY(pool, type, source, count)                                                         \
    ((type *)nr_alloc_copy(pool, source, (size_t)(count), sizeof(type)))

/* A zeroed public handle. Its struct starts with the nr_pool that owns it and all its parts. */
void *nr_handle_new(const netrel_context *context, size_t size);
void nr_handle_free(void *handle);

/* Has the value `status`, a variable: gives the caller the handle, or after a failure frees it. */
#define NR_DELIVER(status, made, result, release)                                                  \
    ((status) == NETREL_OK ? (void)(*(result) = (made)) : (release)(made), (status))

#endif
