/* Exact signed homogeneous coordinates (Stolfi, Oriented Projective Geometry, 1991). A vector (x,
 * y, z, w) is the point (x, y, z) / w, with w > 0; or a direction, with w = 0; or a plane, whose
 * product with a point is positive above it. Only signs matter, so any positive multiple will do as
 * well. */
#pragma once

#include "numeric/dyadic.h"

typedef struct {
    Dyadic at[4];
} Vector;

Vector sure__vector_of(Arena *arena, const double at[4]);

/* 2^exponent a, with limbs of its own. */
Vector sure__vector_scaled(Arena *arena, const Vector *a, int64_t exponent);

static inline Vector vector_copy(Arena *arena, const Vector *a) {
    return sure__vector_scaled(arena, a, 0);
}

Dyadic sure__vector_dot(Arena *arena, const Vector *a, const Vector *b);

/* s a + t b. */
Vector sure__vector_combination(Arena *arena, Dyadic s, const Vector *a, Dyadic t, const Vector *b);

/* The plane through three points, with its upper side where they turn counter-clockwise; or the
 * point on three planes. */
Vector sure__vector_cross(Arena *arena, const Vector *a, const Vector *b, const Vector *c);

/* The sign of that plane's product with a fourth point. */
int sure__exact_above(Arena *arena, const Vector rows[4]);

/* (a.c) b - (b.c) a: where the line of two points meets a plane; or the plane through the line of
 * two planes and a point. */
Vector sure__vector_cut(Arena *arena, const Vector *a, const Vector *b, const Vector *c);

/* A positive multiple of a vector in doubles, to settle most signs without exact arithmetic. */
typedef struct {
    double at[4];
} RoundedVector;

RoundedVector sure__vector_rounded(const Vector *a);

/* From values that are each within 2^-51 of the true one. */
RoundedVector sure__rounded_vector(double x, double y, double z, double w);

/* The sign of a.b, or UNSURE. */
int sure__filtered_dot(const RoundedVector *a, const RoundedVector *b);

/* The sign of cross(a, b, c).d, or UNSURE. */
int sure__filtered_above(const RoundedVector *a, const RoundedVector *b, const RoundedVector *c,
                         const RoundedVector *d);
