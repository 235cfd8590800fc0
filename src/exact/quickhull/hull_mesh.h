/* The hull that Quickhull grows: linked triangles, each with an outside set of points that see it.
 *
 * A point is added only if it is strictly outside, and it replaces only the facets that it sees
 * strictly. So every facet has an area, whatever the input, though neighbours may be coplanar. */
#pragma once

#include "mesh/point_location.h"
#include "numeric/int128.h"
#include "points/cloud.h"

#include <stdatomic.h>

/* A point that is or was a candidate. Of equal ones a vertex ends up with the lowest index. */
typedef struct {
    double xyz[3];
    _Atomic size_t index;
    _Atomic Id facet; /* whose outside set it is in, or NO_ID */
    Id next;          /* in that list */
} Site;

/* Edge e runs from vertex e to the next, counter-clockwise seen from outside. */
typedef struct {
    Id vertex[3]; /* sites; the first is NO_ID if the facet is not in use */
    Id across[3]; /* the same edge in the neighbour: 4 times its number, plus its e */
    _Atomic Id outside;
    _Atomic Id owner; /* the last task that locked it */
} Facet;

/* The cone from a centre to a facet: the outward normal of the wall through each edge. */
typedef struct {
    double walls[3][3];
} RadialCone;

/* The same exactly. */
typedef struct {
    IntegerPlane walls[3];
} IntegerCone;

/* Decides the tests for sites whose coordinates are rounded. The points that it gets are those of
 * Sites. It runs on one thread. */
typedef struct {
    int (*orient)(void *context, const double *const points[4]);
    bool (*are_equal)(void *context, const double *a, const double *b);
    void *context;
    double blur; /* bounds the error of a difference of two coordinates; it may be infinite */
    double near; /* a step that is no longer than this gets no estimate */
} ExactSites;

typedef struct {
    ARRAY(Site) sites;
    ARRAY(Facet) facets;
    ARRAY(Normal) normals; /* of each facet, from its vertex 0 */
    /* Of each facet, or NULL; only while the mesh does not grow. */
    IntegerPlane *planes;
    RadialCone *cones;
    IntegerCone *integer_cones;
    const ExactSites *exact; /* NULL unless the sites are rounded */
    Box box;                 /* holds the vertices */
    Id tasks;                /* how many have been started, ever */
    /* Whether an apex was ever in the plane of a facet on its horizon. If not, every edge is sharp:
     * two new facets can share a plane only with an old facet beside them, or along an old flat
     * edge. */
    _Atomic bool has_tied;
    /* The tests that may still be made. Below 0 all work stops, and the mesh is of no use. */
    _Atomic int64_t budget;
} HullMesh;

/* For the atomic fields, where a barrier or a lock already orders the accesses. */
#define LOAD(field) atomic_load_explicit(&(field), memory_order_relaxed)
#define STORE(field, value) atomic_store_explicit(&(field), value, memory_order_relaxed)

/* Starts a site that is in no list. */
static inline void site_set(Site *site, const Point *point) {
    memcpy(site->xyz, point->xyz, sizeof site->xyz);
    atomic_init(&site->index, point->index);
    atomic_init(&site->facet, NO_ID);
}

static inline int next_edge(int edge) {
    return edge == 2 ? 0 : edge + 1;
}

static inline int previous_edge(int edge) {
    return edge == 0 ? 2 : edge - 1;
}

static inline bool is_in_use(const Facet *facet) {
    return facet->vertex[0] != NO_ID;
}

static inline const double *corner_xyz(const HullMesh *hull, const Facet *facet, int corner) {
    return hull->sites.items[facet->vertex[corner]].xyz;
}

static inline Id facet_across(const HullMesh *hull, Id facet, int edge) {
    return hull->facets.items[facet].across[edge] / 4;
}

/* For height_along. */
static inline void step_on(const HullMesh *hull, const double *from, const double *to,
                           double step[3]) {
    for (int axis = 0; axis < 3; axis++)
        step[axis] = to[axis] - from[axis];
    if (__builtin_expect(hull->exact != NULL, 0) &&
        !(fabs(step[0]) + fabs(step[1]) + fabs(step[2]) > hull->exact->near))
        step[0] = (double)NAN;
}

/* If steps of the lengths p, q and r are each off by the blur, their determinant is off by at most
 * blur (p q + p r + q r), to first order. And r is over `near`. */
static inline Normal rounded_normal(const ExactSites *exact, const double *a, const double *b,
                                    const double *c) {
    Normal normal = normal_of(a, b, c);
    double p = 3 * exact->blur, q = p;
    for (int axis = 0; axis < 3; axis++)
        p += fabs(b[axis] - a[axis]), q += fabs(c[axis] - a[axis]);
    normal.permanent += exact->blur / (8 * ROUNDOFF) * (p + q + p * q / exact->near);
    return normal;
}

