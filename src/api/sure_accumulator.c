/* The exact hull of points that come in parts. */
#include "api/arguments.h"
#include "api/results.h"
#include "exact/accumulator.h"
#include "platform/system.h"

#include <math.h>

struct sure_accumulator {
    Outcome outcome; /* its seconds are those of all calls so far */
    Accumulator kept;
    bool has_had_floats;
};

static sure_status start(Job *job, const void *dim, void *made) {
    sure_accumulator *accumulator = made;
    accumulator->kept = (Accumulator){&accumulator->outcome.pool, .ambient = *(const int *)dim};
    return sure__check_dimension(job, accumulator->kept.ambient);
}

sure_status sure_accumulator_new(int dim, const sure_options *options,
                                 sure_accumulator **accumulator) {
    return MAKE_RESULT(start, &dim, options, accumulator);
}

void sure_accumulator_free(sure_accumulator *accumulator) {
    sure__free_result(accumulator);
}

size_t sure_accumulator_point_count(const sure_accumulator *accumulator) {
    return accumulator->kept.points;
}

static sure_status check_part(Job *job, const sure_accumulator *accumulator, int dim) {
    TRY(check_given(job, accumulator, "accumulator"));
    if (dim != accumulator->kept.ambient)
        return FAIL(job, SURE_ERROR_ARGUMENT, "these points are %dD, but the accumulator is %dD",
                    dim, accumulator->kept.ambient);
    return SURE_OK;
}

/* A digest may have come from another process. */
static sure_status check_digest(Job *job, const sure_digest *digest) {
    if (digest->skipped_count > digest->point_count ||
        digest->count > digest->point_count - digest->skipped_count ||
        (digest->count > 0 && !(digest->indices && digest->coordinates)))
        return FAIL(job, SURE_ERROR_ARGUMENT, "the digest's counts do not fit its points");
    for (size_t i = 0; i < digest->count; i++) {
        bool is_sound = digest->indices[i] < digest->point_count &&
                        (i == 0 || digest->indices[i - 1] < digest->indices[i]);
        for (int axis = 0; axis < digest->dim; axis++)
            is_sound &= isfinite(digest->coordinates[i * (size_t)digest->dim + (size_t)axis]) != 0;
        if (!is_sound) {
            job->error.index = i;
            return FAIL(job, SURE_ERROR_ARGUMENT,
                        "the digest's point %zu is out of order, out of range or not finite", i);
        }
    }
    return SURE_OK;
}

static sure_status add_points(Job *job, const void *points, void *to) {
    sure_array array;
    TRY(sure__check_array(job, points, &array));
    TRY(check_part(job, to, array.dim));
    sure_accumulator *accumulator = to;
    TRY(sure__accumulator_add(job, &accumulator->kept, &array));
    accumulator->has_had_floats |= array.scalar == SURE_FLOAT32;
    return SURE_OK;
}

static sure_status add_digest(Job *job, const void *given, void *to) {
    const sure_digest *digest = given;
    TRY(check_given(job, digest, "what is to be merged"));
    TRY(check_part(job, to, digest->dim));
    TRY(check_digest(job, digest));
    return sure__accumulator_add_digest(job, &((sure_accumulator *)to)->kept, digest);
}

static sure_status reduce(Job *job, const void *digest, void *accumulator) {
    TRY(check_given(job, accumulator, "accumulator"));
    TRY(check_given(job, digest, "digest"));
    return sure__accumulator_reduce(job, &((sure_accumulator *)accumulator)->kept);
}

static sure_status change(Work *work, const void *input, sure_accumulator *accumulator,
                          const sure_options *options) {
    double begun = sure__clock_seconds();
    TRY(sure__run_call(work, input, accumulator, options));
    accumulator->outcome.stats.seconds += sure__clock_seconds() - begun;
    return SURE_OK;
}

sure_status sure_accumulator_add_array(sure_accumulator *accumulator, const sure_array *points,
                                       const sure_options *options) {
    return change(add_points, points, accumulator, options);
}

sure_status sure_accumulator_add_digest(sure_accumulator *accumulator, const sure_digest *digest,
                                        const sure_options *options) {
    return change(add_digest, digest, accumulator, options);
}

sure_status sure_accumulator_merge(sure_accumulator *accumulator, const sure_accumulator *other,
                                   const sure_options *options) {
    sure_digest digest = other ? sure__accumulator_digest(&other->kept) : (sure_digest){0};
    TRY(change(add_digest, other ? &digest : NULL, accumulator, options));
    accumulator->has_had_floats |= other && other->has_had_floats;
    return SURE_OK;
}

sure_status sure_accumulator_digest(sure_accumulator *accumulator, const sure_options *options,
                                    sure_digest *digest) {
    TRY(change(reduce, digest, accumulator, options));
    *digest = sure__accumulator_digest(&accumulator->kept);
    return SURE_OK;
}

static sure_status find_hull(Job *job, const void *given, void *made) {
    const sure_accumulator *accumulator = given;
    sure_hull *hull = made;
    TRY(check_given(job, accumulator, "accumulator"));
    if (job->options.geographic)
        return FAIL(job, SURE_ERROR_ARGUMENT,
                    "an accumulator keeps too few points for a geographic hull");
    job->stats.algorithm = "exact";
    job->stats.seconds = accumulator->outcome.stats.seconds;
    TRY(sure__accumulator_hull(job, &accumulator->kept, &hull->mesh));
    TRY(sure__finish_hull(job, NULL, accumulator->has_had_floats ? SURE_FLOAT32 : SURE_FLOAT64,
                          hull));
    hull->points = accumulator->kept.points;
    hull->skipped = accumulator->kept.skipped;
    return SURE_OK;
}

sure_status sure_hull_from_accumulator(const sure_accumulator *accumulator,
                                       const sure_options *options, sure_hull **hull) {
    return MAKE_RESULT(find_hull, accumulator, options, hull);
}
