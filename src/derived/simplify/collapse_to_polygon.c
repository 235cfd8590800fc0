/* The solid is seen across its narrowest slab, and the outline of that view is reduced in the
 * plane.
 *
 * The proof. Let every point be within e of the polygon in the view, and within h of each of its
 * vertices in height. Then it is within sqrt(e^2 + h^2) of the polygon, however that is cut into
 * triangles. If h is too large for the solid's own outline, that of the points near the slab's
 * middle is tried. */
#include "derived/simplify/collapse.h"

#include "derived/simplify/slab.h"
#include "derived/simplify/subset.h"
#include "numeric/predicates.h"

typedef ARRAY(Point) PointList;

typedef struct {
    Collapse *collapse;
    Frame frame; /* its x and y are along the slab */
    Slab slab;   /* in the frame that `level` is */
    Frame level;
    double blur; /* a bound on what rounding does to a distance in the view */
    PointList points;
    Doubles view; /* x and y of those */
} Flattening;

/* x and y in the view, and the height in the slab. */
static Vec3 seen(const Flattening *flattening, Vec3 point) {
    Vec3 local = sure__in_frame(&flattening->level, point);
    return (Vec3){vec3_dot(local, flattening->frame.x), vec3_dot(local, flattening->frame.y),
                  vec3_dot(local, flattening->slab.normal)};
}

static Vec3 seen_point(const Flattening *flattening, const Point *point) {
    return seen(flattening, in_unit(&flattening->collapse->vertices, point->xyz));
}

static sure_status find_slab(Flattening *flattening, bool *fits) {
    const Collapse *collapse = flattening->collapse;
    const Id *spread = collapse->spread;
    Vec3 *local, a = vertex_at(&collapse->vertices, spread[0]),
                 b = vertex_at(&collapse->vertices, spread[1]);
    double radius = 0;
    flattening->level = sure__frame_of(a, b, vertex_at(&collapse->vertices, spread[2]));
    flattening->level.origin = vec3_scale(vec3_add(a, b), 0.5);
    TRY(ALLOCATE(&collapse->job->pool, &local, collapse->vertices.count));
    for (size_t i = 0; i < collapse->vertices.count; i++) {
        local[i] = sure__in_frame(&flattening->level, vertex_at(&collapse->vertices, i));
        radius = fmax(radius, vec3_length(local[i]));
    }
    flattening->slab = level_slab(spread[0], spread[1], spread[2]);
    *fits = vec3_square(flattening->level.z) > 0 &&
            sure__fit_slab(local, collapse->vertices.count, 0, 2 * collapse->limits.tolerance,
                           &flattening->slab);
    Vec3 normal = flattening->slab.normal;
    flattening->frame.y = vec3_unit(vec3_cross(normal, (Vec3){1, 0, 0}));
    flattening->frame.x = vec3_cross(flattening->frame.y, normal);
    *fits = *fits && vec3_square(flattening->frame.y) > 0;
    flattening->blur =
        2 * ROUNDOFF * radius * (1 + 8 * (fabs(normal.x) + fabs(normal.y) > 0x1p-30)) +
        UNDERFLOW_DISTANCE;
    FREE(&collapse->job->pool, local);
    return SURE_OK;
}

static sure_status add_to_view(Flattening *flattening, Point point, double band) {
    Pool *pool = &flattening->collapse->job->pool;
    Vec3 at = seen_point(flattening, &point);
    if (!(fabs(at.z - (flattening->slab.low + flattening->slab.high) / 2) <= band))
        return SURE_OK;
    TRY(PUSH(pool, &flattening->points, point));
    TRY(PUSH(pool, &flattening->view, at.x));
    return PUSH(pool, &flattening->view, at.y);
}

/* Of the hull's vertices if the band is infinite, and else of all points within it of the middle.
 */
static sure_status find_outline(Flattening *flattening, const Mesh *hull, double band,
                                Mesh *outline) {
    const Collapse *collapse = flattening->collapse;
    flattening->points.count = flattening->view.count = 0;
    for (size_t i = 0; i < (isinf(band) ? hull->vertices.count : collapse->points.count); i++) {
        Point point =
            isinf(band) ? (Point){.index = hull->indices[i]} : array_point(&collapse->points, i);
        if (isinf(band))
            memcpy(point.xyz, mesh_point(hull, (Id)i), sizeof point.xyz);
        else
            point.index = candidate_index(collapse, i);
        TRY(add_to_view(flattening, point, band));
    }
    return sure__hull_of_few(collapse->job, flattening->view.items, NULL, flattening->points.count,
                             2, outline);
}

