/* A visibility walk, from the nearest of a sample of the simplices. It ends in any Delaunay
 * triangulation (Edelsbrunner, "An Acyclicity Theorem for Cell Complexes in d Dimensions", 1990).
 *
 * Rounded points leave slivers, in which barycentric coordinates have no digits. From one of those,
 * or from outside, the point is nudged inwards by less and less, and the best simplex on that way
 * is taken. */
#include "derived/delaunay/triangulation.h"

#include "base/collect.h"
#include "numeric/barycentric.h"

enum { GRAIN = 128, POINTS_PER_REPORT = 1 << 14, MOST_ROUGH_STEPS = 256, NUDGE_RATIO = 32 };

typedef struct {
    const DelaunayMesh *mesh;
    const sure_array *array;
    double slack;
    size_t stride, first, *found;
    double middle[MOST_AXES]; /* a point inside, in no special place */
} SimplexSearch;

/* A piece of the search. */
typedef struct {
    const SimplexSearch *search;
    Arena arena;
    Embedding query; /* has just the point */
    double point[MOST_AXES];
    Id at;
} SimplexWalk;

/* Of the simplex with the point in the place of one vertex. */
static int orientation_with(SimplexWalk *walk, int place) {
    const DelaunayMesh *mesh = walk->search->mesh;
    const Id *vertices = simplex_at(&mesh->complex, walk->at);
    int dim = mesh->ambient;
    if (dim <= 3) {
        const double *at[4] = {walk->point, walk->point, walk->point, walk->point};
        for (int i = 0; i <= dim; i++)
            at[i] = i == place ? walk->point : vertex_of(mesh, vertices[i]);
        return dim == 2 ? orient2(at[0], at[1], at[2], PLANE_XY)
                        : orient3(at[0], at[1], at[2], at[3]);
    }
    double points[MOST_ENTRIES * MOST_AXES];
    for (int i = 0; i <= dim; i++)
        (void)rough_point(i == place ? &walk->query : &mesh->space, i == place ? 0 : vertices[i],
                          points + (ptrdiff_t)i * dim);
    int sign = sure__rough_orientation(dim, points, mesh->space.blur);
    if (sign != 0)
        return sign;
    NullSpace span;
    sure__null_space_start(arena_reset(&walk->arena), dim + 1, &span);
    for (int i = 0; i <= dim; i++) {
        Dyadic vector[MOST_ENTRIES];
        sure__exact_point(&walk->arena, i == place ? &walk->query : &mesh->space,
                          i == place ? 0 : vertices[i], vector);
        (void)sure__null_space_add(&walk->arena, &span, vector);
    }
    return dyadic_sign(determinant_of(&span));
}

/* Of a point in a simplex. */
typedef struct {
    double quality, least;
    int place; /* of the least weight */
} Weighing;

static Weighing weigh(const DelaunayMesh *mesh, Id simplex, const double *point) {
    const double *corners[MOST_ENTRIES];
    double map[MOST_AXES * MOST_AXES], weights[MOST_ENTRIES];
    for (int i = 0; i <= mesh->ambient; i++)
        corners[i] = vertex_of(mesh, simplex_at(&mesh->complex, simplex)[i]);
    double quality = sure__barycentric_map(mesh->ambient, corners, map);
    int place =
        sure__barycentric_weights(mesh->ambient, map, corners[mesh->ambient], point, weights);
    return (Weighing){quality, weights[place], place};
}

static bool is_in_box(const Embedding *space, const double *point) {
    for (int axis = 0; axis < space->dim; axis++)
        if (!(point[axis] >= space->low[axis] && point[axis] <= space->high[axis]))
            return false;
    return true;
}

/* Whether it arrives. Above 3D, one elimination for all sides of a simplex first takes it most of
 * the way. It needs no exact test where the weights are far larger than their error. */
static bool walk_to_point(SimplexWalk *walk) {
    const DelaunayMesh *mesh = walk->search->mesh;
    const Complex *complex = &mesh->complex;
    if (!is_in_box(&mesh->space, walk->point))
        return false;
    for (int steps = 0; mesh->ambient > 3 && steps < MOST_ROUGH_STEPS; steps++) {
        Weighing weighing = weigh(mesh, walk->at, walk->point);
        Id next = neighbors_at(complex, walk->at)[weighing.place];
        if (weighing.quality > WELL_SHAPED * WELL_SHAPED && weighing.least > WELL_SHAPED)
            return true;
        if (next == NO_ID || weighing.quality <= DEGENERATE || weighing.least > -WELL_SHAPED)
            break;
        walk->at = next;
    }
    Id from = walk->at;
    for (int side = 0; side < complex->width && walk->arena.status == SURE_OK; side++) {
        Id next = neighbors_at(complex, walk->at)[side];
        if (next == from || orientation_with(walk, side) >= 0)
            continue;
        if (next == NO_ID)
            return false;
        from = walk->at, walk->at = next, side = -1;
    }
    return true;
}

