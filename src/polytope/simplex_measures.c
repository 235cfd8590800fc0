#include "polytope/simplex_measures.h"

#include "base/collect.h"

#include <limits.h>

enum { GRAIN = 512 };

static double most_error(int dim) {
    return ldexp(1e-12, dim);
}

/* A simplex's cofactors, as `entries` times 2^exponent. */
typedef struct {
    double entries[MOST_AXES];
    int exponent;
    double length, error; /* of the entries */
} Cofactors;

static const double *point_in_table(PointTable points, Id vertex) {
    return points.coordinates + vertex * (size_t)points.dim;
}

/* Each axis is scaled to the simplex. Returns whether the result is good enough. */
ALWAYS_INLINE bool estimate_cofactors(int dim, PointTable points, const Id *vertices,
                                      Cofactors *found) {
    EdgeRows edges;
    double scales[MOST_AXES], finest = 0;
    found->exponent = 0;
    for (int axis = 0; axis < dim; axis++) {
        double reach = 0;
        for (int i = 1; i < dim; i++) {
            edges[i - 1][axis] = point_in_table(points, vertices[i])[axis] -
                                 point_in_table(points, vertices[0])[axis];
            reach = fabs(edges[i - 1][axis]) > reach ? fabs(edges[i - 1][axis]) : reach;
        }
        if (reach != 0 && !(reach > 0x1p-200 && reach < 0x1p200))
            return false;
        int exponent = reach == 0 ? -200 : (int)(bits_of(reach) >> 52) - 1023;
        scales[axis] = double_of((uint64_t)(1023 - exponent) << 52);
        finest = scales[axis] > finest ? scales[axis] : finest;
        found->exponent += exponent;
        for (int i = 1; i < dim; i++)
            edges[i - 1][axis] *= scales[axis];
    }
    found->error = eliminate(dim, edges, 0, found->entries) * finest;
    for (int axis = 0; axis < dim; axis++)
        found->entries[axis] *= scales[axis];
    found->length = sqrt(dot_product(dim, found->entries, found->entries));
    return found->error < most_error(dim) * found->length;
}

static void add_point_to(Arena *arena, NullSpace *span, const double *point) {
    Dyadic vector[MOST_ENTRIES] = {sure__dyadic_from(arena, 1, 0)};
    for (int i = 1; i < span->size; i++)
        vector[i] = sure__dyadic_of(arena, point[i - 1]);
    (void)sure__null_space_add(arena, span, vector);
}

static void span_simplex(Arena *arena, PointTable points, const Id *vertices, NullSpace *span) {
    sure__null_space_start(arena_reset(arena), points.dim + 1, span);
    for (int i = 0; i < points.dim; i++)
        add_point_to(arena, span, point_in_table(points, vertices[i]));
}

static Cofactors rounded_cofactors(const Dyadic *entries, int dim) {
    Cofactors found = {.exponent = INT_MIN / 2};
    for (int axis = 0; axis < dim; axis++)
        if (dyadic_magnitude(entries[axis]) > found.exponent)
            found.exponent = (int)dyadic_magnitude(entries[axis]);
    for (int axis = 0; axis < dim; axis++)
        found.entries[axis] = sure__dyadic_estimate(entries[axis], found.exponent);
    found.length = sqrt(dot_product(dim, found.entries, found.entries));
    found.error = 8 * ROUNDOFF * found.length;
    return found;
}

static Cofactors cofactors_of(Arena *arena, PointTable points, const Id *vertices) {
    Cofactors found;
    if (IN_DIMENSION(points.dim, estimate_cofactors, points, vertices, &found))
        return found;
    NullSpace span;
    Dyadic normal[MOST_ENTRIES] = {{0}};
    span_simplex(arena, points, vertices, &span);
    if (span.rank == points.dim)
        sure__cofactors(&span, normal);
    return rounded_cofactors(normal + 1, points.dim);
}

static void plane_through(const Cofactors *normal, int dim, const double *point, double *plane) {
    for (int axis = 0; axis < dim; axis++)
        plane[axis] = normal->entries[axis] / normal->length + 0.0;
    plane[dim] = 0 - dot_product(dim, plane, point);
}

void sure__simplex_plane(Arena *arena, PointTable points, const Id *vertices, double *plane) {
    Cofactors normal = cofactors_of(arena, points, vertices);
    plane_through(&normal, points.dim, point_in_table(points, vertices[0]), plane);
}

double sure__rough_size(PointTable points, const Id *vertices) {
    Cofactors found = {.length = 0};
    (void)estimate_cofactors(points.dim, points, vertices, &found);
    return ldexp(found.length, found.exponent);
}

/* Of two that are not negative. */
static ExtendedFloat extended_sum(ExtendedFloat a, ExtendedFloat b) {
    if (a.fraction == 0 || b.fraction == 0)
        return a.fraction == 0 ? b : a;
    int exponent = a.exponent > b.exponent ? a.exponent : b.exponent;
    return extended(ldexp(a.fraction, a.exponent - exponent) +
                        ldexp(b.fraction, b.exponent - exponent),
                    exponent);
}

typedef struct {
    ExtendedFloat area, volume, doubt; /* the last bounds the volume's error */
} Measures;

typedef struct {
    PointTable points;
    const Id *vertices;
    bool is_exact; /* the volume is to be */
    Measures *sums;
} Summation;

