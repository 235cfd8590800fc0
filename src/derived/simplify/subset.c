#include "derived/simplify/subset.h"

#include "base/parallel.h"
#include "exact/exact.h"
#include "points/sample.h"

enum { GRAIN = 64 };

sure_status sure__subset_start(Job *job, const Mesh *whole, int exponent, Subset *subset) {
    size_t count = whole->vertices.count;
    *subset = (Subset){job, whole, .vertices = vertices_of(whole, exponent)};
    TRY(ALLOCATE_FILLED(&job->pool, &subset->kept, count, 1));
    TRY(ALLOCATE(&job->pool, &subset->closest, count));
    return sure__skeleton_start(job, count, &subset->skeleton);
}

void sure__subset_release(Subset *subset) {
    FREE(&subset->job->pool, subset->kept, subset->closest);
    skeleton_release(subset->job, &subset->skeleton);
    sure__mesh_release(subset->job, &subset->hull);
}

void sure__keep_extremes(Subset *subset, size_t most) {
    const Mesh *whole = subset->whole;
    memset(subset->kept, 0, whole->vertices.count);
    for (int i = 0; i < 2 * whole->ambient && most > 0; i++) {
        double sign = i % 2 ? 1 : -1;
        Id best = 0;
        for (Id slot = 1; slot < whole->vertices.count; slot++)
            if (sign * mesh_point(whole, slot)[i / 2] > sign * mesh_point(whole, best)[i / 2])
                best = slot;
        most -= !subset->kept[best];
        subset->kept[best] = 1;
    }
}

sure_status sure__hull_of_few(Job *job, const double *coordinates, const size_t *indices,
                              size_t count, int ambient, Mesh *mesh) {
    size_t skipped = job->skipped, survivors;
    sure_array array = packed_array(coordinates, count, ambient, SURE_FLOAT64);
    TRY(ambient == 2 ? sure__exact_hull_2d(job, &array, mesh, &survivors)
                     : sure__exact_hull_3d(job, &array, USUAL_WORK_FACTOR, mesh, &survivors));
    for (size_t slot = 0; indices && slot < mesh->vertices.count; slot++)
        mesh->indices[slot] = indices[mesh->indices[slot]];
    job->skipped = skipped;
    return SURE_OK;
}

sure_status sure__subset_hull(Subset *subset) {
    Job *job = subset->job;
    size_t ambient = (size_t)subset->whole->ambient, count = 0, *points;
    double *coordinates;
    for (size_t point = 0; point < subset->vertices.count; point++)
        count += subset->kept[point];
    TRY(ALLOCATE(&job->pool, &points, count));
    TRY(ALLOCATE(&job->pool, &coordinates, count * ambient));
    for (Id point = 0, i = 0; i < count; point++) {
        points[i] = point;
        memcpy(coordinates + i * ambient, mesh_point(subset->whole, point),
               ambient * sizeof(double));
        i += subset->kept[point];
    }
    sure__mesh_release(job, &subset->hull);
    TRY(sure__hull_of_few(job, coordinates, points, count, (int)ambient, &subset->hull));
    FREE(&job->pool, points, coordinates);
    return SURE_OK;
}

sure_status sure__subset_link(Subset *subset, const uint8_t *wanted) {
    const size_t *points = subset->hull.indices;
    return sure__skeleton_link(subset->job, points ? &subset->hull : subset->whole, points, wanted,
                               &subset->skeleton);
}

typedef struct {
    const Subset *subset;
    const Id *points;
    bool are_measured;
    double goal;
} Measuring;

static void measure_piece(void *context, size_t begin, size_t end) {
    const Measuring *measuring = context;
    const Subset *subset = measuring->subset;
    ConvexSet set = {&subset->vertices, .skeleton = &subset->skeleton};
    Closest last = {0};
    for (const Id *point = measuring->points + begin; point < measuring->points + end; point++) {
        Closest start = {0}, *own = &subset->closest[*point];
        if (subset->kept[*point])
            continue;
        for (int i = 0; measuring->are_measured && i < own->count; i++)
            if (subset->kept[own->at[i]])
                start.at[start.count++] = own->at[i];
        last = *own = sure__closest(&set, vertex_at(&subset->vertices, *point),
                                    start.count > 0 ? start : last, measuring->goal);
    }
}

void sure__measure_points(const Subset *subset, const Id *points, size_t count, bool are_measured,
                          double goal) {
    sure__parallel_for(subset->job, count, GRAIN, measure_piece,
                       &(Measuring){subset, points, are_measured, goal});
}

double sure__subset_distance(const Subset *subset) {
    double distance = 0;
    for (size_t point = 0; point < subset->vertices.count; point++)
        if (!subset->kept[point] && subset->closest[point].distance > distance)
            distance = subset->closest[point].distance;
    return distance;
}

sure_status sure__take_subset(Subset *subset, Mesh *mesh) {
    size_t count = 0;
    for (size_t point = 0; point < subset->vertices.count; point++)
        count += subset->kept[point];
    if (count == subset->vertices.count)
        return SURE_OK;
    bool is_current = subset->hull.vertices.count == count;
    for (size_t slot = 0; is_current && slot < count; slot++)
        is_current = subset->kept[subset->hull.indices[slot]];
    if (!is_current)
        TRY(sure__subset_hull(subset));
    for (size_t slot = 0; slot < count; slot++)
        subset->hull.indices[slot] = mesh->indices[subset->hull.indices[slot]];
    sure__mesh_release(subset->job, mesh);
    *mesh = subset->hull;
    subset->hull = (Mesh){0};
    return SURE_OK;
}
