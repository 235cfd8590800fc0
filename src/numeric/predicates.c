/* The exact stages of the predicates: 128-bit integers where they fit, a look at the greatest
 * terms, and else long integers. */
#include "numeric/predicates.h"

#include "numeric/dyadic.h"
#include "numeric/int128.h"
#include "numeric/wide_range.h"

/* The difference of two doubles has at most 34 limbs. The lifted determinant of the longest such
 * differences needs the most room: under 2,200 limbs for all its terms. */
enum { STACK_LIMBS = 2560 };

/* steps[i] = points[i + 1][axis] - points[0][axis] for i < size. */
static void take_steps(Arena *arena, const double *const *points, int size, int axis,
                       Dyadic *steps) {
    Dyadic origin = sure__dyadic_of(arena, points[0][axis]);
    for (int i = 0; i < size; i++)
        steps[i] = dyadic_difference(arena, sure__dyadic_of(arena, points[i + 1][axis]), origin);
}

static ExtendedFloat rounded(Dyadic x) {
    int64_t exponent = dyadic_sign(x) == 0 ? 0 : dyadic_magnitude(x);
    return extended(sure__dyadic_estimate(x, exponent), (int)exponent);
}

/* Lying in a plane across an axis is the commonest way for a determinant to be 0. */
static bool share_axis(const double *const *points, int size, int axis) {
    bool same = true;
    for (int i = 1; i <= size; i++)
        same &= points[i][axis] == points[0][axis];
    return same;
}

ExtendedFloat sure__exact_determinant2(const double *a, const double *b, const double *c, int u,
                                       int v) {
    const double *points[] = {a, b, c};
    if (share_axis(points, 2, u) || share_axis(points, 2, v))
        return (ExtendedFloat){0};
    Limb limbs[STACK_LIMBS];
    Arena arena = FIXED_ARENA(limbs);
    Dyadic x[2], y[2];
    take_steps(&arena, points, 2, u, x);
    take_steps(&arena, points, 2, v, y);
    return rounded(dyadic_minor(&arena, x[0], y[1], x[1], y[0]));
}

ExtendedFloat sure__exact_determinant3(const double *const points[4], bool is_lifted) {
    if (share_axis(points, 3, 0) || share_axis(points, 3, 1) ||
        (!is_lifted && share_axis(points, 3, 2)))
        return (ExtendedFloat){0};
    Limb limbs[STACK_LIMBS];
    Arena arena = FIXED_ARENA(limbs);
    Dyadic x[3], y[3], z[3], sum = {0};
    take_steps(&arena, points, 3, 0, x);
    take_steps(&arena, points, 3, 1, y);
    if (!is_lifted)
        take_steps(&arena, points, 3, 2, z);
    for (int i = 0; i < 3; i++) {
        int j = (i + 1) % 3, k = (i + 2) % 3;
        if (is_lifted)
            z[i] = dyadic_minor(&arena, x[i], x[i], y[i], dyadic_negated(y[i]));
        Dyadic cofactor = dyadic_minor(&arena, x[j], y[k], x[k], y[j]);
        sum = sure__dyadic_sum(&arena, sum, sure__dyadic_product(&arena, z[i], cofactor));
    }
    return rounded(sum);
}

int sure__exact_sign2(const double *a, const double *b, const double *c, int u, int v) {
    const double *points[] = {a, b, c};
    int sign = 0;
    if (share_axis(points, 2, u) || share_axis(points, 2, v) ||
        sure__integer_orient2(a, b, c, u, v, &sign))
        return sign;
    return sign_of(sure__exact_determinant2(a, b, c, u, v).fraction);
}

int sure__exact_sign3(const double *a, const double *b, const double *c, const double *d) {
    const double *points[] = {a, b, c, d};
    if (share_axis(points, 3, 0) || share_axis(points, 3, 1) || share_axis(points, 3, 2))
        return 0;
    IntegerPlane plane;
    int sign;
    sure__integer_plane(a, b, c, &plane);
    return sure__integer_orient3(&plane, d, &sign) || sure__wide_orient3(points, &sign)
               ? sign
               : sign_of(sure__exact_determinant3(points, false).fraction);
}
