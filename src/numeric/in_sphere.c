#include "numeric/in_sphere.h"

int sure__exact_in_sphere(Arena *arena, const double *const corners[4], const double *point) {
    Dyadic rows[4][4] = {{{0}}}, sum = {0};
    arena_reset(arena);
    for (int axis = 0; axis < 3; axis++) {
        Dyadic own = sure__dyadic_of(arena, point[axis]);
        for (int i = 0; i < 4; i++) {
            Dyadic step = rows[i][axis] =
                dyadic_difference(arena, sure__dyadic_of(arena, corners[i][axis]), own);
            rows[i][3] =
                sure__dyadic_sum(arena, rows[i][3], sure__dyadic_product(arena, step, step));
        }
    }
    /* Laplace's expansion by the first two columns. Each line is an even permutation. */
    static const int PAIRS[6][4] = {{0, 1, 2, 3}, {2, 0, 1, 3}, {0, 3, 1, 2},
                                    {1, 2, 0, 3}, {3, 1, 0, 2}, {2, 3, 0, 1}};
    for (int i = 0; i < 6; i++) {
        const Dyadic *a = rows[PAIRS[i][0]], *b = rows[PAIRS[i][1]], *c = rows[PAIRS[i][2]],
                     *d = rows[PAIRS[i][3]];
        sum = sure__dyadic_sum(arena, sum,
                               sure__dyadic_product(arena,
                                                    dyadic_minor(arena, a[0], b[1], a[1], b[0]),
                                                    dyadic_minor(arena, c[2], d[3], c[3], d[2])));
    }
    return -dyadic_sign(sum);
}
