/* Whether a point is inside the sphere through four others, exactly. */
#pragma once

#include "numeric/dyadic.h"
#include "numeric/lifting.h"

/* It resets the arena. */
int sure__exact_in_sphere(Arena *arena, const double *const corners[4], const double *point);

/* 1 inside the sphere of a positively oriented tetrahedron, 0 on it, or -1. If the determinant is
 * known to be a multiple of something, `unit` is that.
 *
 * With L the greatest square of a distance from the point, its 24 products of three differences and
 * a square add up to at most 5 L^2.5, and each passes through under 20 roundings. */
ALWAYS_INLINE int in_sphere(Arena *arena, const double *const corners[4], const double *point,
                            double unit) {
    double x[4], y[4], z[4], squares[4];
    for (int i = 0; i < 4; i++) {
        x[i] = corners[i][0] - point[0], y[i] = corners[i][1] - point[1],
        z[i] = corners[i][2] - point[2];
        squares[i] = x[i] * x[i] + y[i] * y[i] + z[i] * z[i];
    }
    double ab = x[0] * y[1] - x[1] * y[0], bc = x[1] * y[2] - x[2] * y[1],
           cd = x[2] * y[3] - x[3] * y[2], da = x[3] * y[0] - x[0] * y[3],
           ac = x[0] * y[2] - x[2] * y[0], bd = x[1] * y[3] - x[3] * y[1];
    double value = (squares[0] * (z[1] * cd - z[2] * bd + z[3] * bc) -
                    squares[1] * (z[2] * da + z[3] * ac + z[0] * cd)) +
                   (squares[2] * (z[3] * ab + z[0] * bd + z[1] * da) -
                    squares[3] * (z[0] * bc - z[1] * ac + z[2] * ab));
    double first = squares[0] > squares[1] ? squares[0] : squares[1],
           second = squares[2] > squares[3] ? squares[2] : squares[3],
           most = first > second ? first : second, error = (100 * ROUNDOFF) * most * most;
    error *= error * most; /* its square */
    bool is_in_range = most > 0x1p-160 && most < 0x1p160;
    if (value * value > error && is_in_range)
        return value > 0 ? 1 : -1;
    return is_in_range && 4 * error < unit * unit ? 0
                                                  : sure__exact_in_sphere(arena, corners, point);
}

/* The same for a circle. Its 6 products add up to at most 3 L^2, and each passes through 11
 * roundings. */
ALWAYS_INLINE int in_circle(const double *const corners[3], const double *point, double unit) {
    double x[3], y[3], squares[3];
    for (int i = 0; i < 3; i++) {
        x[i] = corners[i][0] - point[0], y[i] = corners[i][1] - point[1];
        squares[i] = x[i] * x[i] + y[i] * y[i];
    }
    double value = squares[0] * (x[1] * y[2] - x[2] * y[1]) +
                   squares[1] * (x[2] * y[0] - x[0] * y[2]) +
                   squares[2] * (x[0] * y[1] - x[1] * y[0]),
           first = squares[0] > squares[1] ? squares[0] : squares[1],
           most = first > squares[2] ? first : squares[2], error = (36 * ROUNDOFF) * most * most;
    bool is_in_range = most > 0x1p-400 && most < 0x1p400;
    if (fabs(value) > error && is_in_range)
        return value > 0 ? 1 : -1;
    return is_in_range && 2 * error < unit
               ? 0
               : -sure__orient_lifted(corners[0], corners[1], corners[2], point);
}
