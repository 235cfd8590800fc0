/* Some of a hull's vertices, and how far each of the others is from their hull. The distance from a
 * convex set is a convex function, so no point of the whole hull is farther than the farthest of
 * those. Points are the slots of the whole hull, and distances are in its vertices' unit. */
#pragma once

#include "derived/simplify/closest.h"

typedef struct {
    Job *job;
    const Mesh *whole;
    Vertices vertices;
    uint8_t *kept;    /* 0 or 1 for each point */
    Closest *closest; /* for each point that is not kept, once it has been measured */

    /* As of the last subset_hull. Before that, those of the whole. */
    Mesh hull;
    Skeleton skeleton; /* once subset_link has run */
} Subset;

/* With all kept. */
sure_status sure__subset_start(Job *job, const Mesh *whole, int exponent, Subset *subset);
void sure__subset_release(Subset *subset);

/* Keeps just the first and the last on each axis, and no more than `most`. */
void sure__keep_extremes(Subset *subset, size_t most);

sure_status sure__subset_hull(Subset *subset);

/* `wanted` is as for skeleton_link. */
sure_status sure__subset_link(Subset *subset, const uint8_t *wanted);

/* Measures some points against the hull, once all of it is linked, on all threads. Each starts from
 * its own simplex if `are_measured` and the corners of that are still kept. */
void sure__measure_points(const Subset *subset, const Id *points, size_t count, bool are_measured,
                          double goal);

/* The greatest distance, once all have been measured. */
double sure__subset_distance(const Subset *subset);

/* Puts the hull of the kept points in the place of `mesh`, which is the whole. */
sure_status sure__take_subset(Subset *subset, Mesh *mesh);

/* The exact hull of a few points, which ascend by index. It leaves job->skipped as it is. */
sure_status sure__hull_of_few(Job *job, const double *coordinates, const size_t *indices,
                              size_t count, int ambient, Mesh *mesh);
