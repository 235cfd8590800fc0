/* Finding the facet where a ray from an interior point leaves a hull mesh, by a visibility walk. */
#include "exact/quickhull/quickhull.h"

#include "base/parallel.h"

enum { GRAIN = 256, MOST_ROUNDS = 32, REPORT_EVERY = 1 << 20 };

static bool facet_corners(const void *data, Id number, const double *corners[3]) {
    const HullMesh *hull = data;
    const Facet *facet = &hull->facets.items[number];
    for (int i = 0; i < 3 && is_in_use(facet); i++)
        corners[i] = corner_xyz(hull, facet, i);
    return is_in_use(facet);
}

typedef struct {
    const HullMesh *hull;
    const Whitening *whitening;
    CubeCoordinates ray;
} ImageRay;

static inline unsigned exits_of_image_ray(void *context, Id number) {
    const ImageRay *target = context;
    Offset corners[3];
    for (int i = 0; i < 3; i++) {
        double local[3];
        image_on_face(target->whitening,
                      corner_xyz(target->hull, &target->hull->facets.items[number], i),
                      target->ray.face, local);
        corners[i] = offset_from(target->ray, local);
    }
    unsigned exits = 0;
    for (int edge = 0; edge < 3; edge++)
        exits |= (unsigned)(passes_left(target->ray, corners[edge], corners[next_edge(edge)]) < 0)
                 << edge;
    return exits;
}

/* The context starts with a pointer to the mesh. */
static inline Id cross_edge(void *context, Id facet, int edge) {
    return facet_across(*(const HullMesh **)context, facet, edge);
}

static Id shoot_at_facet(const void *data, const Whitening *whitening, CubeCoordinates ray, Id near,
                         size_t steps) {
    const HullMesh *hull = data;
    VisibilityWalk walk = {near == NO_ID ? 0 : near, 0};
    while (!is_in_use(&hull->facets.items[walk.triangle]))
        walk.triangle++;
    (void)visibility_walk(&walk, steps, exits_of_image_ray, cross_edge,
                          &(ImageRay){hull, whitening, ray});
    return walk.triangle;
}

/* A point inside the hull, and a bound on the permanent of its normal with any two vertices. */
typedef struct {
    const double *xyz;
    double permanent;
} Centre;

static inline Centre centre_at(const HullMesh *hull, const double *xyz) {
    double reach[3];
    for (int axis = 0; axis < 3; axis++) {
        double below = xyz[axis] - hull->box.low[axis], above = hull->box.high[axis] - xyz[axis];
        reach[axis] = below > above ? below : above;
    }
    return (Centre){xyz, normal_of((double[3]){0}, reach, reach).permanent};
}

/* Bit e for whether the ray from the centre to a point surely passes outside edge e of a facet, and
 * for whether floating point cannot tell. */
typedef struct {
    unsigned passed, unsure;
} ConeTest;

/* Which edges it passes is a toss-up, so all three are tested before any branch. */
static inline ConeTest test_cone(const RadialCone *cone, Centre centre, const double *point) {
    const double *c = centre.xyz, step[3] = {point[0] - c[0], point[1] - c[1], point[2] - c[2]};
    double error = height_error(centre.permanent, step);
    unsigned passed = 0, sure = 0;
#pragma GCC unroll 3
    for (int edge = 0; edge < 3; edge++) {
        double height = height_along(cone->walls[edge], step);
        passed |= (unsigned)(height > error) << edge;
        sure |= (unsigned)(fabs(height) > error) << edge;
    }
    return (ConeTest){passed, sure ^ 7};
}

