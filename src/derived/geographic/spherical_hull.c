/* The hull on the sphere is the cone of the unit vectors. So they are hulled in space together with
 * the origin, and the edges at the origin lead to the ring. The origin is a vertex just if the
 * points fit in an open hemisphere.
 *
 * In space every point would be a vertex. So those inside the ring of a sample go first. */
#include "derived/geographic/geographic.h"

#include "base/parallel.h"
#include "derived/simplify/subset.h"
#include "numeric/predicates.h"
#include "numeric/sphere.h"
#include "points/cloud.h"
#include "points/sample.h"

enum { GRAIN = 1 << 11, SAMPLE_RATIO = 16, FEWEST_TO_CULL = 1 << 10 };

typedef struct {
    double xyz[3];
} Direction;

static const double ORIGIN[3] = {0};

static Direction direction_at(const double *lon_lat) {
    Vec3 unit = unit_vector(lon_lat);
    return (Direction){{unit.x, unit.y, unit.z}};
}

/* 1 if c is to the left of the arc from a to b. */
static int turn_of(const Direction *a, const Direction *b, const Direction *c) {
    return orient3(ORIGIN, a->xyz, b->xyz, c->xyz);
}

/* For a ring of at least three corners: bisects the fan from the first. */
static int8_t place_in_ring(const Direction *ring, size_t count, const Direction *point) {
    size_t low = 1, high = count - 1;
    int first = turn_of(ring, ring + low, point), last = turn_of(ring + high, ring, point);
    if (first < 0 || last < 0)
        return SURE_OUTSIDE;
    while (high - low > 1) {
        size_t middle = (low + high) / 2;
        *(turn_of(ring, ring + middle, point) > 0 ? &low : &high) = middle;
    }
    int far = turn_of(ring + low, ring + high, point);
    if (far < 0)
        return SURE_OUTSIDE;
    return first == 0 || last == 0 || far == 0 ? SURE_ON : SURE_INSIDE;
}

/* For fewer corners. Within the plane of an arc, a point is between its ends if it is so in each
 * coordinate plane. */
static int8_t place_on_arc(const Direction *ring, size_t count, const Direction *point) {
    if (count < 2)
        return count == 1 && compare_points(ring->xyz, point->xyz, 3) == 0 ? SURE_ON : SURE_OUTSIDE;
    bool is_on = turn_of(ring, ring + 1, point) == 0;
    for (Plane plane = PLANE_XY; plane <= PLANE_ZX; plane++) {
        int turn = orient2(ORIGIN, ring[0].xyz, ring[1].xyz, plane);
        is_on &= turn * orient2(ORIGIN, ring[0].xyz, point->xyz, plane) >= 0 &&
                 turn * orient2(ORIGIN, point->xyz, ring[1].xyz, plane) >= 0;
    }
    return is_on ? SURE_ON : SURE_OUTSIDE;
}

typedef struct {
    Job *job;
    Cloud cloud;
    Direction *directions; /* for each point */
    ARRAY(Direction) ring;
    Ids corners; /* the points of the ring */
    uint8_t *is_left;
    size_t stride; /* of the present sample */
} SphericalHull;

static void find_direction(void *context, size_t i) {
    const SphericalHull *hull = context;
    hull->directions[i] = direction_at(cloud_point(&hull->cloud, i));
}

static void cull_point(void *context, size_t i) {
    const SphericalHull *hull = context;
    hull->is_left[i] =
        hull->ring.count < 3 || place_in_ring(hull->ring.items, hull->ring.count,
                                              &hull->directions[i * hull->stride]) != SURE_INSIDE;
}

/* The origin has slot 0, so each of its faces starts there. The ring runs from such a face's last
 * corner to its second. */
static sure_status list_corners(SphericalHull *hull, const Mesh *cone) {
    Pool *pool = &hull->job->pool;
    Id *after;
    hull->corners.count = 0;
    if (cone->dimension < 3) {
        if (cone->dimension > 0)
            TRY(PUSH(pool, &hull->corners, cone->dimension == 1 ? 1 : mesh_face_slot(cone, 0, 1)));
        return cone->dimension < 2
                   ? SURE_OK
                   : PUSH(pool, &hull->corners, mesh_face_slot(cone, 0, cone->vertices.count - 1));
    }
    TRY(ALLOCATE(pool, &after, cone->vertices.count));
    for (size_t face = 0; face < mesh_face_count(cone) && mesh_face_slot(cone, face, 0) == 0;
         face++)
        after[mesh_face_slot(cone, face, mesh_face_size(cone, face) - 1)] =
            mesh_face_slot(cone, face, 1);
    Id first = mesh_face_slot(cone, 0, 1), slot = first;
    do
        TRY(PUSH(pool, &hull->corners, slot));
    while ((slot = after[slot]) != first);
    FREE(pool, after);
    return SURE_OK;
}

