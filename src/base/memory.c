/* A pool is a doubly linked list through a header in front of each block. */

#include "base/memory.h"

#include "platform/system.h"

#include <stdalign.h>
#include <stdlib.h>
#include <string.h>

enum { HUGE_FROM = 4 << 20 };

struct Block {
    alignas(max_align_t) Block *previous;
    Block *next;
};

static Block *block_of(const void *items) {
    return (Block *)items - 1;
}

static void attach(Pool *pool, Block *block) {
    *block = (Block){.next = pool->blocks};
    if (block->next)
        block->next->previous = block;
    pool->blocks = block;
}

static void detach(Pool *pool, const Block *block) {
    ASSERT(block == pool->blocks || (block->previous && block->previous->next == block));
    if (block == pool->blocks)
        pool->blocks = block->next;
    else
        block->previous->next = block->next;
    if (block->next)
        block->next->previous = block->previous;
}

/* The first touch of a page costs more than most work on it, so large blocks get huge pages. */
static void *reallocate(void *old, size_t bytes) {
    void *block = realloc(old, bytes);
    if (block && bytes >= HUGE_FROM)
        sure__advise_huge_pages(block, bytes);
    return block;
}

void *sure__pool_resize(Pool *pool, void *items, size_t count, size_t size) {
    if (count > (PTRDIFF_MAX - sizeof(Block)) / size)
        return NULL;
    const sure_allocator *allocator = &pool->allocator;
    size_t bytes = sizeof(Block) + count * size;
    Block *old = items ? block_of(items) : NULL;
    if (old)
        detach(pool, old);
    Block *block = allocator->reallocate ? allocator->reallocate(allocator->context, old, bytes)
                                         : reallocate(old, bytes);
    if (!block) {
        if (old)
            attach(pool, old);
        return NULL;
    }
    attach(pool, block);
    return block + 1;
}

void *sure__pool_fill(Pool *pool, size_t count, size_t size, int byte) {
    void *items = sure__pool_resize(pool, NULL, count, size);
    return items ? memset(items, byte, count * size) : NULL;
}

static void free_block(Pool *pool, Block *block) {
    detach(pool, block);
    if (pool->allocator.release)
        pool->allocator.release(pool->allocator.context, block);
    else
        free(block);
}

void sure__pool_free(Pool *pool, const void *const *blocks, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (blocks[i])
            free_block(pool, block_of(blocks[i]));
}

void sure__pool_move(Pool *from, Pool *to, const void *const *blocks, size_t count) {
    for (size_t i = 0; i < count; i++) {
        if (blocks[i]) {
            detach(from, block_of(blocks[i]));
            attach(to, block_of(blocks[i]));
        }
    }
}

void sure__pool_merge(Pool *from, Pool *to) {
    for (Block *block; (block = from->blocks);) {
        detach(from, block);
        attach(to, block);
    }
}

void sure__pool_clear(Pool *pool) {
    while (pool->blocks)
        free_block(pool, pool->blocks);
}
