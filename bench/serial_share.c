#include "bench/serial_share.h"

#include "base/parallel.h"
#include "platform/system.h"

#include <math.h>

static struct {
    bool watching;
    int depth;     /* of loops within loops */
    double shared; /* seconds in loops of more than one piece */
    double span;   /* what those would take on MODEL_CORES */
} loops;

/* NOLINTBEGIN(bugprone-reserved-identifier,readability-redundant-declaration) */
void __real_sure__parallel_for(const Job *job, size_t count, size_t grain, LoopBody *body,
                               void *context);
void __wrap_sure__parallel_for(const Job *job, size_t count, size_t grain, LoopBody *body,
                               void *context);

void __wrap_sure__parallel_for(const Job *job, size_t count, size_t grain, LoopBody *body,
                               void *context) {
    if (!loops.watching || count <= grain) {
        __real_sure__parallel_for(job, count, grain, body, context);
        return;
    }
    double first = sure__clock_seconds(), now = first, longest = 0;
    loops.depth++;
    for (size_t begin = 0; begin < count; begin += grain) {
        double start = now;
        body(context, begin, min_size(begin + grain, count));
        now = sure__clock_seconds();
        longest = fmax(longest, now - start);
    }
    if (--loops.depth == 0) {
        loops.shared += now - first;
        loops.span += fmax(longest, (now - first) / MODEL_CORES);
    }
}
/* NOLINTEND(bugprone-reserved-identifier,readability-redundant-declaration) */

void watch_loops(void) {
    loops.watching = true;
    loops.shared = loops.span = 0;
}

SerialShare serial_share(double seconds) {
    double serial = seconds - loops.shared;
    loops.watching = false;
    return (SerialShare){serial / seconds, seconds / (serial + loops.span)};
}
