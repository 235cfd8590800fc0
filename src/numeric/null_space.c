/* Fraction-free elimination (Bareiss, "Sylvester's Identity and Multistep Integer-Preserving
 * Gaussian Elimination", 1968). Every entry is a minor of the vectors, so each division is exact.
 */
#include "numeric/null_space.h"

void sure__null_space_start(Arena *arena, int size, NullSpace *space) {
    space->size = size;
    space->rank = 0;
    space->pivots = 0;
    space->is_odd = false;
    space->minor = sure__dyadic_from(arena, 1, 0);
    for (int row = 0; row < size; row++) {
        memset(space->rows[row], 0, (size_t)size * sizeof(Dyadic));
        space->rows[row][row] = space->minor;
    }
}

Dyadic sure__dyadic_dot(Arena *arena, const Dyadic *a, const Dyadic *b, int size) {
    Dyadic sum = {0};
    for (int i = 0; i < size; i++)
        if (a[i].size != 0 && b[i].size != 0)
            sum = sure__dyadic_sum(arena, sum, sure__dyadic_product(arena, a[i], b[i]));
    return sum;
}

bool sure__null_space_add(Arena *arena, NullSpace *space, const Dyadic *vector) {
    ArenaMark before = arena->top;
    Dyadic value = {0};
    int pivot = -1;
    while (value.size == 0 && ++pivot < space->size)
        value = is_pivot(space, pivot)
                    ? value
                    : sure__dyadic_dot(arena, space->rows[pivot], vector, space->size);
    if (value.size == 0) {
        arena->top = before;
        return false;
    }
    const Dyadic *taken = space->rows[pivot];
    for (int free = 0; free < space->size; free++) {
        if (free == pivot || is_pivot(space, free))
            continue;
        Dyadic *row = space->rows[free],
               own = free < pivot ? (Dyadic){0} : sure__dyadic_dot(arena, row, vector, space->size);
        for (int i = 0; i < space->size; i++)
            if (is_pivot(space, i))
                row[i] = sure__dyadic_exact_quotient(
                    arena, dyadic_minor(arena, value, row[i], own, taken[i]), space->minor);
        row[free] = value;
        row[pivot] = dyadic_negated(own);
    }
    space->is_odd ^= __builtin_parity(space->pivots >> pivot);
    space->pivots |= 1U << pivot;
    space->minor = value;
    space->rank++;
    return true;
}

void sure__cofactors(const NullSpace *space, Dyadic *normal) {
    int free = __builtin_ctz(~space->pivots);
    bool is_odd = space->is_odd ^ __builtin_parity(space->pivots >> free);
    for (int i = 0; i < space->size; i++)
        normal[i] = is_odd ? dyadic_negated(space->rows[free][i]) : space->rows[free][i];
}
