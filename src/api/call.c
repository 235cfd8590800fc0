#include "api/call.h"

#include "api/arguments.h"
#include "platform/system.h"

sure_status sure__run_call(Work *work, const void *input, void *result,
                           const sure_options *options) {
    Job job = sure__job_start(options);
    sure_status status = sure__check_options(&job);
    if (status == SURE_OK)
        status = work(&job, input, result);
    sure__job_end(&job, status);
    return status;
}

typedef struct {
    Work *work;
    const void *input, *place;
    size_t size;
} ResultRequest;

static sure_status fill_result(Job *job, const void *given, void *outcome) {
    const ResultRequest *request = given;
    double start = sure__clock_seconds();
    TRY(check_given(job, request->place, "the place for the result"));
    Pool pool = {.allocator = job->pool.allocator};
    Outcome *made = *(Outcome **)outcome = sure__pool_resize(&pool, NULL, 1, request->size);
    if (!made)
        return SURE_ERROR_MEMORY;
    memset(made, 0, request->size);
    made->pool = pool;
    TRY(request->work(job, request->input, made));
    job->error.message[0] = '\0'; /* a stage may have failed, and another made up for it */
    made->stats = job->stats;
    made->stats.stages = memcpy(made->stages, job->stages, sizeof made->stages);
    made->stats.costs = memcpy(made->costs, job->costs, sizeof made->costs);
    made->stats.seconds += sure__clock_seconds() - start;
    return SURE_OK;
}

sure_status sure__make_result(Work *work, const void *input, const sure_options *options,
                              void *place, size_t size) {
    Outcome *outcome = NULL;
    sure_status status =
        sure__run_call(fill_result, &(ResultRequest){work, input, place, size}, &outcome, options);
    if (status != SURE_OK) {
        sure__free_result(outcome);
        outcome = NULL;
    }
    if (place) /* pointers to all structs have one representation */
        memcpy(place, (const void *)&outcome, sizeof(Outcome *));
    return status;
}

void sure__free_result(void *result) {
    if (result) {
        Pool pool = ((Outcome *)result)->pool; /* the result is one of its blocks */
        sure__pool_clear(&pool);
    }
}
