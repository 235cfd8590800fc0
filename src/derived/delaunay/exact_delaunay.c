/* The exact Delaunay triangulation: Quickhull on the lifted points, one phase of the insertion
 * order at a time. No point can be culled. Each only has to find a facet that it sees, by a
 * visibility walk across the lower hull. */
#include "derived/delaunay/delaunay.h"

#include "base/parallel.h"
#include "exact/exact.h"
#include "exact/incremental_hull.h"
#include "exact/quickhull/quickhull.h"
#include "points/insertion_order.h"

enum { GRAIN = 1 << 12 };

static bool is_lower_facet(const HullMesh *hull, Id number) {
    const Facet *facet = &hull->facets.items[number];
    return is_in_use(facet) && orient2(corner_xyz(hull, facet, 0), corner_xyz(hull, facet, 1),
                                       corner_xyz(hull, facet, 2), PLANE_XY) < 0;
}

typedef struct {
    const HullMesh *hull;
    const double *point;
    Id beyond; /* the facet across the edge that the walk last came to */
} LowerHullQuery;

static inline unsigned exits_of(void *context, Id facet) {
    const LowerHullQuery *query = context;
    const double *corners[3];
    for (int i = 0; i < 3; i++)
        corners[i] = corner_xyz(query->hull, &query->hull->facets.items[facet], i);
    return first_exit(corners, -1, query->point);
}

static inline Id cross_edge(void *context, Id facet, int edge) {
    LowerHullQuery *query = context;
    query->beyond = facet_across(query->hull, facet, edge);
    return is_lower_facet(query->hull, query->beyond) ? query->beyond : NO_ID;
}

/* Returns a facet that the point sees, or NO_ID if it equals a vertex. A point in a triangle is in
 * its circle, and one beyond the lower hull's boundary sees one of the two facets there. */
static Id walk_to(HullMesh *hull, const Point *point, Id *at) {
    LowerHullQuery query = {hull, point->xyz, NO_ID};
    WalkEnd end = budgeted_walk(hull, at, exits_of, cross_edge, &query);
    if (end == WALK_BLOCKED)
        return side_of(hull, query.beyond, point->xyz) > 0 ? query.beyond : *at;
    const Id *vertex = hull->facets.items[*at].vertex;
    for (int corner = 0; corner < 3; corner++)
        if (merge_duplicate(hull, vertex[corner], point->xyz, point->index))
            return NO_ID;
    return end == WALK_ARRIVED ? *at : NO_ID;
}

typedef struct {
    HullMesh *hull;
    const Cloud *cloud;
    const Keyed *order;
    Id start; /* a facet underneath */
} DelaunayPhase;

static Point point_of(const Cloud *cloud, size_t i) {
    return (Point){{cloud_point(cloud, i)[0], cloud_point(cloud, i)[1], 0}, cloud_index(cloud, i)};
}

static void locate_piece(void *context, size_t begin, size_t end) {
    const DelaunayPhase *phase = context;
    HullMesh *hull = phase->hull;
    Site *sites = hull->sites.items + hull->sites.count;
    for (size_t i = begin; i < end; i++) {
        Point point = point_of(phase->cloud, phase->order[i].id);
        site_set(&sites[i], &point);
    }
    Id at = phase->start;
    for (size_t i = begin; i < end; i++) {
        Point point = {{sites[i].xyz[0], sites[i].xyz[1], 0}, LOAD(sites[i].index)};
        Id seen = walk_to(hull, &point, &at);
        if (seen != NO_ID)
            add_to_outside_set(hull, (Id)(hull->sites.count + i), seen);
    }
}

static sure_status insert_phase(Job *job, DelaunayPhase phase, size_t count) {
    HullMesh *hull = phase.hull;
    size_t first = hull->sites.count;
    TRY(sure__job_progress(job, "locate", 0, count));
    while (!is_lower_facet(hull, phase.start))
        phase.start++;
    sure__parallel_for(job, count, GRAIN, locate_piece, &phase);
    hull->sites.count += count;
    return sure__quickhull_grow(job, hull, first, count);
}

