/* A region at a tolerance is the hull of its corners at that tolerance. Each ray of an unbounded
 * one is a further point, very far away, and its faces are the exact ones on the corners that are
 * left. */
#include "derived/halfspace/halfspace.h"

#include "derived/simplify/reduce.h"
#include "derived/simplify/simplify.h"
#include "derived/simplify/subset.h"
#include "points/sample.h"

/* A corner adds up the roundings of the planes that meet in it. */
#define AUTO_FACTOR 4.0

/* In the corners' magnitude. */
#define FAR_AWAY 0x1p48

typedef struct {
    Job *job;
    const double *rows;
    const Region *exact;
    Doubles points; /* its corners, and then the far ones */
    Vertices all;
    double tolerance; /* in their unit */
    Mesh mesh;
    Approximation approximation;
    Skeleton skeleton;
    Id *numbers;      /* for each corner: its new one, or NO_ID */
    Closest *closest; /* for each corner, among those that are kept */
    Region merged;
} CornerMerge;

static sure_status list_points(CornerMerge *merge, double magnitude) {
    const Region *exact = merge->exact;
    Pool *pool = &merge->job->pool;
    for (size_t i = 0; i < exact->corners.count; i++)
        TRY(PUSH(pool, &merge->points, exact->corners.items[i]));
    for (size_t i = 0; i < exact->rays.count; i++)
        TRY(PUSH(pool, &merge->points,
                 exact->corners.items[i % (size_t)merge->all.ambient] +
                     FAR_AWAY * magnitude * exact->rays.items[i]));
    merge->all.coordinates = merge->points.items;
    merge->all.count = merge->points.count / (size_t)merge->all.ambient;
    return SURE_OK;
}

static sure_status choose_corners(CornerMerge *merge, double tolerance) {
    Job *job = merge->job;
    const Vertices *all = &merge->all;
    sure_array array = packed_array(all->coordinates, all->count, all->ambient, SURE_FLOAT64);
    Ids flat_edges = {0};
    TRY(sure__hull_of_few(job, all->coordinates, NULL, all->count, all->ambient, &merge->mesh));
    TRY(merge->exact->rays.count == 0
            ? sure__simplify(job, &array, (Fidelity){.tolerance = tolerance}, &merge->mesh,
                             &merge->approximation)
            : sure__reduce(job, (Limits){all->exponent, merge->tolerance, SIZE_MAX, 0},
                           &merge->mesh, &(double){0}, &flat_edges));
    TRY(sure__skeleton_start(job, all->count, &merge->skeleton));
    return sure__skeleton_link(job, &merge->mesh, merge->mesh.indices, NULL, &merge->skeleton);
}

/* They keep their order; but a bounded polygon in 2D starts at its least again. */
static sure_status number_corners(CornerMerge *merge) {
    Pool *pool = &merge->job->pool;
    size_t count = merge->exact->ends.count, ambient = (size_t)merge->all.ambient,
           first = ambient == 2 && merge->exact->rays.count == 0 ? merge->mesh.indices[0] : 0;
    TRY(ALLOCATE_FILLED(pool, &merge->numbers, merge->all.count, 0xff));
    TRY(ALLOCATE(pool, &merge->closest, count));
    ConvexSet kept = {&merge->all, .skeleton = &merge->skeleton};
    Closest last = {0};
    for (size_t i = 0; i < count; i++) {
        size_t corner = (first + i) % count;
        bool is_kept = merge->skeleton.around[corner].count > 0;
        last = merge->closest[corner] =
            is_kept ? (Closest){{(Id)corner}, .count = 1}
                    : sure__closest(&kept, vertex_at(&merge->all, corner), last, merge->tolerance);
        merge->numbers[corner] = is_kept ? (Id)(merge->merged.corners.count / ambient) : NO_ID;
        for (size_t axis = 0; is_kept && axis < ambient; axis++)
            TRY(PUSH(pool, &merge->merged.corners, merge->points.items[corner * ambient + axis]));
    }
    return SURE_OK;
}

static bool is_on_plane(const CornerMerge *merge, Id corner, size_t halfspace) {
    int ambient = merge->all.ambient;
    const double *row = merge->rows + halfspace * (size_t)(ambient + 1);
    double largest = vec3_largest(vec3_of(row, ambient));
    int shift = largest > 0 ? -ilogb(largest) : 0;
    Vec3 normal = vec3_ldexp(vec3_of(row, ambient), shift);
    double height = vec3_dot(normal, vertex_at(&merge->all, corner)) +
                    ldexp(row[ambient], shift - merge->all.exponent);
    return merge->numbers[corner] != NO_ID &&
           fabs(height) <= 2 * merge->tolerance * vec3_length(normal);
}