/* Those of some edges that it passes. */
static unsigned passed_exactly(const HullMesh *hull, Id number, const double *centre,
                               const double *point, unsigned edges) {
    const Facet *facet = &hull->facets.items[number];
    for (int corner = 0; corner < 3; corner++)
        if (are_equal(corner_xyz(hull, facet, corner), point))
            return 0;
    unsigned passed = 0;
    for (; edges != 0; edges &= edges - 1) {
        int edge = __builtin_ctz(edges), side;
        if (!hull->integer_cones ||
            !sure__integer_orient3(&hull->integer_cones[number].walls[edge], point, &side))
            side = orient3(centre, corner_xyz(hull, facet, next_edge(edge)),
                           corner_xyz(hull, facet, edge), point);
        passed |= (unsigned)(side > 0) << edge;
    }
    return passed;
}

/* Whether a point in a facet's cone is outside. It can equal no vertex but the facet's own. */
static inline bool is_over(const HullMesh *hull, Id facet, const Point *point) {
    int side = sure__exact_side(hull, facet, point->xyz);
    const Id *vertex = hull->facets.items[facet].vertex;
    for (int corner = 0; corner < 3 && side == 0; corner++)
        (void)merge_duplicate(hull, vertex[corner], point->xyz, point->index);
    return side > 0;
}

typedef struct {
    const HullMesh *hull;
    Centre centre;
    const double *point;
    Estimate height; /* of the point over the walk's facet */
} PointRay;

static inline unsigned exits_of_point_ray(void *context, Id facet) {
    PointRay *ray = context;
    ray->height = height_over(ray->hull, facet, ray->point);
    if (ray->height.value > ray->height.error)
        return 0;
    RadialCone cone = cone_of(ray->hull, &ray->hull->facets.items[facet], ray->centre.xyz);
    ConeTest test = test_cone(&cone, ray->centre, ray->point);
    if (test.unsure != 0)
        test.passed |= passed_exactly(ray->hull, facet, ray->centre.xyz, ray->point, test.unsure);
    return test.passed;
}

/* Exactly: walks to a facet that the point sees and returns true, or to one whose cone holds it. */
static bool walk_to(HullMesh *hull, Centre centre, const Point *point, Id *at) {
    PointRay ray = {hull, centre, .point = point->xyz};
    return budgeted_walk(hull, at, exits_of_point_ray, cross_edge, &ray) == WALK_ARRIVED &&
           (ray.height.value > ray.height.error ||
            (!(ray.height.value < -ray.height.error) && is_over(hull, *at, point)));
}

/* Whether a point is inside the first of some edges, and that runs along an axis. */
static inline bool is_on_straight_edge(const HullMesh *hull, Id facet, unsigned edges,
                                       const double *point) {
    int edge = __builtin_ctz(edges), equal = 0, between = 0;
    const double *a = corner_xyz(hull, &hull->facets.items[facet], edge),
                 *b = corner_xyz(hull, &hull->facets.items[facet], next_edge(edge));
    for (int axis = 0; axis < 3; axis++) {
        equal += (a[axis] == point[axis]) & (b[axis] == point[axis]);
        between += (a[axis] - point[axis]) * (b[axis] - point[axis]) < 0;
    }
    return equal + 4 * between == 6;
}

/* With the cones at hand, points walk together, a step at a time, so that no branch depends on
 * where one of them ends. Returns those that have not yet reached their cone. One that is seen to
 * be on an edge is no longer in doubt. */
static uint64_t walk_together(const HullMesh *hull, Centre centre, const Point *points,
                              uint64_t *in_doubt, Id *facets) {
    uint64_t going = *in_doubt;
    for (uint32_t round = 0; round < MOST_ROUNDS && going != 0; round++) {
        uint64_t rest = going;
        for (going = 0; rest != 0; rest &= rest - 1) {
            int i = __builtin_ctzll(rest);
            Id at = facets[i];
            ConeTest test = test_cone(&hull->cones[at], centre, points[i].xyz);
            unsigned passed = test.passed;
            if (test.unsure != 0 && passed == 0 &&
                is_on_straight_edge(hull, at, test.unsure, points[i].xyz))
                *in_doubt ^= UINT64_C(1) << i;
            else if (test.unsure != 0 && passed == 0)
                passed = passed_exactly(hull, at, centre.xyz, points[i].xyz, test.unsure);
            Id next = facet_across(hull, at, choose_exit(passed, round % 2));
            facets[i] ^= (at ^ next) & -(Id)(passed != 0);

            going |= (uint64_t)(passed != 0) << i;
        }
    }
    return going;
}

