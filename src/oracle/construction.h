/* Points and planes constructed from others, which only a simulated oracle offers.
 *
 * An algorithm describes a construction and gets an id, past those of the input, that it may use in
 * any question. It learns nothing from that, so a construction is no call. Coordinates are
 * homogeneous, so a point may lie at infinity: then it is a direction. */
#pragma once

#include "base/array.h"

/* The id of the plane at infinity, which has every finite point above it. */
#define AT_INFINITY (NO_ID - 1)

/* Those of the directions x, y and z come just before it: the four unit vectors. */
#define FIRST_AXIS (AT_INFINITY - 3)

typedef struct {
    enum { CROSS, CUT, MIX } kind;
    Id a, b, c;
    double weight;
    int exponent; /* the weight is multiplied by 2 to this power */
} Construction;

/* The plane through three points; they turn counter-clockwise seen from above it. */
static inline Construction join(Id a, Id b, Id c) {
    return (Construction){CROSS, a, b, .c = c};
}

/* The direction in which two planes meet: the first one's normal across the second's. */
static inline Construction meet_at_infinity(Id f, Id g) {
    return (Construction){CROSS, f, g, .c = AT_INFINITY};
}

/* (a.c) b - (b.c) a: where the line of two points meets a plane; or the plane through the line of
 * two planes and a point. */
static inline Construction cut(Id a, Id b, Id c) {
    return (Construction){CUT, a, b, .c = c};
}

static inline Construction direction(Id from, Id to) {
    return cut(from, to, AT_INFINITY);
}

/* a + weight b. Finite points count alike, within a factor of two, so for a positive weight that is
 * a point between them. */
static inline Construction mix(Id a, Id b, double weight) {
    return (Construction){MIX, a, b, .weight = weight};
}

static inline Construction opposite(Id direction) {
    return mix(direction, direction, -2);
}

/* One more kind of question: is the point strictly above the constructed plane? */
#define ABOVE_PLANE ((sure_question_kind)64)

static inline sure_question ask_above_plane(Id plane, Id point) {
    return (sure_question){.kind = ABOVE_PLANE, .index = {plane, point}};
}

/* A perturbation by 2^-bits has smaller terms too, and a random one of so many bits at the end. */
enum { LEAST_PERTURBATION_BITS = 80, RANDOM_BITS = 24 };

/* Its last digit is 2 to minus this power. */
static inline int finest_bits(int bits, size_t points) {
    return bits + bits * 2 / 3 + (int)bit_length(points) + RANDOM_BITS;
}

/* All get the oracle's context. Ids are handed out in order. */
typedef struct {
    sure_status (*construct)(void *context, Construction construction, Id *id);
    /* Drops all from this id on. */
    void (*forget)(void *context, Id first);
    /* From now on, the ids of the input stand for points in general position: each is moved by a
     * relative 2^-bits towards the inside of this tetrahedron. With enough bits, their hull is a
     * triangulation of the true one on its corners alone; *bits is lowered if fewer are sure to do.
     * NULL brings back the true points. Nothing may be constructed at the time. */
    sure_status (*perturb)(void *context, const Id *simplex, int *bits);
} Constructor;
