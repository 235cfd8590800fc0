/* Whether points are inside a hull, on it or outside it.
 *
 * The hull is cut into cones from its first vertex, the apex. That needs no interior point: a thin
 * hull may hold no double. A polygon's cone is found by bisection. A solid's is found by a
 * visibility walk, from a facet in about the right direction. The walk ends because the
 * linear function that is 0 at the apex and 1 on the cone's facet rises at the point with each
 * step, or the step stays inside one face.
 *
 * Once the walks have been long, as the first piece mostly shows, points are located instead under
 * the upper hull and over the lower. */
#include "exact/exact.h"

#include "base/parallel.h"
#include "base/radix_sort.h"
#include "base/sort_keys.h"
#include "mesh/point_location.h"
#include "mesh/separating_chains.h"
#include "numeric/affine_hull.h"
#include "numeric/dyadic.h"

enum { GRAIN = 256, POINTS_PER_REPORT = 1 << 20 };

typedef struct {
    const Mesh *mesh;
    const sure_array *array;
    int8_t *places;
    size_t done;
    Flat flat; /* of a hull that is not solid */
    Plane plane;

    bool *touching; /* for each facet, and then for each vertex: it is on a face with the apex */
    double low[3], reach[3];
    Keyed *starts; /* the other facets, by direction */
    size_t start_count;
    KeyedArray unplaced;        /* their places are UNSURE */
    SeparatingChains halves[2]; /* the lower hull and the upper; or zero */
} Classifier;

static const double *ring_point(const Mesh *mesh, size_t corner) {
    return mesh_point(mesh, mesh_face_slot(mesh, 0, corner));
}

static int place_in_polygon(const Mesh *mesh, Plane plane, const double *point) {
    const double *apex = ring_point(mesh, 0);
    int first = orient2(apex, ring_point(mesh, 1), point, plane);
    int last = orient2(ring_point(mesh, mesh_face_size(mesh, 0) - 1), apex, point, plane);
    if (first < 0 || last < 0)
        return SURE_OUTSIDE;
    Id fan[3];
    bisect_fan(mesh, plane, point, fan);
    int side = orient2(mesh_point(mesh, fan[1]), mesh_point(mesh, fan[2]), point, plane);
    return side < 0 ? SURE_OUTSIDE : side * first * last == 0 ? SURE_ON : SURE_INSIDE;
}

/* In 2D, a point's z and those of the flat are 0. */
static int place_in_flat(const Classifier *classifier, const double *point) {
    const Flat *flat = &classifier->flat;
    if (flat->dimension < classifier->mesh->ambient && is_off_flat(flat, point))
        return SURE_OUTSIDE;
    if (flat->dimension < 2) {
        int order = compare_points(flat->points[0], point, 3) *
                    compare_points(flat->points[flat->dimension], point, 3);
        return order > 0 ? SURE_OUTSIDE : SURE_ON;
    }
    int place = place_in_polygon(classifier->mesh, classifier->plane, point);
    return place == SURE_INSIDE && classifier->mesh->ambient == 3 ? SURE_ON : place;
}

/* A direction from the apex, on a Morton curve. Any value would do. */
static uint64_t key_of(const Classifier *classifier, const double *point) {
    double step[3], longest = 0;
    for (int axis = 0; axis < 3; axis++) {
        step[axis] =
            (point[axis] / 2 - classifier->mesh->coordinates[axis] / 2) / classifier->reach[axis];
        longest = fabs(step[axis]) > longest ? fabs(step[axis]) : longest;
    }
    uint64_t key = 0;
    for (int axis = 0; axis < 3; axis++) {
        double cell = (step[axis] / longest + 1) * 32767;
        key |= spread_by_three(cell > 0 ? (uint64_t)cell : 0) << axis;
    }
    return key;
}

static Id start_for(const Classifier *classifier, const double *point) {
    uint64_t key = key_of(classifier, point);
    const Keyed *start = classifier->starts;
    for (size_t left = classifier->start_count; left > 1; left -= left / 2)
        start += start[left / 2].key <= key ? left / 2 : 0;
    return start->id;
}

