/* Randomised incremental construction on a placing triangulation, in O(n log n) expected time on
 * any input. It stands behind Quickhull, which some inputs make quadratic.
 *
 * All threads walk one phase of the insertion order through the triangulation as it stands. That is
 * most of the work, and finishes the points inside. One thread then inserts the others. */
#include "exact/incremental_hull.h"

#include "base/parallel.h"
#include "exact/quickhull/quickhull.h"
#include "points/insertion_order.h"

enum { WALK_GRAIN = 256, EDGE_GRAIN = 1 << 12, REPORT_EVERY = 1 << 16 };

typedef struct {
    double xyz[3];
} Coordinates;

typedef struct {
    const Cloud *cloud;
    const HullMesh *rules;
    Triangulation triangulation;
    ARRAY(Coordinates) positions; /* of each vertex */
    Keyed *phase;                 /* each key becomes the simplex that its point has reached */
    Ids seen;
    SharpEdges *sharp;
} IncrementalHull;

static const double *vertex_xyz(const IncrementalHull *hull, Id vertex) {
    return hull->positions.items[vertex].xyz;
}

/* 1 if the point is beyond the base of a simplex, as seen from the hull that had it as a facet. */
static int over_base(const IncrementalHull *hull, const Simplex *simplex, const double *point) {
    return orientation_on(hull->rules, point, vertex_xyz(hull, simplex->vertex[1]),
                          vertex_xyz(hull, simplex->vertex[2]),
                          vertex_xyz(hull, simplex->vertex[3]));
}

static bool is_beyond(const IncrementalHull *hull, const Simplex *simplex, int side,
                      const double *point) {
    int next = next_side(side);
    return orientation_on(hull->rules, vertex_xyz(hull, simplex->vertex[0]), point,
                          vertex_xyz(hull, simplex->vertex[next]),
                          vertex_xyz(hull, simplex->vertex[next_side(next)])) < 0;
}

/* Walks to a ghost that the point sees or a simplex that holds it, from simplex 0 or from one whose
 * base it sees. */
static Id walk(const IncrementalHull *hull, Id at, const double *point) {
    const Simplex *simplices = hull->triangulation.simplices.items;
    if (at == 0 && over_base(hull, &simplices[0], point) < 0)
        at = simplices[0].neighbor[0];
    for (Id from = NO_ID; !is_ghost(&simplices[at]);) {
        const Simplex *simplex = &simplices[at];
        int side = 1;
        while (side <= 3 &&
               (simplex->neighbor[side] == from || !is_beyond(hull, simplex, side, point)))
            side++;
        if (side > 3)
            break;
        from = at;
        at = simplex->neighbor[side];
    }
    return at;
}

/* The vertex of a simplex that equals the point but has a higher index, or NO_ID. */
static Id later_duplicate(const IncrementalHull *hull, const Simplex *simplex, Id point) {
    for (int i = 0; i < 4; i++) {
        Id vertex = simplex->vertex[i];
        if (are_equal_on(hull->rules, vertex_xyz(hull, vertex), cloud_point(hull->cloud, point)) &&
            point < hull->triangulation.points.items[vertex])
            return vertex;
    }
    return NO_ID;
}

/* Finds for each point the simplex to go on from, or NO_ID if nothing is left to do for it. */
static void locate_phase(void *context, size_t begin, size_t end) {
    const IncrementalHull *hull = context;
    for (Keyed *entry = hull->phase + begin; entry < hull->phase + end; entry++) {
        Id at = walk(hull, 0, cloud_point(hull->cloud, entry->id));
        const Simplex *simplex = &hull->triangulation.simplices.items[at];
        entry->key =
            !is_ghost(simplex) && later_duplicate(hull, simplex, entry->id) == NO_ID ? NO_ID : at;
    }
}

/* Floods the facets that a point sees, from one of them. Giving each its apex marks it as seen. */
static sure_status flood(Job *job, IncrementalHull *hull, Id ghost, const double *point) {
    Simplex *simplices = hull->triangulation.simplices.items;
    Id apex = (Id)hull->positions.count;
    hull->seen.count = 0;
    simplices[ghost].vertex[0] = apex;
    TRY(PUSH(&job->pool, &hull->seen, ghost));
    for (size_t i = 0; i < hull->seen.count; i++) {
        for (int side = 1; side <= 3; side++) {
            Id next = simplices[hull->seen.items[i]].neighbor[side];
            if (is_ghost(&simplices[next]) && over_base(hull, &simplices[next], point) > 0) {
                simplices[next].vertex[0] = apex;
                TRY(PUSH(&job->pool, &hull->seen, next));
            }
        }
    }
    return SURE_OK;
}

