/* Finding the triangle that holds a point, by jump and walk (Muecke, Saias and Zhu, "Fast
 * Randomized Point Location Without Preprocessing in Two- and Three-Dimensional Delaunay
 * Triangulations", 1996). The points are taken along a Morton curve, and each walk starts where the
 * one before ended. Where the walks are long, separating chains take over. */
#include "base/parallel.h"
#include "derived/delaunay/delaunay.h"
#include "mesh/point_location.h"
#include "mesh/separating_chains.h"
#include "points/insertion_order.h"

enum { GRAIN = 1 << 10, POINTS_AT_A_TIME = 1 << 20 };

typedef struct {
    const Mesh *mesh;
    Cloud cloud;
    Keyed *order;
    size_t *triangles;
    double slack;
    bool has_unplaced, skips_walks;
    SeparatingChains chains; /* or zero */
} TriangleQueries;

#define UNPLACED (SURE_NONE - 1)

typedef struct {
    MeshQuery query;
    size_t steps;
} TriangleWalk;

/* The nearest of about the cube root of the triangles, which balances this against the walk. */
static Id start_near(const Mesh *mesh, const double *point) {
    size_t count = mesh_facet_count(mesh), step = count / (size_t)cbrt((double)count), best = 0;
    double least = HUGE_VAL;
    for (size_t triangle = 0; triangle < count; triangle += step) {
        const double *corner = mesh_point(mesh, mesh_facet_slot(mesh, triangle, 0));
        double distance = fabs(corner[0] - point[0]) + fabs(corner[1] - point[1]);
        best = distance < least ? triangle : best;
        least = fmin(least, distance);
    }
    return (Id)best;
}

static inline unsigned exits_of(void *context, Id triangle) {
    const MeshQuery *query = context;
    const double *corners[3];
    ((TriangleWalk *)context)->steps++;
    edge_starts(query->mesh, triangle, corners);
    return first_exit(corners, query->point);
}

static void find_piece(void *context, size_t begin, size_t end) {
    TriangleQueries *queries = context;
    const Mesh *mesh = queries->mesh;
    VisibilityWalk walk = {NO_ID, 0};
    size_t allowance =
        queries->skips_walks ? 0 : 2 * walking_allowance(mesh, end - begin, queries->cloud.count);
    for (const Keyed *next = queries->order + begin; next < queries->order + end; next++) {
        const double *point = cloud_point(&queries->cloud, next->id);
        size_t *found = &queries->triangles[next->id];
        *found = SURE_NONE;
        if (mesh->dimension != 2 || !isfinite(point[0]) || !isfinite(point[1]))
            continue;
        if (walk.triangle == NO_ID)
            walk.triangle = start_near(mesh, point);
        TriangleWalk counted = {{mesh, point}, 0};
        WalkEnd outcome = visibility_walk(&walk, allowance, exits_of, cross_mesh_edge, &counted);
        allowance -= counted.steps;
        *found = outcome == WALK_TOO_LONG
                     ? UNPLACED
                     : sure__choose_triangle(mesh, point, walk.triangle, outcome == WALK_ARRIVED,
                                             queries->slack);
        if (*found == UNPLACED)
            raise_flag(&queries->has_unplaced);
    }
}

/* The first has shown whether walks pay. */
static void find_later_piece(void *context, size_t begin, size_t end) {
    if (begin > 0)
        find_piece(context, begin, end);
}

static void find_by_chains(void *context, size_t turn) {
    const TriangleQueries *queries = context;
    Id i = queries->order[turn].id;
    if (queries->triangles[i] != UNPLACED)
        return;
    const double *point = cloud_point(&queries->cloud, i);
    ChainPlace found = sure__search_chains(&queries->chains, point);
    queries->triangles[i] = sure__choose_triangle(queries->mesh, point, found.triangle,
                                                  found.place != SURE_OUTSIDE, queries->slack);
}

sure_status sure__find_triangles(Job *job, const Mesh *mesh, const sure_array *array, double slack,
                                 size_t *triangles) {
    double *packed;
    TriangleQueries queries = {mesh, .slack = slack};
    TRY(ALLOCATE(&job->pool, &packed, 2 * min_size(array->count, POINTS_AT_A_TIME)));
    for (size_t done = 0; done < array->count; done += POINTS_AT_A_TIME) {
        TRY(sure__job_progress(job, "find", done, array->count));
        size_t count = min_size(array->count - done, POINTS_AT_A_TIME);
        for (size_t i = 0; i < count; i++)
            memcpy(packed + 2 * i, array_point(array, done + i).xyz, 2 * sizeof *packed);
        queries.cloud = (Cloud){packed, count, 2, NULL};
        queries.triangles = triangles + done;
        TRY(sure__insertion_order(job, &queries.cloud, 2, 3, &queries.order));
        find_piece(&queries, 0, min_size(GRAIN, count));
        queries.skips_walks = queries.has_unplaced;
        sure__parallel_for(job, count, GRAIN, find_later_piece, &queries);
        if (queries.has_unplaced && !queries.chains.edges)
            TRY(sure__build_chains(job, mesh, 1, &queries.chains));
        for_each(job, queries.has_unplaced ? count : 0, GRAIN, find_by_chains, &queries);
        FREE(&job->pool, queries.order);
    }
    return SURE_OK;
}
