/* The second stage of the predicates: the exact sign in a fixed number of words, where the
 * coordinates allow it. Points that lie in a plane up to rounding, as those of a turned box do, are
 * settled here at a fraction of the cost of long integers. */
#include "geometry/predicates.h"

#include <stdint.h>
#include <string.h>

#ifdef __SIZEOF_INT128__
__extension__ typedef __int128 Int128;

/* The differences from the first point on one axis, in units of 2^-61 of the power of two above the
 * largest value. False unless all values are whole in those units, as they are if none but 0 is
 * under 2^-8 of the largest. */
static bool short_differences(int64_t *column, const double *const *points, int size, int axis) {
    double largest = 0x1p-900, unit, scale;
    for (int i = 0; i <= size; i++)
        largest = fabs(points[i][axis]) > largest ? fabs(points[i][axis]) : largest;
    uint64_t bits;
    memcpy(&bits, &largest, sizeof bits);
    uint64_t biased = (bits >> 52) - 60;
    memcpy(&unit, &(uint64_t){biased << 52}, sizeof unit);
    memcpy(&scale, &(uint64_t){(2046 - biased) << 52}, sizeof scale);
    int64_t values[4];
    bool whole = true;
    for (int i = 0; i <= size; i++) {
        values[i] = (int64_t)(points[i][axis] * scale);
        whole &= (double)values[i] * unit == points[i][axis];
    }
    for (int i = 0; i < size; i++)
        column[i] = values[i + 1] - values[0];
    return whole;
}

/* Differences are under 2^62, so this is under 2^125. */
static Int128 short_minor(const int64_t *u, const int64_t *v, int i, int j) {
    return (Int128)u[i] * v[j] - (Int128)u[j] * v[i];
}

static bool short_sign2(const double *const points[3], int u, int v, int *sign) {
    int64_t x[2], y[2];
    if (!short_differences(x, points, 2, u) || !short_differences(y, points, 2, v))
        return false;
    Int128 value = short_minor(x, y, 0, 1);
    *sign = (value > 0) - (value < 0);
    return true;
}

/* The determinant is 2^63 high + low. Each cofactor is split likewise, so no sum reaches 2^127. */
static bool short_sign3(const double *const points[4], int *sign) {
    int64_t x[3], y[3], z[3];
    if (!short_differences(x, points, 3, 0) || !short_differences(y, points, 3, 1) ||
        !short_differences(z, points, 3, 2))
        return false;
    Int128 high = 0, low = 0;
    for (int i = 0; i < 3; i++) {
        Int128 cofactor = short_minor(y, z, (i + 1) % 3, (i + 2) % 3);
        high += (Int128)x[i] * (int64_t)(cofactor >> 63);
        low += (Int128)x[i] * (int64_t)(cofactor & INT64_MAX);
    }
    high += low >> 63;
    *sign = high < 0 ? -1 : high > 0 || (low & INT64_MAX) != 0;
    return true;
}
#else
#define short_sign2(...) false
#define short_sign3(...) false
#endif

/* Lying in a plane across an axis is the commonest way for a determinant to be 0. */
static bool share_axis(const double *const *points, int size, int axis) {
    bool same = true;
    for (int i = 1; i <= size; i++)
        same &= points[i][axis] == points[0][axis];
    return same;
}

int exact_sign2(const double *a, const double *b, const double *c, int u, int v) {
    const double *points[] = {a, b, c};
    int sign = 0;
    if (share_axis(points, 2, u) || share_axis(points, 2, v) || short_sign2(points, u, v, &sign))
        return sign;
    return sign_of(exact_determinant2(a, b, c, u, v).fraction);
}

int exact_sign3(const double *a, const double *b, const double *c, const double *d) {
    const double *points[] = {a, b, c, d};
    int sign = 0;
    if (share_axis(points, 3, 0) || share_axis(points, 3, 1) || share_axis(points, 3, 2) ||
        short_sign3(points, &sign))
        return sign;
    return sign_of(exact_determinant3(a, b, c, d).fraction);
}
