#include "base/segments.h"

enum { GRAIN = 1 << 11 };

typedef struct {
    SegmentSize *size;
    const void *context;
    size_t *starts;
} Layout;

static void measure_piece(void *context, size_t begin, size_t end) {
    const Layout *layout = context;
    for (size_t segment = begin; segment < end; segment++)
        layout->starts[segment] = layout->size(layout->context, segment);
}

sure_status sure__lay_out_segments(Job *job, size_t count, SegmentSize *size, const void *context,
                                   size_t **starts) {
    TRY(ALLOCATE(&job->pool, starts, count + 1));
    sure__parallel_for(job, count, GRAIN, measure_piece, &(Layout){size, context, *starts});
    (*starts)[count] = sure__prefix_sums(job, *starts, count);
    return SURE_OK;
}

typedef struct {
    const size_t *starts;
    size_t count;
    SegmentBody *body;
    void *context;
} SegmentLoop;

static void visit_piece(void *context, size_t begin, size_t end) {
    const SegmentLoop *loop = context;
    const size_t *starts = loop->starts;
    size_t segment = 0;
    for (size_t last = loop->count - 1; segment < last;) {
        size_t middle = segment + (last - segment) / 2;
        if (starts[middle + 1] <= begin)
            segment = middle + 1;
        else
            last = middle;
    }
    for (; begin < end; segment++) {
        size_t stop = min_size(starts[segment + 1], end);
        if (begin < stop)
            loop->body(loop->context, segment, begin - starts[segment], stop - starts[segment]);
        begin = stop;
    }
}

void sure__for_segments(const Job *job, const size_t *starts, size_t count, SegmentBody *body,
                        void *context) {
    ASSERT(starts[0] == 0);
    sure__parallel_for(job, starts[count], GRAIN, visit_piece,
                       &(SegmentLoop){starts, count, body, context});
}
