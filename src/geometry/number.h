/* Exact numbers of any length: integers times powers of two, on GMP's mpn layer.
 *
 * Their limbs live in an arena. If that runs out of memory, results are 0 from then on and the
 * arena says so, so a formula needs one check at its end. */
#ifndef SURE_GEOMETRY_NUMBER_H
#define SURE_GEOMETRY_NUMBER_H

#include "base/array.h"

#include <gmp.h>

typedef struct {
    size_t chunk, used;
} ArenaMark;

typedef struct {
    mp_limb_t *limbs;
    size_t size;
} Chunk;

/* Set `pool`, and leave the rest zero. Setting `top` back to an earlier value frees what is newer.
 */
typedef struct {
    Pool *pool;
    ARRAY(Chunk) chunks;
    ArenaMark top;
    sure_status status;
} Arena;

/* Frees all its numbers, and returns it. */
static inline Arena *arena_reset(Arena *arena) {
    arena->top = (ArenaMark){0};
    return arena;
}

/* All zero is 0. */
typedef struct {
    const mp_limb_t *limbs;
    int64_t exponent;
    int32_t size; /* without leading zero limbs */
    int32_t sign;
} Number;

/* Of a finite value. */
Number number_of(Arena *arena, double value);
Number number_copy(Arena *arena, Number x);
Number number_sum(Arena *arena, Number a, Number b);
Number number_product(Arena *arena, Number a, Number b);

static inline Number number_negated(Number x) {
    x.sign = -x.sign;
    return x;
}

/* a b - c d. */
Number number_minor(Arena *arena, Number a, Number b, Number c, Number d);

/* The e for which 2^(e - 1) <= |x| < 2^e; INT64_MIN for 0. */
int64_t number_magnitude(Number x);

/* x / 2^scale, within 2^-51 of it unless that overflows or underflows. */
double number_estimate(Number x, int64_t scale);

/* a / b, rounded to the nearest double; b must not be 0. */
double number_quotient(Arena *arena, Number a, Number b);

#endif
