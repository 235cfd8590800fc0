/* Checking what a caller gave. Each failure is worded in the job. */
#pragma once

#include "oracle/oracle.h"

/* The options that every call uses. */
sure_status sure__check_options(Job *job);

static inline sure_status check_given(Job *job, const void *pointer, const char *name) {
    return pointer ? SURE_OK : FAIL(job, SURE_ERROR_ARGUMENT, "%s is NULL", name);
}

/* For what works in 2D and 3D alone. */
sure_status sure__check_dimension(Job *job, int dim);

/* The same for what works in any dimension. */
sure_status sure__check_any_dimension(Job *job, int dim);

/* Of any dimension. Also spells out its strides. */
sure_status sure__check_array(Job *job, const sure_array *given, sure_array *array);

/* A question about some points, put to a finished result. */
typedef struct {
    const void *subject;
    const sure_array *points;
} Lookup;

/* Checks the points against the subject's dimension, and that there is a place for the answers. */
sure_status sure__check_lookup(Job *job, const Lookup *lookup, int ambient, const void *answers,
                               sure_array *array);

/* The options for the simulated oracle, whose noise is the error rate unless that is set. */
sure_status sure__check_noise(Job *job, double noise);

/* Sets them instead for an exact result, from that oracle without noise. */
void sure__assume_no_errors(Job *job);

/* Makes an oracle of a caller's callback, after checking the options for it. Starts its journal, in
 * which the job goes by the name `task`. */
sure_status sure__callers_oracle(Job *job, const char *task, sure_oracle *answer, void *context,
                                 size_t count, int ambient, Oracle *oracle);
