/* Parallel loops that allocate.
 *
 * Each piece runs as a job of its own, which has just options and a pool, and whatever it leaves
 * in that pool passes to the loop's job. A caller's allocator is used on the calling thread alone,
 * so with one of those the pieces run there as the job itself, to the same result. */
#pragma once

#include "base/parallel.h"

typedef sure_status PieceBody(void *context, Job *own, size_t begin, size_t end);

/* As parallel_for. It fails as the first piece that fails. */
sure_status sure__run_pieces(Job *job, size_t count, size_t grain, PieceBody *body, void *context);

/* Appends to `array`, in the pool of `own`, whatever one item yields. The array may already hold
 * something. */
typedef sure_status Producer(void *context, Job *own, size_t item, void *array);

/* Appends to an ARRAY what the items 0 to count - 1 yield, in that order. A producer
 * may read its earlier items, but a push may move them. `starts` is NULL, or gets where each one's
 * begin in it, and then its end. */
#define COLLECT(job, count, grain, producer, context, array, starts)                               \
    sure__collect(job, count, grain, producer, context, array, sizeof *(array)->items, starts)

sure_status sure__collect(Job *job, size_t count, size_t grain, Producer *producer, void *context,
                          void *array, size_t item_size, size_t *starts);