static uint64_t mesh_candidates(void *data, const double *inside, const PointBatch *batch,
                                uint64_t in_doubt, Id *nears) {
    HullMesh *hull = data;
    Centre centre = centre_at(hull, inside);
    const Point *points = batch->points;
    uint64_t alone = hull->cones ? walk_together(hull, centre, points, &in_doubt, nears) : in_doubt;
    uint64_t needed = 0;
    for (; in_doubt != 0; in_doubt &= in_doubt - 1) {
        int i = __builtin_ctzll(in_doubt);
        needed |= (uint64_t)(alone >> i & 1 ? walk_to(hull, centre, &points[i], &nears[i])
                                            : is_over(hull, nears[i], &points[i]))
                  << i;
    }
    return needed;
}

static sure_status prepare_mesh(Job *job, void *data, const double *centre) {
    return sure__cache_cones(job, data, centre);
}

ConvexBody sure__mesh_as_body(HullMesh *hull) {
    size_t count = hull->facets.count;
    return (ConvexBody){hull,           3,
                        count,          count / 2 + 2,
                        hull->box,      facet_corners,
                        shoot_at_facet, mesh_candidates,
                        prepare_mesh};
}

typedef struct {
    HullMesh *hull;
    const CubeMap *map;
    const MortonOrder *order;
    size_t done; /* points of the order that have been located */
    Box *boxes;  /* round those that are outside, for each piece */
    _Atomic size_t outside;
} Locating;

static void locate_piece(void *context, size_t begin, size_t end) {
    Locating *locating = context;
    HullMesh *hull = locating->hull;
    const Whitening *whitening = &locating->map->coarse.whitening;
    Point points[GRAIN];
    for (size_t i = 0; i < end - begin; i++)
        points[i] = point_in_order(locating->order, locating->done + begin + i);
    CubeCoordinates first;
    Id cell;
    sure__cube_coordinates(whitening, points, 1, &first);
    sure__cube_map_find(locating->map, &first, 1, &cell);
    Id at = locating->map->cells.items[cell].near;
    Centre centre = centre_at(hull, whitening->centre);
    Box box = empty_box();
    size_t outside = 0;
    for (size_t i = 0; i < end - begin; i++) {
        Id number = (Id)(hull->sites.count + locating->done + begin + i);
        Site *site = &hull->sites.items[number];
        site_set(site, &points[i]);
        if (!walk_to(hull, centre, &points[i], &at))
            continue;
        add_to_outside_set(hull, number, at);
        box_include(&box, site->xyz, 3);
        outside++;
    }
    locating->boxes[begin / GRAIN] = box;
    locating->outside += outside;
}

sure_status sure__locate_points(Job *job, HullMesh *hull, const CubeMap *map,
                                const MortonOrder *order, size_t *outside) {
    size_t count = order->count;
    TRY(sure__check_working_set(job, hull->sites.count + count));
    TRY(RESERVE(&job->pool, &hull->sites, hull->sites.count + count));
    Box *boxes;
    TRY(ALLOCATE(&job->pool, &boxes, piece_count(min_size(count, REPORT_EVERY), GRAIN)));
    Locating locating = {hull, map, order, .boxes = boxes};
    for (; locating.done < count; locating.done += REPORT_EVERY) {
        size_t batch = min_size(REPORT_EVERY, count - locating.done);
        TRY(sure__job_progress(job, "locate", locating.done, count));
        sure__parallel_for(job, batch, GRAIN, locate_piece, &locating);
        for (size_t piece = 0; piece < piece_count(batch, GRAIN); piece++)
            box_merge(&hull->box, &boxes[piece]);
    }
    hull->sites.count += count;
    *outside = locating.outside;
    FREE(&job->pool, boxes);
    return SURE_OK;
}
