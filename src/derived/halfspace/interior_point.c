/* An interior point, by exact linear programming.
 *
 * By Gordan's theorem, either some v has h.v > 0 for all rows h, so that -v is inside, or 0 is in
 * the rows' convex hull. The hull's point nearest to 0 tells which. It is found by Wolfe's method
 * ("Finding the Nearest Point in a Polytope", 1976): keep a `corral` of up to four rows and its
 * nearest point v; take in a row with h.v <= 0; keep those that the new nearest point needs. Its
 * length falls each time, and rows come in random order.
 *
 * If it reaches 0, the corral's rows add up to 0 with positive weights, so the region meets each as
 * an equation. If row 0 is among them, the region is empty. Otherwise the search starts again
 * within those equations, which can happen three times at most. */
#include "derived/halfspace/halfspace.h"

enum { MOST_IN_CORRAL = 5, SUBSETS = 1 << MOST_IN_CORRAL };

typedef struct {
    Id rows[MOST_IN_CORRAL];
    int count;
    Vector nearest; /* a positive multiple of it */
} RowCorral;

/* For each subset, multiples of the weights of the point nearest to 0 in its affine hull. */
typedef struct {
    Dyadic of[SUBSETS][MOST_IN_CORRAL];
} Weights;

/* Cramer's rule, one row at a time (Johnson's recursion). */
static void weigh(Arena *arena, const Vector *rows, int count, Weights *weights) {
    Dyadic gram[MOST_IN_CORRAL][MOST_IN_CORRAL], one = sure__dyadic_of(arena, 1);
    for (int i = 0; i < count * count; i++)
        gram[i / count][i % count] = sure__vector_dot(arena, &rows[i / count], &rows[i % count]);
    for (unsigned subset = 1; subset < 1U << count; subset++) {
        for (int j = 0; j < count; j++) {
            unsigned rest = subset & ~(1U << j);
            Dyadic weight = rest == 0 ? one : (Dyadic){0};
            for (int i = 0; i < count && rest != subset; i++)
                if (rest >> i & 1)
                    weight = sure__dyadic_sum(arena, weight,
                                              dyadic_minor(arena, weights->of[rest][i],
                                                           gram[i][__builtin_ctz(rest)],
                                                           weights->of[rest][i], gram[i][j]));
            weights->of[subset][j] = weight;
        }
    }
}

/* Its own weights are positive, and no other row would get a positive one. */
static bool is_nearest(const Weights *weights, unsigned subset, int count) {
    for (int j = 0; j < count; j++)
        if ((dyadic_sign(weights->of[subset | 1U << j][j]) > 0) != (subset >> j & 1))
            return false;
    return true;
}

static void take_in(System *system, const Basis *equations, RowCorral *corral, Id row) {
    Arena *arena = fresh_scratch(system);
    Vector rows[MOST_IN_CORRAL], nearest = {0};
    corral->rows[corral->count++] = row;
    for (int i = 0; i < corral->count; i++)
        rows[i] =
            sure__rejection(arena, equations, sure__row_vector(system, arena, corral->rows[i]));
    Weights weights;
    weigh(arena, rows, corral->count, &weights);
    unsigned subset = 1;
    while (subset + 1 < 1U << corral->count && !is_nearest(&weights, subset, corral->count))
        subset++;
    int kept = 0;
    for (int i = 0; i < corral->count; i++) {
        if (subset >> i & 1) {
            nearest = sure__vector_combination(arena, sure__dyadic_of(arena, 1), &nearest,
                                               weights.of[subset][i], &rows[i]);
            corral->rows[kept++] = corral->rows[i];
        }
    }
    corral->count = kept;
    corral->nearest = vector_copy(&system->kept, &nearest);
}

/* Whether h.v > 0, or the row is made of the equations; v is at right angles to those. Row 0 must
 * not be made of them, as that would leave no point. */
static bool is_met(System *system, const Basis *equations, Id row, const Vector *v,
                   const RoundedVector *rounded) {
    RoundedVector own = sure__rounded_row(system, row);
    int sign = sure__filtered_dot(&own, rounded);
    if (sign == 1 || sign == -1)
        return sign == 1;
    Arena *arena = fresh_scratch(system);
    Vector part = sure__rejection(arena, equations, sure__row_vector(system, arena, row));
    return dyadic_sign(sure__vector_dot(arena, &part, v)) > 0 || (sure__is_zero(&part) && row != 0);
}

