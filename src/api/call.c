/* The one place where a job starts and ends. */
#include "api/call.h"

#include "api/options.h"
#include "base/clock.h"

#include <string.h>

static sure_status run(Job *job, Work *work, const void *input, size_t size, Outcome **outcome) {
    double start = clock_seconds();
    TRY(check_options(job));
    Pool pool = {.allocator = job->pool.allocator};
    Outcome *made = *outcome = pool_resize(&pool, NULL, 1, size);
    if (!made)
        return SURE_ERROR_MEMORY;
    memset(made, 0, size);
    made->pool = pool;
    TRY(work(job, input, made));
    made->stats = job->stats;
    made->stats.stages = memcpy(made->stages, job->stages, sizeof made->stages);
    made->stats.costs = memcpy(made->costs, job->costs, sizeof made->costs);
    made->stats.seconds = clock_seconds() - start;
    return SURE_OK;
}

void *make_result(Work *work, const void *input, size_t size, const sure_options *options,
                  const void *wanted, sure_status *status) {
    sure_options defaults = sure_default_options();
    Job job = job_start(options ? options : &defaults);
    Outcome *outcome = NULL;
    if (wanted)
        *status = run(&job, work, input, size, &outcome);
    else
        *status = FAIL(&job, SURE_ERROR_ARGUMENT, "the place for the result is NULL");
    job_end(&job, *status);
    if (*status == SURE_OK)
        return outcome;
    free_result(outcome);
    return NULL;
}

void free_result(void *result) {
    if (result) {
        Pool pool = ((Outcome *)result)->pool; /* the result is one of its blocks */
        pool_clear(&pool);
    }
}
