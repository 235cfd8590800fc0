/* The parallel loop, and some common work on it. */
#pragma once

#include "base/job.h"

typedef void LoopBody(void *context, size_t begin, size_t end);

/* Calls `body` on [0, grain), [grain, 2 grain), ... up to `count`, in any order and on any of the
 * job's threads. The pieces do not depend on the thread count. */
void sure__parallel_for(const Job *job, size_t count, size_t grain, LoopBody *body, void *context);

typedef void ItemBody(void *context, size_t item);

typedef struct {
    ItemBody *body;
    void *context;
} ItemLoop;

static inline void run_items(void *context, size_t begin, size_t end) {
    const ItemLoop *loop = context;
    for (size_t item = begin; item < end; item++)
        loop->body(loop->context, item);
}

/* The same, one item at a time. */
static inline void for_each(const Job *job, size_t count, size_t grain, ItemBody *body,
                            void *context) {
    sure__parallel_for(job, count, grain, run_items, &(ItemLoop){body, context});
}

/* How many pieces that makes. */
static inline size_t piece_count(size_t count, size_t grain) {
    return count / grain + (count % grain != 0);
}

/* As memset. Returns the block, which may be NULL. */
void *sure__parallel_fill(const Job *job, void *block, int byte, size_t size);

/* As ALLOCATE_FILLED, for a block that may be large. */
#define ALLOCATE_FILLED_BY(job, pointer, count, byte)                                              \
    ((*(pointer) = sure__parallel_fill(                                                            \
          job, sure__pool_resize(&(job)->pool, NULL, count, sizeof **(pointer)), byte,             \
          (count) * sizeof **(pointer)))                                                           \
         ? SURE_OK                                                                                 \
         : SURE_ERROR_MEMORY)

/* Gives an ARRAY at least so many items. The new ones are all zero. */
#define COVER(job, array, wanted) sure__cover(job, array, wanted, sizeof *(array)->items)
sure_status sure__cover(Job *job, void *array, size_t wanted, size_t item_size);

/* Makes an array hold 0 to count - 1, in random order. */
sure_status sure__random_permutation(Job *job, size_t count, Ids *ids);

/* NOLINTBEGIN(readability-non-const-parameter): the atomics write through them */

/* For a flag that several pieces of a loop may raise, and none reads. */
static inline void raise_flag(bool *flag) {
    if (!__atomic_load_n(flag, __ATOMIC_RELAXED))
        __atomic_store_n(flag, true, __ATOMIC_RELAXED);
}

/* Likewise for a count. */
static inline void add_atomically(size_t *count, size_t more) {
    if (more > 0)
        (void)__atomic_fetch_add(count, more, __ATOMIC_RELAXED);
}

/* NOLINTEND(readability-non-const-parameter) */

/* Replaces each value by the sum of those before it, and returns the sum of all. */
size_t sure__prefix_sums(const Job *job, size_t *values, size_t count);

/* Appends to an ARRAY the items whose mark has some value, in order. */
#define SELECT(job, from, marks, count, wanted, array)                                             \
    sure__select(job, from, marks, count, wanted, array, sizeof *(array)->items)

/* If `items` is NULL, it appends their places as ids. */
sure_status sure__select(Job *job, const void *items, const uint8_t *marks, size_t count,
                         uint8_t wanted, void *array, size_t item_size);

/* Copies the ids that are not NO_ID to another array, in order, and returns how many. */
size_t sure__compact(const Job *job, const Id *from, size_t count, Id *to);