/* Goes round the rows until all are met, or the corral's nearest point is 0. */
static sure_status approach_zero(System *system, const Basis *equations, const Ids *rows,
                                 RowCorral *corral) {
    ArenaMark mark = system->kept.top;
    *corral = (RowCorral){0};
    take_in(system, equations, corral, 0);
    RoundedVector rounded = sure__vector_rounded(&corral->nearest);
    for (size_t i = 0, met = 0; met < rows->count && !sure__is_zero(&corral->nearest);
         i = (i + 1) % rows->count, met++) {
        if (is_met(system, equations, rows->items[i], &corral->nearest, &rounded))
            continue;
        TRY(sure__job_report(system->job));
        system->kept.top = mark;
        take_in(system, equations, corral, rows->items[i]);
        TRY(system_status(system));
        rounded = sure__vector_rounded(&corral->nearest);
        met = 0;
    }
    return system_status(system);
}

/* Solves the system of some rows, among them row 0. `binding` may get more rows than it needs. */
static sure_status solve_rows(System *system, const Ids *rows, Interior *interior) {
    interior->equations = sure__first_equations(system);
    for (interior->empty = false; !interior->empty;) {
        RowCorral corral;
        TRY(approach_zero(system, &interior->equations, rows, &corral));
        for (int i = 0; i < 4; i++)
            interior->point.at[i] = dyadic_negated(corral.nearest.at[i]);
        if (!sure__is_zero(&corral.nearest))
            break;
        for (int i = 0; i < corral.count; i++) {
            interior->empty |= corral.rows[i] == 0;
            sure__extend_basis(system, &interior->equations,
                               sure__row_vector(system, fresh_scratch(system), corral.rows[i]));
            if (corral.rows[i] != 0)
                TRY(PUSH(&system->job->pool, &interior->binding, corral.rows[i]));
        }
        TRY(system_status(system));
    }
    return SURE_OK;
}

/* Leaves out each binding row that the others can do without, the later ones first. */
static sure_status thin_binding(System *system, Interior *interior) {
    Pool *pool = &system->job->pool;
    Id *binding = interior->binding.items;
    for (size_t i = 1; i < interior->binding.count; i++)
        for (size_t j = i; j > 0 && binding[j - 1] > binding[j]; j--)
            swap_ids(&binding[j - 1], &binding[j]);
    for (size_t out = interior->binding.count; out-- > 0;) {
        Ids rest = {0};
        Interior without = {0};
        for (size_t i = 0; i < interior->binding.count; i++)
            TRY(PUSH(pool, &rest, i == out ? 0 : binding[i]));
        TRY(solve_rows(system, &rest, &without));
        if (interior->empty ? without.empty
                            : without.equations.count == interior->equations.count) {
            interior->binding.count--;
            for (size_t i = out; i < interior->binding.count; i++)
                binding[i] = binding[i + 1];
        }
        RELEASE(pool, &rest);
        RELEASE(pool, &without.binding);
    }
    return SURE_OK;
}

/* The first row that a vector in doubles does not meet strictly, or NO_ID if it takes the place of
 * the interior point. */
static Id try_point(System *system, const double at[4], Interior *interior) {
    double opposite[4] = {-at[0], -at[1], -at[2], -at[3]};
    Vector v = sure__vector_of(&system->kept, opposite);
    RoundedVector rounded = sure__vector_rounded(&v);
    for (Id row = 0; row < system->rows; row++)
        if (!is_met(system, &interior->equations, row, &v, &rounded))
            return row;
    interior->point = sure__vector_of(&system->kept, at);
    return NO_ID;
}

sure_status sure__find_interior(System *system, Interior *interior) {
    Ids rows = {0};
    TRY(list_ids(&system->job->pool, system->rows, &rows));
    random_shuffle(&(Random){0}, rows.items, rows.count); /* so the binding rows ignore the seed */
    *interior = (Interior){0};
    TRY(solve_rows(system, &rows, interior));
    RELEASE(&system->job->pool, &rows);
    TRY(thin_binding(system, interior));
    /* Every dual point carries the interior point's digits, so it is rounded if it can be. */
    RoundedVector rounded = sure__vector_rounded(&interior->point);
    if (!interior->empty && interior->binding.count == 0 && !isnan(rounded.at[0]))
        (void)try_point(system, rounded.at, interior);
    return system_status(system);
}

sure_status sure__check_interior(System *system, const double *point, Interior *interior) {
    double at[4] = {0, 0, 0, 1};
    for (int axis = 0; axis < system->ambient; axis++) {
        if (!isfinite(point[axis]))
            return FAIL(system->job, SURE_ERROR_NOT_FINITE, "the interior point is not finite");
        at[axis] = point[axis];
    }
    *interior = (Interior){.equations = sure__first_equations(system)};
    Id row = try_point(system, at, interior);
    TRY(system_status(system));
    if (row == NO_ID)
        return SURE_OK;
    system->job->error.index = row - 1;
    return FAIL(
        system->job, SURE_ERROR_ARGUMENT,
        "the interior point is not strictly inside halfspace %zu; give none, and one is found",
        (size_t)row - 1);
}
