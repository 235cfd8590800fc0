/* By Gordan's theorem, either a vector is strictly within all rows, or some of them add up to 0
 * with positive weights. Those then hold as equations, and the search goes on in the subspace that
 * they leave. */
#include "derived/halfspace/cone.h"

#include "polytope/farkas.h"

sure_status sure__add_cone_row(RowCone *cone, const double *row) {
    for (int i = 0; i < cone->size; i++)
        TRY(PUSH(&cone->job->pool, &cone->entries,
                 sure__dyadic_of(&cone->arena, row[(i > 0 ? i : cone->size) - 1])));
    return cone->arena.status;
}

sure_status sure__cone_start(Job *job, int ambient, RowCone *cone) {
    double row[MOST_ENTRIES] = {0};
    *cone = (RowCone){job, {.pool = &job->pool}, .size = ambient + 1};
    row[ambient] = -1;
    return sure__add_cone_row(cone, row);
}

size_t sure__try_cone_interior(RowCone *cone, const double *point, ConeInterior *interior) {
    interior->is_empty = false;
    interior->binding = (Ids){0};
    sure__null_space_start(&cone->arena, cone->size, &interior->equations);
    for (int i = 0; i < cone->size; i++)
        interior->point[i] = sure__dyadic_of(&cone->arena, i > 0 ? point[i - 1] : 1);
    ArenaMark top = cone->arena.top;
    for (size_t row = 1; row < cone_row_count(cone); row++, cone->arena.top = top)
        if (dyadic_sign(sure__dyadic_dot(&cone->arena, cone_row(cone, row), interior->point,
                                         cone->size)) >= 0)
            return row;
    return SURE_NONE;
}

typedef struct {
    const RowCone *cone;
    const Ids *rows;
    const NullSpace *equations;
} Restriction;

/* A 1, and then the row on the subspace. One that is 0 there is left out. */
static bool make_restricted(const void *context, Arena *arena, size_t i, Dyadic *entries) {
    const Restriction *restriction = context;
    const NullSpace *equations = restriction->equations;
    bool is_zero = true;
    *entries = sure__dyadic_from(arena, 1, 0);
    for (int column = 0; column < equations->size; column++) {
        if (is_pivot(equations, column))
            continue;
        *++entries = sure__dyadic_dot(arena, equations->rows[column],
                                      cone_row(restriction->cone, restriction->rows->items[i]),
                                      equations->size);
        is_zero &= entries->size == 0;
    }
    return !is_zero;
}

static bool allows_points(const NullSpace *equations) {
    for (int column = 0; column < equations->size; column++)
        if (!is_pivot(equations, column) && equations->rows[column][0].size != 0)
            return true;
    return false;
}

sure_status sure__find_cone_interior(RowCone *cone, const Ids *rows, ConeInterior *interior) {
    Arena *arena = &cone->arena;
    NullSpace *equations = &interior->equations;
    Dyadic target[MOST_ENTRIES] = {sure__dyadic_from(arena, 1, 0)};
    FarkasResult result = {.is_sum = true};
    interior->binding = (Ids){0};
    sure__null_space_start(arena, cone->size, equations);
    while (result.is_sum) {
        for (int i = 0; i < result.support_size; i++) {
            Id row = rows->items[result.support[i]];
            (void)sure__null_space_add(arena, equations, cone_row(cone, row));
            if (row > 0)
                TRY(PUSH(&cone->job->pool, &interior->binding, row));
        }
        interior->is_empty = !allows_points(equations);
        if (interior->is_empty)
            return arena->status;
        TRY(sure__solve_farkas(cone->job, arena,
                               &(FarkasSystem){make_restricted,
                                               &(Restriction){cone, rows, equations}, rows->count,
                                               cone->size - equations->rank + 1, NULL, 0},
                               target, &result));
    }
    memset(interior->point, 0, sizeof interior->point);
    for (int column = 0, free = 0; column < cone->size; column++) {
        free += !is_pivot(equations, column);
        for (int i = 0; i < cone->size && !is_pivot(equations, column); i++)
            interior->point[i] = sure__dyadic_sum(
                arena, interior->point[i],
                sure__dyadic_product(arena, result.normal[free], equations->rows[column][i]));
    }
    return arena->status;
}

static bool make_plain(const void *context, Arena *arena, size_t i, Dyadic *entries) {
    const Restriction *restriction = context;
    (void)arena;
    memcpy(entries, cone_row(restriction->cone, restriction->rows->items[i]),
           (size_t)restriction->cone->size * sizeof *entries);
    return true;
}

/* A row follows from others if it is a sum of them, and they allow no point if the opposite of row
 * 0 is. */
sure_status sure__thin_binding_rows(RowCone *cone, const Ids *others, ConeInterior *interior) {
    Pool *pool = &cone->job->pool;
    Ids *binding = &interior->binding, rest = {0};
    Dyadic no_point[MOST_ENTRIES] = {dyadic_negated(cone_row(cone, 0)[0])};
    for (size_t i = binding->count; i-- > 0;) {
        FarkasResult result;
        rest.count = 0;
        TRY(PUSH(pool, &rest, 0));
        for (size_t k = 0; k < binding->count + others->count; k++)
            if (k != i)
                TRY(PUSH(pool, &rest,
                         k < binding->count ? binding->items[k]
                                            : others->items[k - binding->count]));
        TRY(sure__solve_farkas(cone->job, &cone->arena,
                               &(FarkasSystem){make_plain, &(Restriction){cone, &rest, NULL},
                                               rest.count, cone->size, NULL, 0},
                               interior->is_empty ? no_point : cone_row(cone, binding->items[i]),
                               &result));
        if (result.is_sum)
            binding->items[i] = binding->items[--binding->count];
    }
    RELEASE(pool, &rest);
    return SURE_OK;
}