static Measures measure_simplex(Arena *arena, const Summation *summation, const Id *vertices) {
    int dim = summation->points.dim;
    Cofactors normal = cofactors_of(arena, summation->points, vertices);
    Measures own = {.area = extended(normal.length, normal.exponent)};
    double step[MOST_AXES] = {0};
    if (is_among_ids(vertices, (size_t)dim, 0))
        return own;
    for (int axis = 0; axis < dim; axis++)
        step[axis] = point_in_table(summation->points, vertices[0])[axis] -
                     summation->points.coordinates[axis];
    double height = fabs(dot_product(dim, normal.entries, step)), reach = sum_of_sizes(dim, step);
    if (!summation->is_exact && reach > 0x1p-200 && reach < 0x1p200) {
        own.volume = extended(height, normal.exponent);
        own.doubt = extended(reach * (normal.error + (dim + 1) * ROUNDOFF * normal.length),
                             normal.exponent);
        return own;
    }
    NullSpace span;
    span_simplex(arena, summation->points, vertices, &span);
    add_point_to(arena, &span, summation->points.coordinates);
    Dyadic size = dyadic_abs(determinant_of(&span));
    if (size.limbs && size.size != 0)
        own.volume = extended(sure__dyadic_estimate(size, dyadic_magnitude(size)),
                              (int)dyadic_magnitude(size));
    return own;
}

static Measures added(Measures a, Measures b) {
    return (Measures){extended_sum(a.area, b.area), extended_sum(a.volume, b.volume),
                      extended_sum(a.doubt, b.doubt)};
}

static sure_status measure_piece(void *context, Job *own, size_t begin, size_t end) {
    const Summation *summation = context;
    Arena arena = {.pool = &own->pool};
    Measures sum = {0};
    for (size_t i = begin; i < end; i++)
        sum = added(sum, measure_simplex(&arena, summation,
                                         summation->vertices + i * (size_t)summation->points.dim));
    summation->sums[begin / GRAIN] = sum;
    sure__arena_release(&arena);
    return arena.status;
}

sure_status sure__measure_simplices(Job *job, PointTable points, const Id *vertices, size_t count,
                                    double *area, double *volume) {
    Summation summation = {points, vertices, false, NULL};
    Measures sum = {0};
    double factorial = 1;
    TRY(ALLOCATE(&job->pool, &summation.sums, piece_count(count, GRAIN)));
    for (int pass = 0; pass < 2; pass++, summation.is_exact = true) {
        TRY(sure__run_pieces(job, count, GRAIN, measure_piece, &summation));
        sum = (Measures){0};
        for (size_t piece = 0; piece < piece_count(count, GRAIN); piece++)
            sum = added(sum, summation.sums[piece]);
        if (!volume || ldexp(sum.doubt.fraction, sum.doubt.exponent - sum.volume.exponent) <=
                           16 * most_error(points.dim) * sum.volume.fraction)
            break;
    }
    for (int i = 2; i < points.dim; i++)
        factorial *= i;
    *area = ldexp(sum.area.fraction / factorial, sum.area.exponent);
    if (volume)
        *volume = ldexp(sum.volume.fraction / (factorial * points.dim), sum.volume.exponent);
    FREE(&job->pool, summation.sums);
    return SURE_OK;
}

void sure__span_vertices(Arena *arena, const Polytope *polytope, NullSpace *span) {
    PointTable points = {polytope->coordinates, polytope->ambient};
    sure__null_space_start(arena, points.dim + 1, span);
    for (Id slot = 0; slot < polytope->vertex_count && span->rank <= polytope->dimension; slot++)
        add_point_to(arena, span, point_in_table(points, slot));
}

/* A face's plane on the polytope's own axes is one in the whole space too. */
static void plane_of_face(Arena *arena, const Polytope *polytope, const Id *vertices, double sign,
                          double *plane) {
    size_t dim = (size_t)polytope->dimension, ambient = (size_t)polytope->ambient;
    double corners[MOST_AXES * MOST_AXES] = {0}, own[MOST_ENTRIES];
    Id order[MOST_AXES] = {0};
    for (Id i = 0; i < dim; order[i] = i, i++)
        for (size_t k = 0; k < dim; k++)
            corners[i * dim + k] =
                polytope->coordinates[vertices[i] * ambient + (size_t)polytope->axes[k]];
    sure__simplex_plane(arena, (PointTable){corners, (int)dim}, order, own);
    memset(plane, 0, ambient * sizeof *plane);
    for (size_t k = 0; k <= dim; k++)
        plane[k < dim ? (size_t)polytope->axes[k] : ambient] = sign * own[k] + 0.0;
}

size_t sure__polytope_planes(Arena *arena, const Polytope *polytope, double *planes,
                             size_t capacity) {
    int ambient = polytope->ambient;
    size_t width = (size_t)ambient + 1, count = 0;
    NullSpace span;
    if (polytope->dimension < 0 && capacity > 0)
        ((double *)memset(planes, 0, width * sizeof *planes))[ambient] = 1;
    if (polytope->dimension < 0)
        return 1;
    for (; count < face_count_of(&polytope->boundary); count++)
        if (count < capacity)
            plane_of_face(
                arena, polytope,
                simplex_at(&polytope->boundary, simplices_of(&polytope->boundary, count).begin),
                polytope->dimension == 1 && count == 0 ? -1 : 1, planes + count * width);
    if (polytope->dimension < ambient)
        sure__span_vertices(arena_reset(arena), polytope, &span);
    for (int i = 0; polytope->dimension < ambient && i < 2 * ambient; i++) {
        if (is_pivot(&span, i / 2 + 1) || count++ >= capacity)
            continue;
        Cofactors normal = rounded_cofactors(span.rows[i / 2 + 1] + 1, ambient);
        normal.length *= i % 2 ? -1 : 1;
        plane_through(&normal, ambient, polytope->coordinates, planes + (count - 1) * width);
    }
    return count;
}
