/* What every public function that can fail does: start a job, work, keep the result, free the
 * rest. */
#ifndef SURE_API_CALL_H
#define SURE_API_CALL_H

#include "base/job.h"

/* The first member of every public result. */
typedef struct {
    Pool pool; /* owns the result, and all that it points to */
    sure_stats stats;
    sure_stage stages[MAX_STAGES], costs[MAX_COSTS];
} Outcome;

/* A new result is all zero after its outcome, and its blocks must go to the outcome's pool. */
typedef sure_status Work(Job *job, const void *input, void *result);

/* For work on a result that is the caller's. */
sure_status run_call(Work *work, const void *input, void *result, const sure_options *options);

/* Returns a result of this size, or NULL. `wanted` is the caller's place for it. */
void *make_result(Work *work, const void *input, size_t size, const sure_options *options,
                  const void *wanted, sure_status *status);

/* NULL is allowed. */
void free_result(void *result);

#endif
