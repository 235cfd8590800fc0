/* Exact arithmetic on dyadic rationals: integers of any length times powers of two. Every finite
 * double is one. This is the project's only long integer.
 *
 * Numbers never change, and their limbs live in an arena. If the arena runs out of memory, results
 * are 0 from then on and its status says so. A formula therefore needs one check, at its end. */
#pragma once

#include "base/array.h"

#include <stdlib.h>

/* In place of a sign, where it takes these numbers to tell. */
enum { UNSURE = 2 };

typedef uint64_t Limb;

/* +-(limbs[0] + 2^64 limbs[1] + ...) * 2^(64 exponent). All zero is 0. It fits two registers. */
typedef struct {
    const Limb *limbs; /* neither the first nor the last is 0 */
    int32_t exponent;
    int32_t size; /* negated for a negative number */
} Dyadic;

/* The free limbs of the buffer in use, and how many of the arena's buffers have been entered. */
typedef struct {
    Limb *next;
    size_t room, buffers;
} ArenaMark;

typedef ARRAY(Limb) Limbs;

/* Set `pool`, and leave the rest zero. Setting `top` to an earlier value frees what is newer. */
typedef struct {
    Pool *pool;
    ARRAY(Limbs) buffers;
    ArenaMark top;
    sure_status status;
} Arena;

/* An arena in a C array that is known to be large enough. */
#define FIXED_ARENA(limbs) ((Arena){.top = {limbs, sizeof(limbs) / sizeof(Limb), 0}})

/* Frees all numbers of an arena that has a pool, and returns the arena. */
static inline Arena *arena_reset(Arena *arena) {
    arena->top = (ArenaMark){0};
    return arena;
}

void sure__arena_release(Arena *arena);

/* integer * 2^exponent. */
Dyadic sure__dyadic_from(Arena *arena, uint64_t integer, int64_t exponent);
/* The value must be finite. */
Dyadic sure__dyadic_of(Arena *arena, double value);
/* x * 2^exponent, with limbs of its own. */
Dyadic sure__dyadic_scaled(Arena *arena, Dyadic x, int64_t exponent);
Dyadic sure__dyadic_sum(Arena *arena, Dyadic a, Dyadic b);
Dyadic sure__dyadic_product(Arena *arena, Dyadic a, Dyadic b);

static inline int dyadic_sign(Dyadic x) {
    return (x.size > 0) - (x.size < 0);
}

static inline Dyadic dyadic_abs(Dyadic x) {
    x.size = abs(x.size);
    return x;
}

static inline Dyadic dyadic_negated(Dyadic x) {
    x.size = -x.size;
    return x;
}

static inline Dyadic dyadic_difference(Arena *arena, Dyadic a, Dyadic b) {
    return sure__dyadic_sum(arena, a, dyadic_negated(b));
}

/* a b - c d. */
static inline Dyadic dyadic_minor(Arena *arena, Dyadic a, Dyadic b, Dyadic c, Dyadic d) {
    return dyadic_difference(arena, sure__dyadic_product(arena, a, b),
                             sure__dyadic_product(arena, c, d));
}

/* The e for which 2^(e - 1) <= |x| < 2^e; INT64_MIN for 0. */
static inline int64_t dyadic_magnitude(Dyadic x) {
    int64_t top = abs(x.size) - 1;
    return x.size == 0 ? INT64_MIN : 64 * (x.exponent + top) + (int64_t)bit_length(x.limbs[top]);
}

/* x / 2^scale, with a relative error under 2^-51 unless that overflows or underflows. */
double sure__dyadic_estimate(Dyadic x, int64_t scale);

/* |a / b| / 2^scale rounded down, which must be under 2^64. *is_exact tells if nothing was lost. */
uint64_t sure__dyadic_floor_quotient(Arena *arena, Dyadic a, Dyadic b, int64_t scale,
                                     bool *is_exact);

/* a / b, which must be dyadic; b must not be 0. */
Dyadic sure__dyadic_exact_quotient(Arena *arena, Dyadic a, Dyadic b);

/* a / b, rounded to the nearest double; b must not be 0. */
double sure__dyadic_quotient(Arena *arena, Dyadic a, Dyadic b);