static sure_status list_meetings(CornerMerge *merge) {
    Pool *pool = &merge->job->pool;
    const Region *exact = merge->exact;
    KeyedArray pairs = {0};
    for (size_t corner = 0; corner < exact->ends.count; corner++) {
        Span span = stretch_at(&exact->ends, corner);
        const Closest *closest = &merge->closest[corner];
        for (size_t i = span.begin; i < end_of(span); i++)
            for (const Id *heir = closest->at; heir < closest->at + closest->count; heir++)
                if (*heir == corner || is_on_plane(merge, *heir, exact->meeting.items[i]))
                    TRY(PUSH(pool, &pairs,
                             (Keyed){.key = (uint64_t)merge->numbers[*heir] << 32 |
                                            exact->meeting.items[i]}));
    }
    TRY(sure__sort_keyed(merge->job, pairs.items, pairs.count));
    for (size_t corner = 0, i = 0;
         corner < merge->merged.corners.count / (size_t)merge->all.ambient; corner++) {
        for (; i < pairs.count && pairs.items[i].key >> 32 == corner; i++)
            if (i == 0 || pairs.items[i].key != pairs.items[i - 1].key)
                TRY(PUSH(pool, &merge->merged.meeting, (Id)pairs.items[i].key));
        TRY(PUSH(pool, &merge->merged.ends, merge->merged.meeting.count));
    }
    return SURE_OK;
}

static sure_status list_hull_faces(CornerMerge *merge) {
    const Mesh *mesh = &merge->mesh;
    const Polygons *polygons = &merge->approximation.faces;
    for (size_t face = 0; face < polygon_count(mesh, polygons); face++) {
        for (size_t i = 0; i < polygon_size(mesh, polygons, face); i++)
            TRY(PUSH(&merge->job->pool, &merge->merged.face_corners,
                     merge->numbers[mesh->indices[polygon_slot(mesh, polygons, face, i)]]));
        TRY(PUSH(&merge->job->pool, &merge->merged.face_ends, merge->merged.face_corners.count));
    }
    merge->merged.dimension = mesh->dimension;
    return SURE_OK;
}

/* The new number of the nearest kept corner among those that a corner rests on, or NO_ID. */
static Id heir_of(const CornerMerge *merge, size_t corner) {
    const Closest *closest = &merge->closest[corner];
    Id heir = NO_ID;
    double least = HUGE_VAL;
    for (const Id *at = closest->at; at < closest->at + closest->count; at++) {
        double square =
            vec3_square(vec3_sub(vertex_at(&merge->all, *at), vertex_at(&merge->all, corner)));
        if (square < least && merge->numbers[*at] != NO_ID)
            least = square, heir = merge->numbers[*at];
    }
    return heir;
}

static sure_status list_open_faces(CornerMerge *merge) {
    Sizes *corners = &merge->merged.face_corners;
    for (size_t face = 0; face < merge->exact->face_ends.count; face++) {
        Span span = stretch_at(&merge->exact->face_ends, face);
        size_t first = corners->count;
        for (size_t i = span.begin; i < end_of(span); i++) {
            Id heir = heir_of(merge, merge->exact->face_corners.items[i]);
            if (heir != NO_ID &&
                (corners->count == first ||
                 (heir != corners->items[corners->count - 1] && heir != corners->items[first])))
                TRY(PUSH(&merge->job->pool, corners, heir));
        }
        TRY(PUSH(&merge->job->pool, &merge->merged.face_ends, corners->count));
    }
    return SURE_OK;
}

/* Corners that are beyond the doubles, or would take the far points there, are left as they are. */
sure_status sure__merge_corners(Job *job, const double *rows, int ambient, Region *region) {
    double magnitude = magnitude_of(region->corners.items, region->corners.count),
           given = job->options.tolerance,
           tolerance = (given < 0 ? AUTO_FACTOR : 1) *
                       sure__resolve_tolerance(given, SURE_FLOAT64, magnitude);
    if (region->ends.count < 2 || isinf(magnitude * (region->rays.count > 0 ? 2 * FAR_AWAY : 1)))
        return SURE_OK;
    CornerMerge merge = {
        job, rows, region, .all = {.ambient = ambient, .exponent = unit_for(magnitude)},
        .merged = {region->dimension, .rays = region->rays, .redundant = region->redundant}};
    merge.tolerance = ldexp(tolerance, -merge.all.exponent);
    TRY(list_points(&merge, magnitude));
    TRY(choose_corners(&merge, tolerance));
    TRY(number_corners(&merge));
    TRY(list_meetings(&merge));
    TRY(region->rays.count == 0 ? list_hull_faces(&merge) : list_open_faces(&merge));
    *region = merge.merged;
    return SURE_OK;
}