static sure_status add_position(Job *job, IncrementalHull *hull, const double *xyz) {
    return PUSH(&job->pool, &hull->positions, (Coordinates){{xyz[0], xyz[1], xyz[2]}});
}

static sure_status insert(Job *job, IncrementalHull *hull, Id point, Id from) {
    Triangulation *triangulation = &hull->triangulation;
    const double *xyz = cloud_point(hull->cloud, point);
    Id at = walk(hull, from, xyz);
    if (!is_ghost(&triangulation->simplices.items[at])) {
        Id duplicate = later_duplicate(hull, &triangulation->simplices.items[at], point);
        if (duplicate != NO_ID)
            triangulation->points.items[duplicate] = point;
        return SURE_OK;
    }
    TRY(flood(job, hull, at, xyz));
    TRY(sure__triangulation_place(job, triangulation, point, &hull->seen));
    return add_position(job, hull, xyz);
}

static sure_status insert_all(Job *job, IncrementalHull *hull, const Cloud *cloud) {
    Keyed *order;
    TRY(sure__insertion_order(job, cloud, 3, 1, &order));
    for (size_t i = 0; i < cloud->count;) {
        size_t end = sure__end_of_phase(order, i, cloud->count);
        hull->phase = order + i;
        sure__parallel_for(job, end - i, WALK_GRAIN, locate_phase, hull);
        for (; i < end; i++) {
            if (i % REPORT_EVERY == 0)
                TRY(sure__job_progress(job, "insert", i, cloud->count));
            if (order[i].key != NO_ID)
                TRY(insert(job, hull, order[i].id, (Id)order[i].key));
        }
    }
    FREE(&job->pool, order);
    return SURE_OK;
}

static void find_sharp_edges(void *context, size_t begin, size_t end) {
    const IncrementalHull *hull = context;
    const Triangulation *triangulation = &hull->triangulation;
    for (Id ghost = (Id)begin; ghost < end; ghost++) {
        const Simplex *simplex = &triangulation->simplices.items[ghost];
        int sharp = 0;
        for (int side = 1; is_ghost(simplex) && side <= 3; side++) {
            const double *across = vertex_xyz(hull, vertex_across(triangulation, ghost, side));
            sharp |= (over_base(hull, simplex, across) != 0) << side;
        }
        hull->sharp[ghost] = (SharpEdges)sharp;
    }
}

sure_status sure__incremental_hull(Job *job, const Cloud *cloud, const HullMesh *rules,
                                   Id corners[4], Mesh *mesh) {
    job->stats.fallbacks++;
    if (orientation_on(rules, cloud_point(cloud, corners[0]), cloud_point(cloud, corners[1]),
                       cloud_point(cloud, corners[2]), cloud_point(cloud, corners[3])) < 0)
        swap_ids(&corners[0], &corners[1]);
    IncrementalHull hull = {cloud, .rules = rules};
    TRY(sure__triangulation_start(job, &hull.triangulation, 3, corners));
    for (int i = 0; i < 4; i++)
        TRY(add_position(job, &hull, cloud_point(cloud, corners[i])));
    TRY(insert_all(job, &hull, cloud));

    TRY(ALLOCATE(&job->pool, &hull.sharp, hull.triangulation.simplices.count));
    sure__parallel_for(job, hull.triangulation.simplices.count, EDGE_GRAIN, find_sharp_edges,
                       &hull);
    RELEASE(&job->pool, &hull.positions);
    RELEASE(&job->pool, &hull.seen);
    FaceList faces;
    TRY(sure__trace_faces(job, &hull.triangulation, hull.sharp, &faces));
    FREE(&job->pool, hull.sharp);
    sure__triangulation_release(job, &hull.triangulation);
    return sure__mesh_of_faces(job, &faces, cloud, mesh);
}