static const Point *ring_point(const Flattening *flattening, const Mesh *outline, size_t slot) {
    return &flattening->points.items[outline->indices[slot]];
}

/* The h of the proof. */
static double greatest_rise(const Flattening *flattening, const Mesh *outline) {
    double rise = 0;
    for (size_t slot = 0; slot < outline->vertices.count; slot++) {
        double height = seen_point(flattening, ring_point(flattening, outline, slot)).z;
        rise = fmax(rise, fmax(flattening->slab.high - height, height - flattening->slab.low));
    }
    Vec3 normal = flattening->slab.normal;
    return rise * (1 + 16 * ROUNDOFF) + flattening->blur * (fabs(normal.x) + fabs(normal.y));
}

/* How far the hull reaches beyond an outline in the view. */
static sure_status measure_excess(const Flattening *flattening, const Mesh *outline,
                                  double *excess) {
    const Collapse *collapse = flattening->collapse;
    Vertices ring = vertices_of(outline, 0);
    Skeleton skeleton;
    TRY(sure__skeleton_start(collapse->job, ring.count, &skeleton));
    TRY(sure__skeleton_link(collapse->job, outline, NULL, NULL, &skeleton));
    Closest closest = {0};
    for (size_t i = 0; i < collapse->vertices.count; i++) {
        Vec3 at = seen(flattening, vertex_at(&collapse->vertices, i));
        closest = sure__closest(&(ConvexSet){&ring, .skeleton = &skeleton}, (Vec3){at.x, at.y, 0},
                                closest, flattening->blur);
        *excess = fmax(*excess, closest.distance);
    }
    skeleton_release(collapse->job, &skeleton);
    return SURE_OK;
}

/* The distance from one of the sides of a ring, in space. */
static double from_sides(const Vec3 *corners, int count, Vec3 point) {
    double least = HUGE_VAL;
    for (int i = 1; i < count; i++)
        least = fmin(least, segment_distance(corners[i - 1], corners[i], point));
    return least;
}

static double turn_in_view(Vec3 a, Vec3 b, Vec3 c) {
    return vec3_cross(vec3_sub(b, a), vec3_sub(c, a)).z;
}

/* How far the points that the middle one of five corners has served would be without it, as far as
 * that stays within the limit. They are those near it that are not inside both of its sides and
 * their chord. */
static double distance_without(const Flattening *flattening, const Vec3 around[5], double limit) {
    const Collapse *collapse = flattening->collapse;
    Vec3 sides[4] = {around[0], around[1], around[3], around[4]}, corner = around[2];
    double distance = from_sides(sides, 4, corner), slack = 16 * flattening->blur,
           reach = fmax(vec3_length(vec3_sub(around[1], corner)),
                        vec3_length(vec3_sub(around[3], corner))) +
                   2 * collapse->limits.tolerance;
    for (size_t i = 0; i < collapse->points.count && distance + slack <= limit; i++) {
        Vec3 at = candidate_at(collapse, i);
        if (!is_number(at) || vec3_length(vec3_sub(at = seen(flattening, at), corner)) > reach)
            continue;
        if (fmin(turn_in_view(around[1], around[3], at),
                 fmin(turn_in_view(around[1], corner, at), turn_in_view(corner, around[3], at))) <
            slack * reach)
            distance = fmax(distance, from_sides(sides, 4, at));
    }
    return distance + slack;
}

/* The proof's bound takes the farthest point in the view for the farthest in height too. So a
 * corner that it keeps may yet go, by the distances of the points themselves. */
static void drop_spare_corners(const Flattening *flattening, Mesh *outline) {
    Collapse *collapse = flattening->collapse;
    for (size_t slot = 0, *count = &outline->vertices.count; slot<*count && * count> 3; slot++) {
        Vec3 around[5];
        for (size_t i = 0; i < 5; i++)
            around[i] = seen_point(
                flattening, ring_point(flattening, outline, (slot + *count + i - 2) % *count));
        double distance = distance_without(flattening, around, collapse->limits.tolerance);
        if (distance > collapse->limits.tolerance)
            continue;
        collapse->distance = fmax(collapse->distance, distance);
        memmove(outline->indices + slot, outline->indices + slot + 1,
                (--*count - slot) * sizeof(size_t));
        slot--;
    }
}

