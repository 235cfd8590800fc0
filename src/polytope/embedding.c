#include "polytope/embedding.h"

#include "base/collect.h"

#include <limits.h>

enum { GRAIN = 1 << 15, GRID_BITS = 22, MOST_SCALING = 1000 };

typedef struct {
    double low[MOST_AXES], high[MOST_AXES];
    size_t skipped, fault; /* the first point that is not finite and not skipped, or SURE_NONE */
} PieceExtent;

typedef struct {
    const sure_array *array;
    bool skips;
    PieceExtent *extents; /* of each piece */
} Survey;

static bool has_rows_of_doubles(const sure_array *array) {
    return array->scalar == SURE_FLOAT64 && array->axis_stride == sizeof(double);
}

/* Lets the compiler see that. */
ALWAYS_INLINE sure_array as_rows_of_doubles(sure_array array) {
    array.scalar = SURE_FLOAT64, array.axis_stride = sizeof(double);
    return array;
}

ALWAYS_INLINE void survey_points(int dim, sure_array array, const Survey *survey, size_t begin,
                                 size_t end) {
    PieceExtent extent = {.fault = SURE_NONE};
    for (int axis = 0; axis < dim; axis++)
        extent.low[axis] = HUGE_VAL, extent.high[axis] = -HUGE_VAL;
    for (size_t i = begin; i < end; i++) {
        double point[MOST_AXES], nothing = 0;
        bool has_nan = false;
        for (int axis = 0; axis < dim; axis++)
            nothing += 0 * (point[axis] = coordinate_at(&array, i, axis));
        for (int axis = 0; axis < dim && nothing == 0; axis++) {
            extent.low[axis] = point[axis] < extent.low[axis] ? point[axis] : extent.low[axis];
            extent.high[axis] = point[axis] > extent.high[axis] ? point[axis] : extent.high[axis];
        }
        for (int axis = 0; axis < dim && nothing != 0; axis++)
            has_nan |= isnan(point[axis]);
        if (has_nan && survey->skips)
            extent.skipped++;
        else if (nothing != 0)
            extent.fault = min_size(extent.fault, i);
    }
    survey->extents[begin / GRAIN] = extent;
}

static void survey_piece(void *context, size_t begin, size_t end) {
    const Survey *survey = context;
    sure_array array = *survey->array;
    if (has_rows_of_doubles(&array))
        IN_DIMENSION(array.dim, survey_points, as_rows_of_doubles(array), survey, begin, end);
    else
        survey_points(array.dim, array, survey, begin, end);
}

static sure_status find_box(Job *job, Embedding *space) {
    Survey survey = {&space->array, job->options.skip_nan, NULL};
    size_t pieces = piece_count(space->count, GRAIN);
    TRY(ALLOCATE(&job->pool, &survey.extents, pieces));
    sure__parallel_for(job, space->count, GRAIN, survey_piece, &survey);
    for (int axis = 0; axis < space->array.dim; axis++)
        space->low[axis] = HUGE_VAL, space->high[axis] = -HUGE_VAL;
    for (const PieceExtent *extent = survey.extents; extent < survey.extents + pieces; extent++) {
        if (extent->fault != SURE_NONE) {
            job->error.index = extent->fault;
            return FAIL(job, SURE_ERROR_NOT_FINITE, "point %zu has a coordinate that is not finite",
                        extent->fault);
        }
        job->skipped += extent->skipped;
        for (int axis = 0; axis < space->array.dim; axis++) {
            space->low[axis] = fmin(space->low[axis], extent->low[axis]);
            space->high[axis] = fmax(space->high[axis], extent->high[axis]);
        }
    }
    FREE(&job->pool, survey.extents);
    return SURE_OK;
}

static double scale_for(double reach) {
    return reach > 0 ? ldexp(1, (int)fmin(-ilogb(reach) - 1, MOST_SCALING)) : 1;
}

/* A paraboloid needs one scale on all axes. */
static void fit_box(Embedding *space) {
    double reaches[MOST_AXES], largest = 0;
    for (int axis = 0; axis < space->array.dim; axis++) {
        space->centre[axis] = space->low[axis] <= space->high[axis]
                                  ? space->low[axis] / 2 + space->high[axis] / 2
                                  : 0;
        reaches[axis] =
            fmax(space->high[axis] - space->centre[axis], space->centre[axis] - space->low[axis]);
        largest = fmax(largest, reaches[axis]);
    }
    for (int axis = 0; axis < space->array.dim; axis++)
        space->scale[axis] = scale_for(space->is_lifted ? largest : reaches[axis]);
    space->scale[space->array.dim] = scale_for(space->array.dim);
    space->dim = space->ambient;
    for (int axis = 0; axis < space->ambient; axis++)
        space->axes[axis] = axis;
}

