/* Many exact hulls at once. Each is a call of its own on one thread, so they share nothing. */
#include "api/options.h"
#include "base/parallel.h"

#include <stdatomic.h>

/* The arrays of one wave have about so many points for each thread, and each counts as at least
 * LEAST_WEIGHT. Progress is reported between waves. */
enum { POINTS_A_WAVE = 1 << 18, LEAST_WEIGHT = 32, PIECES_A_THREAD = 32 };

typedef struct {
    const sure_array *arrays;
    sure_hull **hulls;
    sure_options options;
    size_t first; /* of the wave */
    _Atomic bool failed;
} Batch;

static void hull_arrays(void *context, size_t begin, size_t end) {
    Batch *batch = context;
    for (size_t i = batch->first + begin; i < batch->first + end; i++)
        if (sure_hull_from_array(&batch->arrays[i], &batch->options, &batch->hulls[i]) != SURE_OK)
            batch->failed = true;
}

/* Calls that failed run again in order, to find the first fault and its words. One that lacked only
 * memory may succeed, now that it is alone. */
static sure_status repeat_failures(Job *job, Batch *batch, size_t end) {
    sure_error error;
    sure_options options = batch->options;
    options.error = &error;
    for (size_t i = batch->first; i < end; i++) {
        sure_status status =
            batch->hulls[i] ? SURE_OK
                            : sure_hull_from_array(&batch->arrays[i], &options, &batch->hulls[i]);
        if (status != SURE_OK) {
            job->error.index = i;
            return FAIL(job, status, "array %zu: %.200s", i, error.message);
        }
    }
    return SURE_OK;
}

static sure_status hull_all(Job *job, const sure_array *arrays, size_t count, sure_hull **hulls) {
    if (count > 0 && (!arrays || !hulls))
        return FAIL(job, SURE_ERROR_ARGUMENT, "%s is NULL", arrays ? "hulls" : "arrays");
    TRY(check_options(job));
    size_t threads = (size_t)job->options.threads;
    Batch batch = {arrays, hulls, .options = job->options};
    batch.options.threads = 1;
    batch.options.progress = NULL;
    batch.options.error = NULL;
    for (size_t end = 0; batch.first < count; batch.first = end) {
        /* However large they are, a wave has a few arrays for each thread. */
        for (size_t weight = 0; end < count && weight < threads * POINTS_A_WAVE; end++)
            weight += min_size(max_size(arrays[end].count, LEAST_WEIGHT), POINTS_A_WAVE / 4);
        TRY(job_progress(job, "hulls", batch.first, count));
        size_t size = end - batch.first;
        parallel_for(job, size, piece_count(size, threads * PIECES_A_THREAD), hull_arrays, &batch);
        if (atomic_exchange(&batch.failed, false))
            TRY(repeat_failures(job, &batch, end));
    }
    return SURE_OK;
}

sure_status sure_hulls_from_arrays(const sure_array *arrays, size_t count,
                                   const sure_options *options, sure_hull **hulls) {
    sure_options defaults = sure_default_options();
    Job job = job_start(options ? options : &defaults);
    for (size_t i = 0; hulls && i < count; i++)
        hulls[i] = NULL;
    sure_status status = hull_all(&job, arrays, count, hulls);
    for (size_t i = 0; status != SURE_OK && hulls && i < count; i++) {
        sure_hull_free(hulls[i]);
        hulls[i] = NULL;
    }
    job_end(&job, status);
    return status;
}