/* `walls` has the sign of the point against the wall opposite each corner: none is beyond. */
static int place_in_cone(const Classifier *classifier, Id facet, const int walls[3],
                         const double *point) {
    const Mesh *mesh = classifier->mesh;
    const Id *slots = mesh->triangles.items + 3 * (size_t)facet;
    int place = orient3(mesh_point(mesh, slots[0]), mesh_point(mesh, slots[1]),
                        mesh_point(mesh, slots[2]), point);
    bool is_on = walls[0] == 0 && walls[1] == 0 && walls[2] == 0;
    for (size_t i = 0; i < 3; i++) {
        is_on |=
            walls[i] == 0 && classifier->touching[mesh->neighbors.items[3 * (size_t)facet + i]];
        is_on |= walls[(i + 1) % 3] == 0 && walls[(i + 2) % 3] == 0 &&
                 classifier->touching[mesh_facet_count(mesh) + slots[i]];
    }
    return place == SURE_INSIDE && is_on ? SURE_ON : place;
}

typedef struct {
    MeshQuery query;
    const bool *touching;
    int walls[3];
    size_t steps;
} ConeQuery;

/* A facet that touches the apex has no cone, and a walk that comes to one has left the hull. */
static inline unsigned exits_of(void *context, Id facet) {
    ConeQuery *cone = context;
    const Mesh *mesh = cone->query.mesh;
    const double *starts[3];
    edge_starts(mesh, facet, starts);
    cone->steps++;
    for (int i = 0; i < 3 && !cone->touching[facet]; i++)
        if ((cone->walls[i] =
                 orient3(mesh->coordinates, starts[i], starts[(i + 1) % 3], cone->query.point)) < 0)
            return 1U << i;
    return 0;
}

static int place_in_solid(const Classifier *classifier, const double *point, size_t *allowance) {
    if (*allowance == 0)
        return UNSURE;
    ConeQuery cone = {{classifier->mesh, point}, .touching = classifier->touching};
    VisibilityWalk walk = {start_for(classifier, point), 0};
    WalkEnd end = visibility_walk(&walk, *allowance, exits_of, cross_mesh_edge, &cone);
    *allowance -= cone.steps;
    return end == WALK_TOO_LONG ? UNSURE
           : classifier->touching[walk.triangle]
               ? SURE_OUTSIDE
               : place_in_cone(classifier, walk.triangle, cone.walls, point);
}

static void classify_piece(void *context, size_t begin, size_t end) {
    const Classifier *classifier = context;
    size_t allowance =
        classifier->halves[0].edges
            ? 0
            : walking_allowance(classifier->mesh, end - begin, classifier->array->count);
    for (size_t i = classifier->done + begin; i < classifier->done + end; i++) {
        Point point = array_point(classifier->array, i);
        classifier->places[i] = (int8_t)(!is_finite_point(&point) ? SURE_OUTSIDE
                                         : classifier->mesh->dimension == 3
                                             ? place_in_solid(classifier, point.xyz, &allowance)
                                             : place_in_flat(classifier, point.xyz));
    }
}

static void place_between_halves(void *context, size_t turn) {
    const Classifier *classifier = context;
    const Mesh *mesh = classifier->mesh;
    Point point =
        array_point(classifier->array, classifier->done + classifier->unplaced.items[turn].id);
    int most = SURE_INSIDE;
    for (int half = 0; half < 2 && most != SURE_OUTSIDE; half++) {
        ChainPlace found = sure__search_chains(&classifier->halves[half], point.xyz);
        const double *corners[3];
        edge_starts(mesh, found.triangle, corners);
        int side = orient3(corners[0], corners[1], corners[2], point.xyz);
        most = found.place > most ? found.place : most;
        most = side > most ? side : most;
    }
    classifier->places[point.index] = (int8_t)most;
}