/* The greatest power of two that the differences on an axis are multiples of; 0 if that is too
 * fine. */
static double step_of(const Embedding *space, int axis) {
    uint64_t bits = 1 << (GRID_BITS + 1);
    for (size_t i = 0; i < space->count; i++) {
        double value = coordinate_at(&space->array, i, axis), above = value - space->low[axis],
               units = above * space->scale[axis] * (1 << GRID_BITS);
        if (isnan(value))
            continue;
        /* The last two tests are those of an exact difference. */
        if (!(units >= 0 && units <= 4 << GRID_BITS) || units != (double)(uint64_t)units ||
            (units == 0) != (above == 0) || above + space->low[axis] != value ||
            value - above != space->low[axis])
            return 0;
        bits |= (uint64_t)units;
    }
    bool is_centred =
        (space->high[axis] - space->centre[axis]) == (space->centre[axis] - space->low[axis]) &&
        2 * (space->centre[axis] - space->low[axis]) == space->high[axis] - space->low[axis];
    return is_centred ? ldexp(1, __builtin_ctzll(bits) - GRID_BITS) : 0;
}

sure_status sure__embed_array(Job *job, const sure_array *array, bool is_lifted, Embedding *space) {
    *space = (Embedding){array->count, array->dim + is_lifted, *array, is_lifted,
                         .blur = (is_lifted ? array->dim + 4 : 1) * ROUNDOFF};
    TRY(find_box(job, space));
    fit_box(space);
    double finest = 2;
    for (int axis = 0; axis < array->dim && finest > 0; axis++)
        finest = fmin(finest, space->steps[axis] = step_of(space, axis));
    space->steps[array->dim] = finest * finest / 4 * space->scale[array->dim];
    return SURE_OK;
}

typedef struct {
    const Dyadic *vectors;
    int ambient;
    int64_t exponents[MOST_AXES];
    double *quotients;
} RowDivision;

static sure_status divide_piece(void *context, Job *own, size_t begin, size_t end) {
    const RowDivision *division = context;
    size_t dim = (size_t)division->ambient;
    Arena arena = {.pool = &own->pool};
    for (size_t i = begin; i < end; i++) {
        const Dyadic *vector = division->vectors + i * (dim + 1);
        for (size_t axis = 0; axis < dim; axis++) {
            arena_reset(&arena);
            Dyadic unit = sure__dyadic_scaled(&arena, vector[0], division->exponents[axis]);
            division->quotients[i * dim + axis] =
                sure__dyadic_quotient(&arena, vector[axis + 1], unit);
        }
    }
    sure__arena_release(&arena);
    return arena.status;
}

/* The quotients are rounded correctly, so that equal points get equal ones. */
sure_status sure__embed_vectors(Job *job, const Dyadic *vectors, size_t count, int ambient,
                                Embedding *space) {
    RowDivision division = {vectors, ambient, {0}, NULL};
    TRY(ALLOCATE(&job->pool, &division.quotients, count * (size_t)ambient));
    *space = (Embedding){count,
                         ambient,
                         packed_array(division.quotients, count, ambient, SURE_FLOAT64),
                         .vectors = vectors,
                         .dim = ambient,
                         .blur = ROUNDOFF};
    for (int axis = 0; axis < ambient; axis++) {
        int64_t most = INT_MIN;
        for (const Dyadic *vector = vectors; vector < vectors + count * (size_t)(ambient + 1);
             vector += ambient + 1)
            if (vector[axis + 1].size != 0 &&
                dyadic_magnitude(vector[axis + 1]) - dyadic_magnitude(vector[0]) > most)
                most = dyadic_magnitude(vector[axis + 1]) - dyadic_magnitude(vector[0]);
        division.exponents[axis] = most == INT_MIN ? 0 : most + 1;
        space->scale[axis] = 1;
        space->axes[axis] = axis;
    }
    return sure__run_pieces(job, count, 256, divide_piece, &division);
}

