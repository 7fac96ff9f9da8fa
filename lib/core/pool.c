#include "core/pool.h"

#include "core/context.h"

#include <stdlib.h>
#include <string.h>

enum { CACHE_LINE = 64 };

struct nr_allocation {
    _Alignas(max_align_t) struct nr_allocation *before;
    struct nr_allocation *after;
    size_t bytes;
};

nr_pool nr_pool_make(const netrel_context *context)
{
    return (nr_pool){.allocator = context->allocator};
}

static struct nr_allocation *obtain_memory(const netrel_allocator *allocator, size_t bytes,
                                           bool zeroed)
{
    if (!allocator->allocate)
        return zeroed ? calloc(1, bytes) : malloc(bytes);
    struct nr_allocation *allocation = allocator->allocate(allocator->user, bytes);
    if (allocation && zeroed)
        memset(allocation, 0, bytes);
    return allocation;
}

static void return_memory(const netrel_allocator *allocator, struct nr_allocation *allocation)
{
    if (allocator->release)
        allocator->release(allocator->user, allocation);
    else
        free(allocation);
}

static bool size_fits(size_t count, size_t size)
{
    return size == 0 || count <= SIZE_MAX / 4 / size;
}

static void *add_allocation(nr_pool *pool, size_t count, size_t size, bool zeroed)
{
    struct nr_allocation *allocation = NULL;
    if (size_fits(count, size))
        allocation = obtain_memory(&pool->allocator, sizeof *allocation + count * size, zeroed);
    if (!allocation) {
        pool->failed = true;
        return NULL;
    }
    *allocation = (struct nr_allocation){.after = pool->allocations, .bytes = count * size};
    if (pool->allocations)
        pool->allocations->before = allocation;
    pool->allocations = allocation;
    pool->bytes += allocation->bytes;
    return allocation + 1;
}

void *nr_alloc(nr_pool *pool, size_t count, size_t size)
{
    return add_allocation(pool, count, size, true);
}

void *nr_alloc_raw(nr_pool *pool, size_t count, size_t size)
{
    return add_allocation(pool, count, size, false);
}

void *nr_alloc_copy(nr_pool *pool, const void *source, size_t count, size_t size)
{
    void *copy = nr_alloc_raw(pool, count, size);
    if (copy && count > 0)
        memcpy(copy, source, count * size);
    return copy;
}

void *nr_alloc_aligned(nr_pool *pool, size_t count, size_t size)
{
    size_t bytes = size_fits(count, size) ? count * size + (size_t)2 * CACHE_LINE : SIZE_MAX;
    char *memory = nr_alloc(pool, bytes, 1);
    return memory ? memory + (CACHE_LINE - (uintptr_t)memory % CACHE_LINE) : NULL;
}

void *nr_grow(nr_pool *pool, void *memory, size_t *capacity, size_t needed, size_t size)
{
    if (memory && needed <= *capacity)
        return memory;
    size_t larger = NR_MAX(NR_MAX(needed, 2 * *capacity), 16);
    void *grown = nr_alloc_raw(pool, larger, size);
    if (!grown)
        return NULL;
    if (memory)
        memcpy(grown, memory, *capacity * size);
    nr_drop(pool, memory);
    *capacity = larger;
    return grown;
}

void nr_drop(nr_pool *pool, void *memory)
{
    if (!memory)
        return;
    struct nr_allocation *allocation = (struct nr_allocation *)memory - 1;
    if (allocation->before)
        allocation->before->after = allocation->after;
    else
        pool->allocations = allocation->after;
    if (allocation->after)
        allocation->after->before = allocation->before;
    pool->bytes -= allocation->bytes;
    return_memory(&pool->allocator, allocation);
}

void nr_pool_release(nr_pool *pool)
{
    while (pool->allocations) {
        struct nr_allocation *allocation = pool->allocations;
        pool->allocations = allocation->after;
        return_memory(&pool->allocator, allocation);
    }
    pool->bytes = 0;
}

void nr_pool_adopt(nr_pool *pool, nr_pool *other)
{
    while (other->allocations) {
        struct nr_allocation *allocation = other->allocations;
        other->allocations = allocation->after;
        allocation->before = NULL;
        allocation->after = pool->allocations;
        if (pool->allocations)
            pool->allocations->before = allocation;
        pool->allocations = allocation;
    }
    pool->bytes += other->bytes;
    other->bytes = 0;
}

netrel_status nr_pool_check(netrel_context *context, nr_pool *pool)
{
    bool failed = pool->failed;
    pool->failed = false;
    return failed ? nr_out_of_memory(context) : NETREL_OK;
}

void *nr_handle_new(const netrel_context *context, size_t size)
{
    nr_pool pool = nr_pool_make(context);
    nr_pool *handle = nr_alloc(&pool, 1, size);
    if (handle)
        *handle = pool;
    return handle;
}

void nr_handle_free(void *handle)
{
    if (!handle)
        return;
    nr_pool pool = *(nr_pool *)handle;
    nr_pool_release(&pool);
}
