/* The volume of a region in any dimension, and where points lie in it. */
#include "derived/halfspace/cone.h"

#include "base/collect.h"
#include "complex/pulling.h"
#include "polytope/simplex_measures.h"

enum { GRAIN = 64, BATCH = 1 << 14 };

typedef struct {
    Job *job;
    PointTable corners;
    Ids batch;
    size_t room; /* for simplices */
    double volume;
} Cubature;

static sure_status add_batch(Cubature *cubature) {
    double area, volume;
    TRY(sure__measure_simplices(cubature->job, cubature->corners, cubature->batch.items,
                                cubature->batch.count / (size_t)cubature->corners.dim, &area,
                                &volume));
    cubature->volume += volume;
    cubature->batch.count = 0;
    return sure__job_report(cubature->job);
}

static sure_status add_simplex(void *context, const Id *vertices, Id facet) {
    Cubature *cubature = context;
    (void)facet;
    if (cubature->room-- == 0)
        return SURE_ERROR_FACETS;
    for (int i = 0; i < cubature->corners.dim; i++)
        TRY(PUSH(&cubature->job->pool, &cubature->batch, vertices[i]));
    return cubature->batch.count < BATCH * (size_t)cubature->corners.dim ? SURE_OK
                                                                         : add_batch(cubature);
}

sure_status sure__measure_region(Job *job, const Region *region, int ambient, double *volume) {
    Cubature cubature = {job, {region->corners.items, ambient}, .room = sure__facet_limit(job)};
    IdLists faces = {0};
    bool is_finite = region->rays.count == 0;
    for (size_t i = 0; i < region->corners.count; i++)
        is_finite &= isfinite(region->corners.items[i]) != 0;
    *volume = region->dimension < ambient ? 0 : HUGE_VAL;
    if (region->dimension < ambient || !is_finite)
        return SURE_OK;
    for (size_t face = 0, i = 0; face < region->face_ends.count; face++) {
        for (; i < region->face_ends.items[face]; i++)
            TRY(PUSH(&job->pool, &faces.items, (Id)region->face_corners.items[i]));
        TRY(end_list(&job->pool, &faces));
    }
    *volume = (double)NAN;
    TRY(sure__pull_boundary(&job->pool, ambient, region->ends.count, &faces, true, add_simplex,
                            &cubature));
    TRY(add_batch(&cubature));
    *volume = cubature.volume;
    return SURE_OK;
}

typedef struct {
    const Doubles *rows;
    const sure_array *array;
    int8_t *places;
} RowTest;

static int side_of_row(Arena *arena, const double *row, const double *point, int dim) {
    double value = row[dim], size = fabs(value) + UNDERFLOW_PAD;
    for (int axis = 0; axis < dim; axis++)
        value += row[axis] * point[axis], size += fabs(row[axis] * point[axis]);
    if (fabs(value) > (dim + 3) * ROUNDOFF * size)
        return sign_of(value);
    Dyadic sum = sure__dyadic_of(arena_reset(arena), row[dim]);
    for (int axis = 0; axis < dim; axis++)
        sum = sure__dyadic_sum(arena, sum,
                               sure__dyadic_product(arena, sure__dyadic_of(arena, row[axis]),
                                                    sure__dyadic_of(arena, point[axis])));
    return dyadic_sign(sum);
}

static sure_status test_rows(void *context, Job *own, size_t begin, size_t end) {
    const RowTest *test = context;
    int dim = test->array->dim;
    Arena arena = {.pool = &own->pool};
    for (size_t i = begin; i < end; i++) {
        double point[MOST_AXES];
        int place = SURE_INSIDE;
        for (int axis = 0; axis < dim; axis++)
            if (!isfinite(point[axis] = coordinate_at(test->array, i, axis)))
                place = SURE_OUTSIDE;
        for (size_t k = 0; k < test->rows->count && place != SURE_OUTSIDE; k += (size_t)dim + 1) {
            int side = side_of_row(&arena, test->rows->items + k, point, dim);
            place = side > place ? side : place;
        }
        test->places[i] = (int8_t)place;
    }
    sure__arena_release(&arena);
    return arena.status;
}

sure_status sure__classify_by_any_rows(Job *job, const Doubles *rows, const sure_array *array,
                                       int8_t *places) {
    RowTest test = {rows, array, NULL};
    test.places = places;
    return sure__run_pieces(job, array->count, GRAIN, test_rows, &test);
}