static sure_status hull_sample(SphericalHull *hull) {
    Job *job = hull->job;
    Ids left = {0};
    Direction *vectors;
    Mesh cone;
    size_t count = piece_count(hull->cloud.count, hull->stride);
    for_each(job, count, GRAIN, cull_point, hull);
    TRY(SELECT(job, NULL, hull->is_left, count, 1, &left));
    TRY(ALLOCATE_FILLED(&job->pool, &vectors, left.count + 1, 0));
    for (size_t i = 0; i < left.count; i++)
        vectors[i + 1] = hull->directions[left.items[i] *= (Id)hull->stride];
    TRY(sure__hull_of_few(job, vectors->xyz, NULL, left.count + 1, 3, &cone));
    if (cone.indices[0] != 0)
        return FAIL(
            job, SURE_ERROR_ARGUMENT,
            "the points fit in no open hemisphere, so no polygon bounds them: their hull is "
            "the whole globe, or reaches from some point to its antipode");
    TRY(list_corners(hull, &cone));
    hull->ring.count = 0;
    for (size_t i = 0; i < hull->corners.count; i++) {
        hull->corners.items[i] = left.items[cone.indices[hull->corners.items[i]] - 1];
        TRY(PUSH(&job->pool, &hull->ring, hull->directions[hull->corners.items[i]]));
    }
    sure__mesh_release(job, &cone);
    FREE(&job->pool, left.items, vectors);
    return SURE_OK;
}

static sure_status check_latitudes(Job *job, const Cloud *cloud) {
    for (size_t i = 0; i < cloud->count; i++) {
        if (fabs(cloud_point(cloud, i)[1]) > 90) {
            job->error.index = cloud_index(cloud, i);
            return FAIL(
                job, SURE_ERROR_ARGUMENT,
                "point %zu has the latitude %g, which is beyond a pole; longitude comes first",
                job->error.index, cloud_point(cloud, i)[1]);
        }
    }
    return SURE_OK;
}

static sure_status build_ring(const SphericalHull *hull, Mesh *mesh) {
    const Id *corners = hull->corners.items;
    size_t count = hull->corners.count, least = 0;
    *mesh = (Mesh){2, .dimension = (int)min_size(count, 3) - 1};
    for (size_t i = 1; i < count; i++)
        if (compare_points(cloud_point(&hull->cloud, corners[i]),
                           cloud_point(&hull->cloud, corners[least]), 2) < 0)
            least = i;
    for (size_t i = 0; i < count; i++)
        TRY(PUSH(&hull->job->pool, &mesh->vertices, corners[(least + i) % count]));
    return sure__mesh_attach(hull->job, mesh,
                             hull->cloud.coordinates ? hull->cloud.coordinates : ORIGIN,
                             hull->cloud.indices);
}

sure_status sure__geographic_hull(Job *job, const sure_array *array, Mesh *mesh) {
    SphericalHull hull = {job, .stride = 1};
    TRY(sure__cloud_of_array(job, array, &hull.cloud));
    TRY(sure__check_working_set(job, hull.cloud.count + 1));
    TRY(check_latitudes(job, &hull.cloud));
    TRY(ALLOCATE(&job->pool, &hull.directions, hull.cloud.count));
    TRY(ALLOCATE(&job->pool, &hull.is_left, hull.cloud.count));
    for_each(job, hull.cloud.count, GRAIN, find_direction, &hull);
    while (hull.cloud.count / hull.stride > FEWEST_TO_CULL)
        hull.stride *= SAMPLE_RATIO;
    for (; hull.stride > 0; hull.stride /= SAMPLE_RATIO)
        TRY(hull_sample(&hull));
    return build_ring(&hull, mesh);
}

typedef struct {
    const Direction *ring;
    size_t count;
    const sure_array *array;
    int8_t *places;
} RingQueries;

static void place_point(void *context, size_t i) {
    const RingQueries *queries = context;
    Point point = array_point(queries->array, i);
    queries->places[i] = SURE_OUTSIDE;
    if (!is_finite_point(&point) || fabs(point.xyz[1]) > 90)
        return;
    Direction direction = direction_at(point.xyz);
    queries->places[i] = (queries->count < 3 ? place_on_arc : place_in_ring)(
        queries->ring, queries->count, &direction);
}

sure_status sure__geographic_classify(Job *job, const Mesh *mesh, const sure_array *array,
                                      int8_t *places) {
    Direction *ring;
    TRY(ALLOCATE(&job->pool, &ring, mesh->vertices.count));
    for (Id slot = 0; slot < mesh->vertices.count; slot++)
        ring[slot] = direction_at(mesh_point(mesh, slot));
    RingQueries queries = {ring, mesh->vertices.count, .array = array};
    queries.places = places;
    for_each(job, array->count, GRAIN, place_point, &queries);
    return SURE_OK;
}
