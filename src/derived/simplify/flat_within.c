/* Gaussian elimination with complete pivoting, on the steps from the first point. After k pivots,
 * the other axes are an affine function of those k, up to what is left in the table. That function
 * is then held against all points exactly. */
#include "derived/simplify/polytope_steps.h"

enum { POINTS_PER_REPORT = 1 << 14 };

typedef struct {
    Job *job;
    const double *points;
    size_t count, dim;
    double *rest;
    EdgeRows pivots; /* each has 1 on its own axis, and 0 on those of the others */
} Reduction;

static void take_pivot(Reduction *reduction, size_t place, FittedFlat *flat) {
    size_t dim = reduction->dim, axis = place % dim;
    double *pivot = reduction->pivots[flat->dim];
    for (size_t k = 0; k < dim; k++)
        pivot[k] = reduction->rest[place - axis + k] / reduction->rest[place];
    for (size_t i = 0; i < reduction->count + (size_t)flat->dim; i++) {
        double *row = i < reduction->count ? reduction->rest + i * dim
                                           : reduction->pivots[i - reduction->count],
               factor = row[axis];
        for (size_t k = 0; k < dim; k++)
            row[k] -= factor * pivot[k];
    }
    flat->axes[flat->dim++] = (int)axis;
}

/* Of one axis's departure from the function. */
static sure_status measure_spread(const Reduction *reduction, const FittedFlat *flat, size_t axis,
                                  double *spread) {
    Arena arena = {.pool = &reduction->job->pool};
    double low = 0, high = 0;
    for (size_t i = 1; i < reduction->count; i++) {
        const double *point = reduction->points + i * reduction->dim;
        Dyadic sum = {0};
        if (i % POINTS_PER_REPORT == 0)
            TRY(sure__job_progress(reduction->job, "dimension", i, reduction->count));
        arena_reset(&arena);
        for (int k = -1; k < flat->dim; k++) {
            size_t own = k < 0 ? axis : (size_t)flat->axes[k];
            Dyadic step = dyadic_difference(&arena, sure__dyadic_of(&arena, point[own]),
                                            sure__dyadic_of(&arena, reduction->points[own]));
            sum = sure__dyadic_sum(
                &arena, sum,
                sure__dyadic_product(
                    &arena, step,
                    sure__dyadic_of(&arena, k < 0 ? -1 : reduction->pivots[k][axis])));
        }
        double value = sure__dyadic_estimate(sum, 0) + dyadic_sign(sum) * UNDERFLOW_ERROR;
        low = fmin(low, value), high = fmax(high, value);
    }
    *spread = high - low;
    sure__arena_release(&arena);
    return arena.status;
}

static sure_status measure_flat(const Reduction *reduction, FittedFlat *flat) {
    uint32_t taken = 0;
    double square = 0, spread = 0;
    for (int k = 0; k < flat->dim; k++)
        taken |= 1U << flat->axes[k];
    for (size_t axis = 0; axis < reduction->dim; axis++, square += spread * spread, spread = 0)
        if (!(taken >> axis & 1))
            TRY(measure_spread(reduction, flat, axis, &spread));
    flat->spread = sqrt(square) * (1 + 64 * ROUNDOFF);
    for (int axis = 0, k = 0; axis < (int)reduction->dim; axis++)
        if (taken >> axis & 1)
            flat->axes[k++] = axis;
    return SURE_OK;
}

sure_status sure__find_flat(Job *job, const sure_array *points, double tolerance,
                            FittedFlat *flat) {
    Reduction reduction = {job, points->data, points->count, .dim = (size_t)points->dim};
    size_t values = reduction.count * reduction.dim;
    FittedFlat trial = {0};
    TRY(ALLOCATE(&job->pool, &reduction.rest, values));
    for (size_t i = 0; i < values; i++)
        reduction.rest[i] = reduction.points[i] - reduction.points[i % reduction.dim];
    for (*flat = (FittedFlat){.spread = HUGE_VAL}; flat->spread > tolerance;) {
        size_t largest = 0;
        for (size_t i = 1; i < values; i++)
            largest = fabs(reduction.rest[i]) > fabs(reduction.rest[largest]) ? i : largest;
        bool is_spent = values == 0 || !(fabs(reduction.rest[largest]) > 0);
        if (is_spent || fabs(reduction.rest[largest]) <= tolerance) {
            *flat = trial;
            TRY(measure_flat(&reduction, flat));
        }
        if (is_spent && flat->spread > tolerance) {
            for (*flat = (FittedFlat){0}; flat->dim < points->dim; flat->dim++)
                flat->axes[flat->dim] = flat->dim;
        } else if (flat->spread > tolerance) {
            take_pivot(&reduction, largest, &trial);
        }
    }
    FREE(&job->pool, reduction.rest);
    return SURE_OK;
}