/* A polygon in space turns counter-clockwise in the first coordinate plane in which it has an area.
 */
static bool turns_backwards(const Flattening *flattening) {
    const Frame *level = &flattening->level;
    Vec3 local = flattening->slab.normal,
         normal = vec3_add(vec3_add(vec3_scale(level->x, local.x), vec3_scale(level->y, local.y)),
                           vec3_scale(level->z, local.z));
    return (fabs(normal.z) > 0x1p-20   ? normal.z
            : fabs(normal.x) > 0x1p-20 ? normal.x
                                       : normal.y) < 0;
}

static sure_status build_polygon(const Flattening *flattening, const Mesh *outline) {
    Collapse *collapse = flattening->collapse;
    Job *job = collapse->job;
    size_t count = outline->vertices.count, *indices;
    FaceList ring = {.dimension = (int)min_size(count - 1, 2)};
    Keyed *order;
    double *coordinates;
    TRY(ALLOCATE(&job->pool, &order, count));
    TRY(ALLOCATE(&job->pool, &indices, count));
    TRY(ALLOCATE(&job->pool, &coordinates, 3 * count));
    TRY(EXTEND(&job->pool, &ring.corners, count));
    for (Id slot = 0; slot < count; slot++)
        order[slot] = (Keyed){ring_point(flattening, outline, slot)->index, slot};
    TRY(sure__sort_keyed(job, order, count));
    for (Id i = 0; i < count; i++) {
        ring.corners.items[turns_backwards(flattening) ? count - 1 - order[i].id : order[i].id] = i;
        indices[i] = (size_t)order[i].key;
        memcpy(coordinates + 3 * (size_t)i, ring_point(flattening, outline, order[i].id)->xyz,
               3 * sizeof(double));
    }
    TRY(sure__mesh_build(job, &ring, 3, count, &collapse->mesh, &collapse->is_found));
    TRY(sure__mesh_attach(job, &collapse->mesh, coordinates, indices));
    FREE(&job->pool, order, indices, coordinates);
    return SURE_OK;
}

static sure_status try_outline(Flattening *flattening, Mesh *outline, bool holds_all) {
    Collapse *collapse = flattening->collapse;
    double tolerance = collapse->limits.tolerance, rise = greatest_rise(flattening, outline),
           excess = 0, dropped;
    if (!holds_all)
        TRY(measure_excess(flattening, outline, &excess));
    excess += flattening->blur;
    double spare = sqrt((tolerance - rise) * (tolerance + rise)) * (1 - 16 * ROUNDOFF) - excess;
    if (!(spare >= 0))
        return SURE_OK;
    Ids flat_corners = {0};
    TRY(sure__reduce(collapse->job, (Limits){0, spare, collapse->limits.most, 0}, outline, &dropped,
                     &flat_corners));
    RELEASE(&collapse->job->pool, &flat_corners);
    collapse->distance =
        hypot(excess + dropped, greatest_rise(flattening, outline)) * (1 + 4 * ROUNDOFF);
    if (dropped <= spare)
        drop_spare_corners(flattening, outline);
    return build_polygon(flattening, outline);
}

sure_status sure__collapse_to_polygon(Collapse *collapse, const Mesh *hull) {
    static const double BANDS[] = {HUGE_VAL, 0.99, 0.75,
                                   0.5,      0.25, 0.01}; /* of what the tolerance leaves */
    Flattening flattening = {.collapse = collapse};
    bool fits;
    TRY(find_slab(&flattening, &fits));
    double spare = collapse->limits.tolerance - (flattening.slab.high - flattening.slab.low) / 2;
    for (size_t i = 0; fits && !collapse->is_found && i < sizeof BANDS / sizeof *BANDS; i++) {
        Mesh outline;
        TRY(find_outline(&flattening, hull, i == 0 ? BANDS[i] : BANDS[i] * spare, &outline));
        fits = outline.dimension == 2;
        if (fits)
            TRY(try_outline(&flattening, &outline, i == 0));
        sure__mesh_release(collapse->job, &outline);
    }
    FREE(&collapse->job->pool, flattening.points.items, flattening.view.items);
    return SURE_OK;
}