static inline Normal normal_on(const HullMesh *hull, const double *a, const double *b,
                               const double *c) {
    return hull->exact ? rounded_normal(hull->exact, a, b, c) : normal_of(a, b, c);
}

static inline int orientation_on(const HullMesh *hull, const double *a, const double *b,
                                 const double *c, const double *d) {
    return hull->exact ? hull->exact->orient(hull->exact->context, (const double *[]){a, b, c, d})
                       : orient3(a, b, c, d);
}

static inline Estimate height_over(const HullMesh *hull, Id facet, const double *point) {
    const double *base = corner_xyz(hull, &hull->facets.items[facet], 0);
    const Normal *normal = &hull->normals.items[facet];
    double step[3];
    step_on(hull, base, point, step);
    return (Estimate){height_along(normal->xyz, step), height_error(normal->permanent, step)};
}

/* 1 if the point is strictly over the facet, 0 if in its plane, -1 if under it. */
int sure__exact_side(const HullMesh *hull, Id facet, const double *point);

static inline int side_of(const HullMesh *hull, Id facet, const double *point) {
    Estimate height = height_over(hull, facet, point);
    if (fabs(height.value) > height.error)
        return height.value > 0 ? 1 : -1;
    return sure__exact_side(hull, facet, point);
}

static inline void set_work_budget(HullMesh *hull, int work_factor, size_t count) {
    STORE(hull->budget,
          (int64_t)fmin((double)work_factor * (double)count * (double)bit_length(count), 0x1p62));
}

/* Puts a site in the list of a facet that it sees. Safe on any thread. */
static inline void add_to_outside_set(HullMesh *hull, Id site, Id facet) {
    STORE(hull->sites.items[site].facet, facet);
    hull->sites.items[site].next =
        atomic_exchange_explicit(&hull->facets.items[facet].outside, site, memory_order_relaxed);
}

/* Takes tests out of the budget, and returns whether work may go on. */
static inline bool spend_work(HullMesh *hull, size_t tests) {
    return atomic_fetch_sub_explicit(&hull->budget, (int64_t)tests, memory_order_relaxed) >= 0;
}

/* A visibility walk that the budget pays for. It is too long once the budget is spent. */
ALWAYS_INLINE WalkEnd budgeted_walk(HullMesh *hull, Id *facet, ExitTest *test, Crossing *cross,
                                    void *context) {
    enum { STEPS_PER_PAYMENT = 64 };
    VisibilityWalk walk = {*facet, 0};
    WalkEnd end;
    do
        end = visibility_walk(&walk, STEPS_PER_PAYMENT, test, cross, context);
    while (end == WALK_TOO_LONG && spend_work(hull, STEPS_PER_PAYMENT));
    *facet = walk.triangle;
    return end;
}

static inline bool is_spent(const HullMesh *hull) {
    return LOAD(hull->budget) < 0;
}

static inline bool are_equal(const double *a, const double *b) {
    return (a[0] == b[0]) & (a[1] == b[1]) & (a[2] == b[2]);
}

static inline bool are_equal_on(const HullMesh *hull, const double *a, const double *b) {
    return hull->exact ? hull->exact->are_equal(hull->exact->context, a, b) : are_equal(a, b);
}

/* If a site equals the point, it takes the lower of the two indices. Safe on any thread. */
static inline bool merge_duplicate(const HullMesh *hull, Id number, const double *point,
                                   size_t index) {
    Site *site = &hull->sites.items[number];
    if (!are_equal_on(hull, site->xyz, point))
        return false;
    for (size_t held = LOAD(site->index); index < held;)
        if (atomic_compare_exchange_weak(&site->index, &held, index))
            break;
    return true;
}

static inline RadialCone cone_of(const HullMesh *hull, const Facet *facet, const double *centre) {
    RadialCone cone;
#pragma GCC unroll 3
    for (int edge = 0; edge < 3; edge++) {
        Normal normal = normal_of(centre, corner_xyz(hull, facet, next_edge(edge)),
                                  corner_xyz(hull, facet, edge));
        memcpy(cone.walls[edge], normal.xyz, sizeof normal.xyz);
    }
    return cone;
}

/* Works out the planes and the cones, which speed up exact_side and walks. Until they are dropped,
 * all walks must be from this centre. */
sure_status sure__cache_cones(Job *job, HullMesh *hull, const double *centre);
void sure__drop_cones(Job *job, HullMesh *hull);

/* Frees all, and leaves an empty mesh with the same budget. */
void sure__hull_mesh_clear(Job *job, HullMesh *hull);
