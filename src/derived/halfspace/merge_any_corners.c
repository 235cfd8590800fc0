/* The corners and faces become those of the corners' hull at the tolerance. */
#include "derived/halfspace/cone.h"

#include "derived/simplify/polytope_within.h"

/* Corners add up the roundings of their planes. */
#define AUTO_FACTOR 4

static sure_status list_near_rows(Job *job, const double *rows, size_t count, int dim,
                                  const double *corner, double reach, Region *region) {
    for (size_t i = 0, passed = 0; i < count; i++) {
        const double *row = rows + i * (size_t)(dim + 1);
        bool is_redundant =
            passed < region->redundant.count && region->redundant.items[passed] == i;
        double length = 0;
        passed += is_redundant;
        for (int axis = 0; axis < dim && !is_redundant; axis++)
            length = hypot(length, row[axis]);
        if (!is_redundant && fabs(dot_product(dim, row, corner) + row[dim]) <= reach * length)
            TRY(PUSH(&job->pool, &region->meeting, i));
    }
    return PUSH(&job->pool, &region->ends, region->meeting.count);
}

sure_status sure__merge_any_corners(Job *job, const double *rows, size_t count, int ambient,
                                    Region *region) {
    sure_array corners =
        packed_array(region->corners.items, region->ends.count, ambient, SURE_FLOAT64);
    double magnitude = 0, tolerance = job->options.tolerance;
    Polytope hull;
    PolytopeFit fit;
    if (region->rays.count > 0)
        return FAIL(job, SURE_ERROR_ARGUMENT,
                    "above three dimensions, only a bounded region takes a tolerance");
    for (size_t i = 0; i < region->corners.count; i++)
        magnitude = fmax(magnitude, fabs(region->corners.items[i]));
    tolerance = sure__tolerance_in(ambient, tolerance, SURE_FLOAT64, magnitude) *
                (tolerance < 0 ? AUTO_FACTOR : 1);
    TRY(sure__polytope_within(job, &corners, tolerance, &hull, &fit));
    region->meeting.count = region->ends.count = region->face_corners.count =
        region->face_ends.count = 0;
    region->corners.count = hull.vertex_count * (size_t)ambient;
    region->dimension = hull.dimension;
    for (size_t i = 0; i < region->corners.count; i++)
        region->corners.items[i] = hull.coordinates[i];
    for (size_t slot = 0; slot < hull.vertex_count; slot++)
        TRY(list_near_rows(job, rows, count, ambient, hull.coordinates + slot * (size_t)ambient,
                           2 * tolerance, region));
    for (size_t face = 0, i = 0; face < fit.faces.ends.count; face++) {
        for (; i < fit.faces.ends.items[face]; i++)
            TRY(PUSH(&job->pool, &region->face_corners, fit.faces.items.items[i]));
        TRY(PUSH(&job->pool, &region->face_ends, i));
    }
    return SURE_OK;
}