static sure_status grow_hull(Job *job, const Cloud *cloud, const Id corners[4], HullMesh *hull) {
    Keyed *order;
    TRY(sure__job_progress(job, "sort", 0, cloud->count));
    TRY(sure__insertion_order(job, cloud, 2, 3, &order));
    TRY(RESERVE(&job->pool, &hull->sites, cloud->count + 4));
    for (; hull->sites.count < 4; hull->sites.count++) {
        Point point = point_of(cloud, corners[hull->sites.count]);
        site_set(&hull->sites.items[hull->sites.count], &point);
    }
    TRY(sure__quickhull_start_at(job, hull, (Id[]){0, 1, 2, 3}));
    for (size_t begin = 0, end = 0; begin < cloud->count && !is_spent(hull); begin = end) {
        end = sure__end_of_phase(order, begin, cloud->count);
        TRY(insert_phase(job, (DelaunayPhase){hull, cloud, order + begin, 0}, end - begin));
    }
    FREE(&job->pool, order);
    return SURE_OK;
}

/* Whether a point differs from one, leaves the line of two, or leaves the circle of three. */
static bool is_new(const double *const *found, int count, const double *point) {
    return count == 0 ||
           (count == 1   ? compare_points(found[0], point, 2)
            : count == 2 ? orient2(found[0], found[1], point, PLANE_XY)
                         : sure__orient_lifted(found[0], found[1], found[2], point)) != 0;
}

/* Returns how many such points there are. Each search starts afresh: a point that was passed over
 * for being on the line is off the circle. */
static int find_first_corners(const Cloud *cloud, Id corners[4]) {
    const double *found[4] = {0};
    for (int count = 0; count < 4; count++) {
        Id i = 0;
        while (i < cloud->count && !is_new(found, count, cloud_point(cloud, i)))
            i++;
        if (i == cloud->count)
            return count;
        found[count] = cloud_point(cloud, i);
        corners[count] = i;
    }
    return 4;
}

/* Points on one circle or line lift to a flat hull, whose ring is that of their own 2D hull. */
static sure_status find_flat_hull(Job *job, const Cloud *cloud, Mesh *mesh) {
    sure_array plane = packed_array(cloud->coordinates, cloud->count, 3, SURE_FLOAT64);
    plane.dim = 2;
    Mesh ring;
    TRY(sure__exact_hull_2d(job, &plane, &ring, &(size_t){0}));
    FaceList faces = {.dimension = ring.dimension};
    for (size_t i = 0; i < ring.vertices.count; i++)
        TRY(PUSH(&job->pool, &faces.corners, (Id)ring.indices[i]));
    sure__mesh_release(job, &ring);
    return sure__mesh_of_faces(job, &faces, cloud, mesh);
}

static sure_status lifted_hull(Job *job, const Cloud *cloud, int work_factor, Mesh *mesh) {
    Id corners[4];
    if (find_first_corners(cloud, corners) < 4)
        return find_flat_hull(job, cloud, mesh);
    HullMesh hull = {.kind = LIFTED_SITES};
    set_work_budget(&hull, work_factor, cloud->count);
    TRY(grow_hull(job, cloud, corners, &hull));
    if (!is_spent(&hull))
        return sure__extract_mesh(job, &hull, mesh);
    sure__hull_mesh_clear(job, &hull);
    return sure__incremental_hull(job, cloud, &hull, corners, mesh);
}

typedef struct {
    const Mesh *mesh;
    Id *kept;
} LowerHull;

static void find_lower_hull(void *context, size_t begin, size_t end) {
    const LowerHull *lower = context;
    const Mesh *mesh = lower->mesh;
    for (size_t t = begin; t < end; t++) {
        const Id *slots = mesh->triangles.items + 3 * t;
        lower->kept[t] =
            mesh->dimension == 2 || orient2(mesh_point(mesh, slots[0]), mesh_point(mesh, slots[1]),
                                            mesh_point(mesh, slots[2]), PLANE_XY) < 0;
    }
}

sure_status sure__exact_delaunay(Job *job, const Cloud *cloud, int work_factor, Mesh *mesh) {
    TRY(lifted_hull(job, cloud, work_factor, mesh));
    LowerHull lower = {.mesh = mesh};
    TRY(ALLOCATE(&job->pool, &lower.kept, mesh_facet_count(mesh)));
    sure__parallel_for(job, mesh_facet_count(mesh), GRAIN, find_lower_hull, &lower);
    return sure__keep_lower_hull(job, lower.kept, mesh);
}