/* They are taken along a Morton curve, which keeps the chains in the cache. */
static sure_status place_the_rest(Job *job, Classifier *classifier, size_t count) {
    KeyedArray *unplaced = &classifier->unplaced;
    unplaced->count = 0;
    for (Id i = 0; i < count; i++) {
        if (classifier->places[classifier->done + i] != UNSURE)
            continue;
        Point point = array_point(classifier->array, classifier->done + i);
        uint64_t key = 0;
        for (int axis = 0; axis < 2; axis++) {
            double share =
                (point.xyz[axis] / 2 - classifier->low[axis] / 2) / classifier->reach[axis];
            key |= spread_by_two(share > 0 && share < 1 ? (uint64_t)(share * 2048) : 0) << axis;
        }
        TRY(PUSH(&job->pool, unplaced, (Keyed){key, i}));
    }
    TRY(sure__sort_keyed(job, unplaced->items, unplaced->count));
    for (int half = 0; half < 2 && unplaced->count > 0; half++)
        if (!classifier->halves[half].edges)
            TRY(sure__build_chains(job, classifier->mesh, 2 * half - 1, &classifier->halves[half]));
    for_each(job, unplaced->count, GRAIN, place_between_halves, classifier);
    return SURE_OK;
}

static void describe_flat(Classifier *classifier) {
    const Mesh *mesh = classifier->mesh;
    Flat *flat = &classifier->flat;
    flat->dimension = mesh->dimension;
    for (int i = 0; i <= mesh->dimension; i++)
        memcpy(flat->points[i],
               mesh->dimension == 2 ? ring_point(mesh, (size_t)i) : mesh_point(mesh, (Id)i),
               (size_t)mesh->ambient * sizeof(double));
    classifier->plane = injective_plane(flat);
}

/* The apex has the lowest slot, so the triangles of its faces all start with it. */
static sure_status choose_starts(Job *job, Classifier *classifier) {
    const Mesh *mesh = classifier->mesh;
    size_t facets = mesh_facet_count(mesh), size = facets + mesh->vertices.count;
    TRY(ALLOCATE_FILLED(&job->pool, &classifier->touching, size, 0));
    TRY(ALLOCATE(&job->pool, &classifier->starts, facets));
    Box box = sure__cloud_box(&(Cloud){mesh->coordinates, mesh->vertices.count, 3, NULL});
    memcpy(classifier->low, box.low, sizeof box.low);
    for (int axis = 0; axis < 3; axis++)
        classifier->reach[axis] = box.high[axis] / 2 - box.low[axis] / 2;
    for (size_t facet = 0; facet < facets; facet++) {
        const Id *slots = mesh->triangles.items + 3 * facet;
        double middle[3] = {0};
        classifier->touching[facet] = slots[0] == 0;
        for (size_t i = 0; i < 9; i++) {
            classifier->touching[facets + slots[i / 3]] |= slots[0] == 0;
            middle[i % 3] += mesh_point(mesh, slots[i / 3])[i % 3] / 3;
        }
        if (slots[0] != 0)
            classifier->starts[classifier->start_count++] =
                (Keyed){key_of(classifier, middle), (Id)facet};
    }
    return sure__sort_keyed(job, classifier->starts, classifier->start_count);
}

sure_status sure__classify_points(Job *job, const Mesh *mesh, const sure_array *array,
                                  int8_t *places) {
    Classifier classifier = {mesh, .array = array};
    classifier.places = places;
    if (mesh->dimension == 3)
        TRY(choose_starts(job, &classifier));
    else
        describe_flat(&classifier);
    for (size_t count; classifier.done < array->count; classifier.done += count) {
        count = min_size(classifier.done == 0 ? GRAIN : POINTS_PER_REPORT,
                         array->count - classifier.done);
        TRY(sure__job_progress(job, "classify", classifier.done, array->count));
        sure__parallel_for(job, count, GRAIN, classify_piece, &classifier);
        TRY(place_the_rest(job, &classifier, count));
    }
    FREE(&job->pool, classifier.touching, classifier.starts, classifier.unplaced.items);
    sure__chains_release(job, &classifier.halves[0]);
    sure__chains_release(job, &classifier.halves[1]);
    return SURE_OK;
}
