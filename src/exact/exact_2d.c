/* The exact hull in 2D: the prefilter, and then the monotone chain, on each nested sample in turn.
 * Each level sorts its survivors afresh. The vertices of the level before are among them, since the
 * samples are nested and no vertex is culled. */
#include "exact/exact.h"

#include "exact/prefilter/prefilter.h"
#include "exact/prefilter/triangle_culling.h"
#include "mesh/point_location.h"

static bool edge_corners(const void *hull, Id edge, const double *corners[3]) {
    const Mesh *mesh = hull;
    corners[0] = mesh_point(mesh, edge);
    corners[1] = mesh_point(mesh, edge + 1 < mesh->vertices.count ? edge + 1 : 0);
    return true;
}

static double cross(const double *a, const double *b) {
    return a[0] * b[1] - a[1] * b[0];
}

/* Bisects the corners by their angle from the first, as seen from the centre. */
static Id shoot_at_edge(const void *hull, const Whitening *whitening, CubeCoordinates ray, Id near,
                        size_t steps) {
    (void)near, (void)steps;
    const Mesh *mesh = hull;
    double sign = ray.face % 2 ? -1 : 1, direction[2], first[3], image[3];
    direction[ray.face / 2] = sign;
    direction[1 - ray.face / 2] = sign * ray.u;
    whiten(whitening, mesh_point(mesh, 0), first);
    bool late = cross(first, direction) < 0;
    Id low = 0, high = (Id)mesh->vertices.count;
    while (high - low > 1) {
        Id middle = low + (high - low) / 2;
        whiten(whitening, mesh_point(mesh, middle), image);
        bool before = (cross(first, image) < 0) == late ? cross(image, direction) > 0 : late;
        *(before ? &low : &high) = middle;
    }
    return low;
}

/* Whether a point is outside a polygon, or equals a vertex and has no higher index. */
static bool is_off_polygon(const Mesh *mesh, const Point *point) {
    Id fan[3];
    bisect_fan(mesh, PLANE_XY, point->xyz, fan);
    for (int i = 0; i < 3; i++)
        if (compare_points(mesh_point(mesh, fan[i]), point->xyz, 2) == 0)
            return point->index <= mesh->indices[fan[i]];
    for (int i = 0; i < 3; i++)
        if (orient2(mesh_point(mesh, fan[i]), mesh_point(mesh, fan[(i + 1) % 3]), point->xyz,
                    PLANE_XY) < 0)
            return true;
    return false;
}

/* Whether a point is on the segment between two others, and not at an end. */
static bool is_between(const double *a, const double *b, const double *point) {
    int axis = a[0] == b[0];
    bool within = ((a[axis] < point[axis]) & (point[axis] < b[axis])) |
                  ((b[axis] < point[axis]) & (point[axis] < a[axis]));
    return within && orient2(a, b, point, PLANE_XY) == 0;
}

static uint64_t polygon_candidates(void *hull, const double *centre, const PointBatch *batch,
                                   uint64_t in_doubt, Id *nears) {
    (void)centre;
    uint64_t needed = 0;
    for (; in_doubt != 0; in_doubt &= in_doubt - 1) {
        int i = __builtin_ctzll(in_doubt);
        const double *ends[3];
        (void)edge_corners(hull, nears[i], ends);
        if (!is_between(ends[0], ends[1], batch->points[i].xyz))
            needed |= (uint64_t)is_off_polygon(hull, &batch->points[i]) << i;
    }
    return needed;
}

/* Finds the points of a sample that survive the hull of the level before. */
static sure_status filter_level(Job *job, Mesh *inner, const Sample *sample, PointSet *set) {
    size_t count = inner->vertices.count;
    if (inner->dimension < 2)
        return sure__point_set_start(job, sample, NULL, NULL, set);
    Box box = sure__cloud_box(&(Cloud){inner->coordinates, count, 2, NULL});
    ConvexBody body = {inner, 2, count, count, box, edge_corners, shoot_at_edge, polygon_candidates,
                       NULL};
    CubeMap map;
    bool is_built;
    TRY(sure__prefilter(job, &body, sample, &map, &is_built, set));
    sure__cube_map_release(job, &map);
    return SURE_OK;
}

sure_status sure__exact_hull_2d(Job *job, const sure_array *array, Mesh *mesh, size_t *survivors) {
    NestedSamples levels;
    sure__plan_samples(job, array, &levels);
    *mesh = (Mesh){.dimension = -1};
    for (size_t level = levels.count; level-- > 0;) {
        PointSet set;
        Cloud cloud;
        TRY(filter_level(job, mesh, &levels.samples[level], &set));
        sure__mesh_release(job, mesh);
        TRY(sure__cloud_of_set(job, &set, &cloud));
        TRY(sure__cull_by_triangles(job, &cloud));
        TRY(sure__monotone_chain(job, &cloud, mesh));
        sure__cloud_release(job, &cloud);
        *survivors = cloud.count;
    }
    return SURE_OK;
}
