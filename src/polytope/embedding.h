/* Points of any dimension, seen in two ways: exactly, as homogeneous vectors; and roughly, as
 * doubles from -1 to 1. The second is an image of the first under a map that keeps orientations. */
#pragma once

#include "base/job.h"
#include "numeric/gaussian_elimination.h"
#include "points/sample.h"

typedef struct {
    size_t count;
    int ambient;

    /* The points are an array's, which may be lifted to a paraboloid by one more axis. Or they are
     * vectors whose first entry is positive, with the quotients of the others by that. */
    sure_array array;
    bool is_lifted;
    const Dyadic *vectors;

    /* The axes that are seen. All at first; later those on which the points' own span projects one
     * to one. */
    int dim, axes[MOST_AXES];

    double low[MOST_AXES], high[MOST_AXES], centre[MOST_AXES], scale[MOST_AXES];
    double blur; /* a bound on the error of a rough coordinate */

    /* If none is 0, the rough coordinates are exact, and differ by multiples of these. */
    double steps[MOST_AXES];
} Embedding;

/* Fails on a coordinate that is not finite, or counts its point in job->skipped, as the options
 * say. */
sure_status sure__embed_array(Job *job, const sure_array *array, bool is_lifted, Embedding *space);

/* Of `ambient` + 1 entries each. The job's pool has the quotients, in space->array. */
sure_status sure__embed_vectors(Job *job, const Dyadic *vectors, size_t count, int ambient,
                                Embedding *space);

static inline double coordinate_at(const sure_array *array, size_t index, int axis) {
    return scalar_at(array_address(array, index) + axis * array->axis_stride, array->scalar);
}

/* Of `dim` doubles each. A point that is skipped gets a NaN. */
void sure__rough_points(const Embedding *space, const size_t *indices, size_t count,
                        double *points);

/* Returns false for a point that is skipped. */
static inline bool rough_point(const Embedding *space, size_t index, double *point) {
    double sum = 0;
    point[0] = 0;
    sure__rough_points(space, &index, 1, point);
    for (int axis = 0; axis < space->dim || axis == 0; axis++)
        sum += point[axis];
    return !isnan(sum);
}

/* Its `dim` + 1 entries. */
void sure__exact_point(Arena *arena, const Embedding *space, size_t index, Dyadic *vector);

bool sure__are_equal_points(Arena *arena, const Embedding *space, size_t a, size_t b);

/* The null space of some points, which are skipped where they depend on the ones before. */
void sure__span_points(Arena *arena, const Embedding *space, const size_t *indices, int count,
                       NullSpace *null_space);

/* The sign of the determinant of `dim` + 1 points. It resets the arena. */
int sure__orientation(Arena *arena, const Embedding *space, const size_t *indices);

/* The same of rough points, or 0 if that is in doubt. */
int sure__rough_orientation(int dim, const double *points, double blur);

/* Finds points that span all others, `dim` + 1 of them, and leaves just the axes that this takes.
 * With no points, `dim` becomes -1. */
sure_status sure__find_span(Job *job, Embedding *space, size_t simplex[MOST_ENTRIES]);