static bool holds_point(SimplexWalk *walk, const double *point) {
    bool holds =
        is_in_box(&walk->search->mesh->space, memcpy(walk->point, point, sizeof walk->point));
    for (int side = 0; side <= walk->search->mesh->ambient && holds; side++)
        holds = orientation_with(walk, side) >= 0;
    return holds;
}

/* As for triangles: well-shaped comes before holding the point exactly, and that before quality. */
static Id choose_simplex(SimplexWalk *walk, const double *point, bool is_inside) {
    const SimplexSearch *search = walk->search;
    double quality = is_inside ? weigh(search->mesh, walk->at, point).quality : 0,
           slack = search->slack;
    Id best = is_inside ? walk->at : NO_ID;
    if (is_inside ? quality >= WELL_SHAPED : slack <= 0)
        return best;
    slack = slack >= 0 ? slack : quality > DEGENERATE ? 0 : ROUNDING_SLACK;
    double merit = !is_inside             ? -1
                   : quality > DEGENERATE ? 2 + quality
                                          : 0,
           nudge = fmin(fmax(NUDGE_RATIO * slack, 0x1p-26), 1) * NUDGE_RATIO;
    while ((nudge /= NUDGE_RATIO) > DBL_EPSILON && merit < 6) {
        for (int axis = 0; axis < search->mesh->ambient; axis++)
            walk->point[axis] = point[axis] + nudge * (search->middle[axis] - point[axis]);
        if (!walk_to_point(walk))
            break;
        Weighing weighing = weigh(search->mesh, walk->at, point);
        if (weighing.quality <= DEGENERATE)
            continue;
        bool holds = is_inside && holds_point(walk, point);
        double own = 4 * (weighing.quality >= WELL_SHAPED) + 2 * holds + weighing.quality;
        if ((holds || (slack > 0 && weighing.least >= -slack)) && own > merit)
            best = walk->at, merit = own;
    }
    return best;
}

static double square_from(const DelaunayMesh *mesh, Id simplex, const double *point) {
    const double *vertex = vertex_of(mesh, simplex_at(&mesh->complex, simplex)[0]);
    double square = 0;
    for (int axis = 0; axis < mesh->ambient; axis++)
        square += (vertex[axis] - point[axis]) * (vertex[axis] - point[axis]);
    return square;
}

static Id find_one(SimplexWalk *walk, size_t query) {
    const SimplexSearch *search = walk->search;
    const DelaunayMesh *mesh = search->mesh;
    double point[MOST_AXES] = {0};
    for (int axis = 0; axis < mesh->ambient; axis++)
        walk->point[axis] = point[axis] = coordinate_at(search->array, query, axis);
    double least = is_in_box(&mesh->space, point) ? square_from(mesh, walk->at, point) : 0;
    for (size_t other = 0; other < mesh->complex.count && least > 0; other += search->stride) {
        double square = square_from(mesh, (Id)other, point);
        walk->at = square < least ? (Id)other : walk->at;
        least = square < least ? square : least;
    }
    return choose_simplex(walk, point, walk_to_point(walk));
}

static sure_status find_piece(void *context, Job *own, size_t begin, size_t end) {
    const SimplexSearch *search = context;
    SimplexWalk walk = {search, {.pool = &own->pool}, .query = search->mesh->space};
    walk.query.array = packed_array(walk.point, 1, search->mesh->ambient, SURE_FLOAT64);
    for (size_t query = search->first + begin; query < search->first + end; query++) {
        Id found = search->mesh->complex.count > 0 ? find_one(&walk, query) : NO_ID;
        search->found[query] = found == NO_ID ? SURE_NONE : found;
    }
    sure__arena_release(&walk.arena);
    return walk.arena.status;
}

sure_status sure__find_simplices(Job *job, const DelaunayMesh *mesh, const sure_array *array,
                                 double slack, size_t *simplices) {
    enum { MIDDLE_SAMPLE = 64 };
    SimplexSearch search = {mesh, array, slack,
                            .stride = 1 + (size_t)pow((double)mesh->complex.count, 0.75) / 2};
    Random random = {0};
    search.found = simplices;
    for (size_t i = 0; i < MIDDLE_SAMPLE && mesh->complex.count > 0; i++) {
        const double *vertex = vertex_of(
            mesh, simplex_at(
                      &mesh->complex,
                      random_below(&random, mesh->complex.count))[i % (size_t)mesh->complex.width]);
        double share = i == 0 ? 1 : 1 / ((double)i + 1 + random_unit(&random));
        for (int axis = 0; axis < mesh->ambient; axis++)
            search.middle[axis] = (1 - share) * search.middle[axis] + share * vertex[axis];
    }
    for (; search.first < array->count; search.first += POINTS_PER_REPORT) {
        TRY(sure__job_progress(job, "locate", search.first, array->count));
        TRY(sure__run_pieces(job, min_size(POINTS_PER_REPORT, array->count - search.first), GRAIN,
                             find_piece, &search));
    }
    return SURE_OK;
}
