/* Pools, which own every block that the library allocates.
 *
 * This is the one clean-up pattern: a function that fails just returns, and whoever made the pool
 * clears it. A function that succeeds releases its scratch blocks, to keep the peak low. Only one
 * thread may use a pool, so the body of a parallel loop must not use its job's; see
 * base/collect.h for loops that allocate. */
#pragma once

#include "base/status.h"

typedef struct Block Block;

/* All zero is an empty pool on realloc and free. */
typedef struct {
    sure_allocator allocator;
    Block *blocks;
} Pool;

/* As realloc, for `count` items of `size` bytes. Only a failure returns NULL, even for no items. */
void *sure__pool_resize(Pool *pool, void *items, size_t count, size_t size);

/* Points *pointer at `count` new items, which are not initialised. Yields a sure_status. */
#define ALLOCATE(pool, pointer, count)                                                             \
    ((*(pointer) = sure__pool_resize(pool, NULL, count, sizeof **(pointer))) ? SURE_OK             \
                                                                             : SURE_ERROR_MEMORY)

/* The same with each of their bytes set: 0 gives zeros, and 0xff gives NO_ID. */
#define ALLOCATE_FILLED(pool, pointer, count, byte)                                                \
    ((*(pointer) = sure__pool_fill(pool, count, sizeof **(pointer), byte)) ? SURE_OK               \
                                                                           : SURE_ERROR_MEMORY)
void *sure__pool_fill(Pool *pool, size_t count, size_t size, int byte);

/* Frees one or more blocks; NULL is allowed. */
#define FREE(pool, ...) sure__pool_free(pool, BLOCKS(__VA_ARGS__))
void sure__pool_free(Pool *pool, const void *const *blocks, size_t count);

/* Hands blocks to another pool with the same allocator; NULL is allowed. */
#define MOVE(from, to, ...) sure__pool_move(from, to, BLOCKS(__VA_ARGS__))
void sure__pool_move(Pool *from, Pool *to, const void *const *blocks, size_t count);

#define BLOCKS(...)                                                                                \
    (const void *[]){__VA_ARGS__}, sizeof((const void *[]){__VA_ARGS__}) / sizeof(void *)

/* Hands all blocks to such a pool. */
void sure__pool_merge(Pool *from, Pool *to);

/* Frees every block. */
void sure__pool_clear(Pool *pool);
