/* Parallel loops over segments: consecutive stretches of items, of any lengths. A long segment is
 * shared among threads, and short ones are taken together. */
#pragma once

#include "base/parallel.h"

typedef size_t SegmentSize(const void *context, size_t segment);

/* Allocates *starts: where each segment begins, and then where the last ends. */
sure_status sure__lay_out_segments(Job *job, size_t count, SegmentSize *size, const void *context,
                                   size_t **starts);

static inline Span segment_at(const size_t *starts, size_t segment) {
    return (Span){starts[segment], starts[segment + 1] - starts[segment]};
}

/* `begin` and `end` count from the start of the segment. */
typedef void SegmentBody(void *context, size_t segment, size_t begin, size_t end);

/* Calls `body` on parts that make up all segments. */
void sure__for_segments(const Job *job, const size_t *starts, size_t count, SegmentBody *body,
                        void *context);
