/* Plain vectors of three doubles, for measuring. No sign that a hull rests on comes from these. */
#pragma once

#include <math.h>

typedef struct {
    double x, y, z;
} Vec3;

/* In 2D, z is 0. */
static inline Vec3 vec3_of(const double *at, int ambient) {
    return (Vec3){at[0], at[1], ambient == 3 ? at[2] : 0};
}

static inline Vec3 vec3_add(Vec3 a, Vec3 b) {
    return (Vec3){a.x + b.x, a.y + b.y, a.z + b.z};
}

static inline Vec3 vec3_sub(Vec3 a, Vec3 b) {
    return (Vec3){a.x - b.x, a.y - b.y, a.z - b.z};
}

static inline Vec3 vec3_scale(Vec3 a, double factor) {
    return (Vec3){a.x * factor, a.y * factor, a.z * factor};
}

static inline Vec3 vec3_ldexp(Vec3 a, int exponent) {
    return exponent == 0 ? a
                         : (Vec3){ldexp(a.x, exponent), ldexp(a.y, exponent), ldexp(a.z, exponent)};
}

static inline double vec3_dot(Vec3 a, Vec3 b) {
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

static inline Vec3 vec3_cross(Vec3 a, Vec3 b) {
    return (Vec3){a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

static inline double vec3_square(Vec3 a) {
    return vec3_dot(a, a);
}

static inline double vec3_length(Vec3 a) {
    return sqrt(vec3_square(a));
}

static inline double vec3_largest(Vec3 a) {
    double x = fabs(a.x), y = fabs(a.y), z = fabs(a.z), larger = x > y ? x : y;
    return larger > z ? larger : z;
}

/* Of any finite length. The zero vector stays so. */
static inline Vec3 vec3_unit(Vec3 a) {
    double largest = vec3_largest(a);
    if (largest == 0)
        return a;
    a = (Vec3){a.x / largest, a.y / largest, a.z / largest};
    return vec3_scale(a, 1 / vec3_length(a));
}

/* A unit vector at right angles to one that is not zero. */
static inline Vec3 vec3_across(Vec3 a) {
    return vec3_unit(fabs(a.x) + fabs(a.y) > fabs(a.z) ? (Vec3){-a.y, a.x, 0}
                                                       : (Vec3){a.z, 0, -a.x});
}

/* How far a point is from a segment, whose ends may be equal. */
static inline double segment_distance(Vec3 from, Vec3 to, Vec3 point) {
    Vec3 along = vec3_sub(to, from), offset = vec3_sub(point, from);
    double reached = vec3_dot(offset, along), whole = vec3_square(along);
    return vec3_length(reached <= 0       ? offset
                       : reached >= whole ? vec3_sub(point, to)
                                          : vec3_sub(offset, vec3_scale(along, reached / whole)));
}
