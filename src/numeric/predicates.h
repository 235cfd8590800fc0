/* Exact predicates for all finite doubles: a floating-point estimate with a bound on its error, and
 * exact arithmetic when the bound does not settle the sign. The form of the bounds is Shewchuk's
 * ("Adaptive Precision Floating-Point Arithmetic and Fast Robust Geometric Predicates", 1997),
 * extended to underflow and overflow.
 *
 * The bounds. Let u = 2^-53. A sum or difference that does not overflow has relative error at most
 * u, subnormal or not. So has a product, unless it underflows: then its absolute error is at most
 * 2^-1075. If every monomial of a determinant passes through at most k roundings, the relative
 * errors add up to at most ((1 + u)^k - 1) P, where the permanent P is the sum of the monomials'
 * magnitudes. The computed permanent falls short of P by no more than a factor (1 - u)^(k + 3), so
 * (k + 1) u times it covers them with room to spare.
 *
 * Underflow. Each partial permanent is raised by UNDERFLOW_PAD, and so carries the pad through the
 * same multiplications as carry the absolute errors. The spare u times the pad is 2^-1013, far
 * above the few 2^-1075 that it has to cover, and keeps the bound itself a normal number.
 *
 * Overflow. Rounding is monotonic, so no value exceeds its counterpart in the permanent. If any
 * overflows, the bound is infinite or NaN, no comparison with it holds, and the exact stage runs.
 *
 * platform/compiler.h forbids fused multiply-adds, so these are the roundings that take place. */
#pragma once

#include "base/status.h"

#include <math.h>

#define ROUNDOFF 0x1p-53
#define UNDERFLOW_PAD 0x1p-960

/* A coordinate plane. Its value is its first axis, and the second follows cyclically. */
typedef enum { PLANE_XY, PLANE_YZ, PLANE_ZX } Plane;

static inline int second_axis(Plane plane) {
    return plane == PLANE_ZX ? 0 : (int)plane + 1;
}

typedef struct {
    double value, error;
} Estimate;

/* det[b - a, c - a] in a plane. k = 4: two differences, their product, the subtraction. */
static inline Estimate estimate2(const double *a, const double *b, const double *c, Plane plane) {
    int u = (int)plane, v = second_axis(plane);
    double left = (b[u] - a[u]) * (c[v] - a[v]), right = (b[v] - a[v]) * (c[u] - a[u]);
    return (Estimate){left - right, 5 * ROUNDOFF * (fabs(left) + fabs(right) + UNDERFLOW_PAD)};
}

/* det[b - a, c - a, d - a]. k = 8: three differences, two products, a subtraction, two sums. */
static inline Estimate estimate3(const double *a, const double *b, const double *c,
                                 const double *d) {
    double bx = b[0] - a[0], by = b[1] - a[1], bz = b[2] - a[2];
    double cx = c[0] - a[0], cy = c[1] - a[1], cz = c[2] - a[2];
    double dx = d[0] - a[0], dy = d[1] - a[1], dz = d[2] - a[2];
    double yz = cy * dz, zy = cz * dy, zx = cz * dx, xz = cx * dz, xy = cx * dy, yx = cy * dx;
    double permanent = fabs(bx) * (fabs(yz) + fabs(zy) + UNDERFLOW_PAD) +
                       fabs(by) * (fabs(zx) + fabs(xz) + UNDERFLOW_PAD) +
                       fabs(bz) * (fabs(xy) + fabs(yx) + UNDERFLOW_PAD);
    return (Estimate){bx * (yz - zy) + by * (zx - xz) + bz * (xy - yx),
                      9 * ROUNDOFF * (permanent + UNDERFLOW_PAD)};
}

static inline int sign_of(double value) {
    return (value > 0) - (value < 0);
}

/* fraction * 2^exponent, where |fraction| is in [1/2, 1) or is 0. Its range is that of any
 * determinant of doubles. */
typedef struct {
    double fraction;
    int exponent;
} ExtendedFloat;

/* value * 2^exponent, for a finite value. */
static inline ExtendedFloat extended(double value, int exponent) {
    int own;
    double fraction = frexp(value, &own);
    return (ExtendedFloat){fraction, exponent + own};
}

/* Those determinants, exact in sign and with a relative error under 2^-51. The first is on the axes
 * u and v. Lifted points are 2D, and stand for (x, y, x^2 + y^2). */
ExtendedFloat sure__exact_determinant2(const double *a, const double *b, const double *c, int u,
                                       int v);
ExtendedFloat sure__exact_determinant3(const double *const points[4], bool is_lifted);

/* Their signs alone, which is often faster. */
int sure__exact_sign2(const double *a, const double *b, const double *c, int u, int v);
int sure__exact_sign3(const double *a, const double *b, const double *c, const double *d);

/* 1 if a, b, c turn counter-clockwise in the plane, -1 if clockwise, 0 if they lie on a line. */
static inline int orient2(const double *a, const double *b, const double *c, Plane plane) {
    Estimate estimate = estimate2(a, b, c, plane);
    if (fabs(estimate.value) > estimate.error)
        return estimate.value > 0 ? 1 : -1;
    return sure__exact_sign2(a, b, c, (int)plane, second_axis(plane));
}

/* 1 if a, b, c turn counter-clockwise seen from d, -1 if clockwise, 0 if all lie in a plane. */
static inline int orient3(const double *a, const double *b, const double *c, const double *d) {
    Estimate estimate = estimate3(a, b, c, d);
    if (fabs(estimate.value) > estimate.error)
        return estimate.value > 0 ? 1 : -1;
    return sure__exact_sign3(a, b, c, d);
}

/* The part of a 3D determinant that three points fix, for testing many others against them. */
typedef struct {
    double xyz[3];    /* (b - a) x (c - a) */
    double permanent; /* of all three axes together, padded */
} Normal;

static inline Normal normal_of(const double *a, const double *b, const double *c) {
    double bx = b[0] - a[0], by = b[1] - a[1], bz = b[2] - a[2];
    double cx = c[0] - a[0], cy = c[1] - a[1], cz = c[2] - a[2];
    double yz = by * cz, zy = bz * cy, zx = bz * cx, xz = bx * cz, xy = bx * cy, yx = by * cx;
    double permanent = (fabs(yz) + fabs(zy)) + (fabs(zx) + fabs(xz)) + (fabs(xy) + fabs(yx));
    return (Normal){{yz - zy, zx - xz, xy - yx}, permanent + UNDERFLOW_PAD};
}

/* The roundings are those of estimate3, and the permanent times |d - a| on all axes is no less than
 * the true one. `step` is d - a. */
static inline double height_along(const double normal[3], const double step[3]) {
    return step[0] * normal[0] + step[1] * normal[1] + step[2] * normal[2];
}

static inline double height_error(double permanent, const double step[3]) {
    double length = fabs(step[0]) + fabs(step[1]) + fabs(step[2]);
    return 9 * ROUNDOFF * (permanent * length + UNDERFLOW_PAD);
}

/* -1, 0 or 1 as a is lexicographically less than b, equal to it, or greater. */
static inline int compare_points(const double *a, const double *b, int ambient) {
    for (int axis = 0; axis < ambient; axis++)
        if (a[axis] != b[axis])
            return a[axis] < b[axis] ? -1 : 1;
    return 0;
}
