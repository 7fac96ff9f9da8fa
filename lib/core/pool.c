#include "core/pool.h"

#include "core/context.h"

#include <stdlib.h>
#include <string.h>

enum { CACHE_LINE = 64 };

struct nr_block {
    _Alignas(max_align_t) struct nr_block *before;
    struct nr_block *after;
    size_t bytes;
};

nr_pool nr_pool_make(const netrel_context *context)
{
    return (nr_pool){.allocator = context->allocator};
}

static struct nr_block *obtain_block(const netrel_allocator *allocator, size_t bytes, bool zeroed)
{
    if (!allocator->allocate)
        return zeroed ? calloc(1, bytes) : malloc(bytes);
    struct nr_block *block = allocator->allocate(allocator->user, bytes);
    if (block && zeroed)
        memset(block, 0, bytes);
    return block;
}

static void return_block(const netrel_allocator *allocator, struct nr_block *block)
{
    if (allocator->release)
        allocator->release(allocator->user, block);
    else
        free(block);
}

static bool size_fits(size_t count, size_t size)
{
    return size == 0 || count <= SIZE_MAX / 4 / size;
}

static void *add_block(nr_pool *pool, size_t count, size_t size, bool zeroed)
{
    struct nr_block *block = NULL;
    if (size_fits(count, size))
        block = obtain_block(&pool->allocator, sizeof *block + count * size, zeroed);
    if (!block) {
        pool->failed = true;
        return NULL;
    }
    *block = (struct nr_block){.after = pool->blocks, .bytes = count * size};
    if (pool->blocks)
        pool->blocks->before = block;
    pool->blocks = block;
    pool->bytes += block->bytes;
    return block + 1;
}

void *nr_alloc(nr_pool *pool, size_t count, size_t size)
{
    return add_block(pool, count, size, true);
}

void *nr_alloc_raw(nr_pool *pool, size_t count, size_t size)
{
    return add_block(pool, count, size, false);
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
    struct nr_block *block = (struct nr_block *)memory - 1;
    if (block->before)
        block->before->after = block->after;
    else
        pool->blocks = block->after;
    if (block->after)
        block->after->before = block->before;
    pool->bytes -= block->bytes;
    return_block(&pool->allocator, block);
}

void nr_pool_release(nr_pool *pool)
{
    while (pool->blocks) {
        struct nr_block *block = pool->blocks;
        pool->blocks = block->after;
        return_block(&pool->allocator, block);
    }
    pool->bytes = 0;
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