ALWAYS_INLINE void scale_points(int dim, sure_array array, const Embedding *space,
                                const size_t *indices, size_t count, double *restrict points) {
    for (size_t i = 0; i < count; i++)
        for (int axis = 0; axis < dim; axis++)
            points[i * (size_t)dim + (size_t)axis] =
                (coordinate_at(&array, indices[i], axis) - space->centre[axis]) *
                space->scale[axis];
}

void sure__rough_points(const Embedding *space, const size_t *indices, size_t count,
                        double *points) {
    if (space->dim == space->array.dim && !space->is_lifted) {
        if (has_rows_of_doubles(&space->array))
            IN_DIMENSION(space->dim, scale_points, as_rows_of_doubles(space->array), space, indices,
                         count, points);
        else
            scale_points(space->dim, space->array, space, indices, count, points);
        return;
    }
    for (size_t i = 0; i < count; i++, points += space->dim) {
        double all[MOST_AXES] = {0};
        scale_points(space->array.dim, space->array, space, indices + i, 1, all);
        all[space->array.dim] =
            dot_product(space->array.dim, all, all) * space->scale[space->array.dim];
        for (int k = 0; k < space->dim; k++)
            points[k] = all[space->axes[k]];
        if (isnan(all[space->array.dim]))
            points[0] = (double)NAN;
    }
}

/* Heights about any two centres differ by a shear, which keeps orientations. So that holds on the
 * seen axes too: where the points span fewer, the others follow from those. */
void sure__exact_point(Arena *arena, const Embedding *space, size_t index, Dyadic *vector) {
    const Dyadic *given =
        space->vectors ? space->vectors + index * (size_t)(space->ambient + 1) : NULL;
    vector[0] = given ? given[0] : sure__dyadic_from(arena, 1, 0);
    for (int i = 0; i < space->dim; i++) {
        int axis = space->axes[i];
        vector[i + 1] = given ? given[axis + 1]
                        : axis < space->array.dim
                            ? sure__dyadic_of(arena, coordinate_at(&space->array, index, axis))
                            : (Dyadic){0};
        for (int k = 0; axis == space->array.dim && k < axis; k++) {
            Dyadic x = sure__dyadic_of(arena, coordinate_at(&space->array, index, k));
            vector[i + 1] =
                sure__dyadic_sum(arena, vector[i + 1], sure__dyadic_product(arena, x, x));
        }
    }
}

bool sure__are_equal_points(Arena *arena, const Embedding *space, size_t a, size_t b) {
    for (int axis = 0; axis < space->array.dim; axis++)
        if (coordinate_at(&space->array, a, axis) != coordinate_at(&space->array, b, axis))
            return false;
    size_t size = (size_t)space->ambient + 1;
    for (size_t i = 1; space->vectors && i < size; i++) {
        const Dyadic *first = space->vectors + a * size, *second = space->vectors + b * size;
        if (dyadic_minor(arena, first[0], second[i], second[0], first[i]).size != 0)
            return false;
    }
    return true;
}

void sure__span_points(Arena *arena, const Embedding *space, const size_t *indices, int count,
                       NullSpace *null_space) {
    sure__null_space_start(arena, space->dim + 1, null_space);
    for (int i = 0; i < count; i++) {
        Dyadic vector[MOST_ENTRIES];
        sure__exact_point(arena, space, indices[i], vector);
        (void)sure__null_space_add(arena, null_space, vector);
    }
}

int sure__orientation(Arena *arena, const Embedding *space, const size_t *indices) {
    double points[MOST_ENTRIES * MOST_AXES];
    sure__rough_points(space, indices, (size_t)space->dim + 1, points);
    int sign = sure__rough_orientation(space->dim, points, space->blur);
    if (sign != 0)
        return sign;
    NullSpace null_space;
    sure__span_points(arena_reset(arena), space, indices, space->dim + 1, &null_space);
    return dyadic_sign(determinant_of(&null_space));
}

int sure__rough_orientation(int dim, const double *points, double blur) {
    double normal[MOST_AXES], last[MOST_AXES];
    EdgeRows edges;
    for (int i = 1; i <= dim; i++)
        for (int axis = 0; axis < dim; axis++)
            (i < dim ? edges[i - 1] : last)[axis] = points[i * dim + axis] - points[axis];
    double error = IN_DIMENSION(dim, eliminate, edges, 2 * blur, normal),
           height = dot_product(dim, normal, last);
    return fabs(height) > 2.01 * sqrt(dim) * error +
                              (2 * blur + (2 * dim + 8) * ROUNDOFF) * sum_of_sizes(dim, normal)
               ? sign_of(height)
               : 0;
}
