/* Putting a point, a segment or a polygon in the place of a hull that is thinner than the
 * tolerance. Their vertices need not be the hull's: a point in the middle of a ball is nearest to
 * all of it. */
#pragma once

#include "derived/simplify/reduce.h"
#include "derived/simplify/vertices.h"
#include "points/sample.h"

typedef struct {
    Job *job;
    Limits limits;
    Vertices vertices; /* the hull's */
    Id spread[3];      /* two of them far apart, and the farthest from their line */

    /* The points that may be chosen, which can have NaNs, and their indices unless those are their
     * places. */
    sure_array points;
    const size_t *indices;

    /* The result, if one was found. */
    bool is_found;
    Mesh mesh;
    double distance;
} Collapse;

static inline Vec3 candidate_at(const Collapse *collapse, size_t i) {
    return in_unit(&collapse->vertices, array_point(&collapse->points, i).xyz);
}

static inline bool is_number(Vec3 point) {
    return !isnan(point.x + point.y + point.z);
}

static inline size_t candidate_index(const Collapse *collapse, size_t i) {
    return collapse->indices ? collapse->indices[i] : i;
}

sure_status sure__collapse_to_point(Collapse *collapse);
sure_status sure__collapse_to_segment(Collapse *collapse, const Mesh *hull);

/* The polygon is convex seen across its plane, but is flat only to within the tolerance. */
sure_status sure__collapse_to_polygon(Collapse *collapse, const Mesh *hull);
