/* The parallel loop on OpenMP. */
#include "base/parallel.h"

#include <omp.h>
#include <pthread.h>

/* GNU OpenMP keeps idle workers for each thread that has run a loop. A forked child inherits the
 * record of them but not the workers, and waits for them for ever. Dismissing them before the fork
 * lets parent and child each start new ones. LLVM's runtime sees to this itself. */
static void dismiss_workers(void) {
#ifndef KMP_VERSION_MAJOR
    (void)omp_pause_resource_all(omp_pause_soft);
#endif
}

static void watch_forks(void) {
    (void)pthread_atfork(dismiss_workers, NULL, NULL);
}

void parallel_for(const Job *job, size_t count, size_t grain, LoopBody *body, void *context) {
    static pthread_once_t watching = PTHREAD_ONCE_INIT;
    size_t pieces = piece_count(count, grain);
    if (pieces < 2 || job->options.threads == 1) {
        for (size_t begin = 0; begin < count; begin += grain)
            body(context, begin, min_size(begin + grain, count));
        return;
    }
    (void)pthread_once(&watching, watch_forks);
#pragma omp parallel for schedule(dynamic) num_threads(job->options.threads)
    for (size_t piece = 0; piece < pieces; piece++)
        body(context, piece * grain, min_size((piece + 1) * grain, count));
}

int parallel_default_threads(void) {
    return (int)min_size((size_t)omp_get_max_threads(), MOST_THREADS);
}
