/* Sign and magnitude, with schoolbook multiplication (Knuth, The Art of Computer Programming,
 * section 4.3.1). The exponent counts whole limbs, so a sum needs no shift. */
#include "numeric/dyadic.h"

#include <math.h>

enum { LEAST_BUFFER = 1 << 12 };

static sure_status enter_next_buffer(Arena *arena, size_t size) {
    ASSERT(arena->pool);
    TRY(arena->status);
    size_t next = arena->top.buffers;
    if (next == arena->buffers.count)
        TRY(PUSH(arena->pool, &arena->buffers, (Limbs){0}));
    Limbs *buffer = &arena->buffers.items[next];
    TRY(RESERVE(arena->pool, buffer, max_size(2 * size, LEAST_BUFFER)));
    arena->top = (ArenaMark){buffer->items, buffer->capacity, next + 1};
    return SURE_OK;
}

void sure__arena_release(Arena *arena) {
    for (size_t i = 0; i < arena->buffers.count; i++)
        FREE(arena->pool, arena->buffers.items[i].items);
    RELEASE(arena->pool, &arena->buffers);
    arena->top = (ArenaMark){0};
}

/* NULL if there is no memory. */
static inline Limb *take_limbs(Arena *arena, size_t size) {
    if (size > arena->top.room)
        arena->status = enter_next_buffer(arena, size);
    if (arena->status != SURE_OK)
        return NULL;
    arena->top.room -= size;
    return (arena->top.next += size) - size;
}

/* Drops the zero limbs at both ends. */
static inline Dyadic normalized(const Limb *limbs, int32_t size, int32_t exponent, bool negative) {
    while (size > 0 && limbs[size - 1] == 0)
        size--;
    for (; size > 0 && limbs[0] == 0; size--, limbs++)
        exponent++;
    return (Dyadic){limbs, exponent, (size ^ -negative) + negative};
}

static inline Dyadic signed_from(Arena *arena, uint64_t integer, int64_t exponent, bool negative) {
    Limb *limbs = take_limbs(arena, 2);
    if (!limbs)
        return (Dyadic){0};
    int shift = (int)((uint64_t)exponent % 64);
    limbs[0] = integer << shift;
    limbs[1] = integer >> 1 >> (63 - shift);
    int low = limbs[0] == 0, size = (limbs[0] != 0) + (limbs[1] != 0);
    return (Dyadic){limbs + low, (int32_t)((exponent - shift) / 64) + low,
                    (size ^ -negative) + negative};
}

Dyadic sure__dyadic_from(Arena *arena, uint64_t integer, int64_t exponent) {
    return signed_from(arena, integer, exponent, false);
}

Dyadic sure__dyadic_of(Arena *arena, double value) {
    ASSERT(isfinite(value));
    uint64_t bits = bits_of(value), field = bits << 1 >> 53, is_normal = field != 0;
    return signed_from(arena, bits << 12 >> 12 | is_normal << 52,
                       (int64_t)(field - is_normal) - 1074, bits >> 63);
}

Dyadic sure__dyadic_scaled(Arena *arena, Dyadic x, int64_t exponent) {
    return sure__dyadic_product(arena, sure__dyadic_from(arena, 1, exponent), x);
}

/* Returns the low limb of a + b + *carry, and leaves the high one in *carry. */
static inline Limb add_limbs(Limb a, Limb b, Limb *carry) {
    Limb partial = a + b, sum = partial + *carry;
    *carry = (Limb)(partial < a) + (Limb)(sum < partial);
    return sum;
}

/* The limb of a positive number that counts 2^(64 place). */
static inline Limb limb_at(Dyadic x, int32_t place) {
    uint32_t i = (uint32_t)(place - x.exponent);
    return i < (uint32_t)x.size ? x.limbs[i] : 0;
}

/* A difference is taken as a + ~b + 1. If no carry comes out, it is negative, and is negated. */
Dyadic sure__dyadic_sum(Arena *arena, Dyadic a, Dyadic b) {
    if (a.size == 0 || b.size == 0)
        return a.size == 0 ? b : a;
    bool negative = a.size < 0;
    Limb subtracts = (a.size ^ b.size) < 0, carry = subtracts;
    a = dyadic_abs(a);
    b = dyadic_abs(b);
    int32_t low = a.exponent < b.exponent ? a.exponent : b.exponent;
    int32_t a_end = a.exponent + a.size, b_end = b.exponent + b.size;
    int32_t size = (a_end > b_end ? a_end : b_end) - low;
    Limb *limbs = take_limbs(arena, (size_t)size + 1);
    if (!limbs)
        return (Dyadic){0};
    for (int32_t i = 0; i < size; i++)
        limbs[i] = add_limbs(limb_at(a, low + i), limb_at(b, low + i) ^ -subtracts, &carry);
    Limb top = limbs[size] = carry & ~subtracts, flips = carry = subtracts & ~carry;
    for (int32_t i = 0; i < size; i++)
        limbs[i] = add_limbs(limbs[i] ^ -flips, 0, &carry);
    return normalized(limbs, size + (int32_t)top, low, negative ^ flips);
}

Dyadic sure__dyadic_product(Arena *arena, Dyadic a, Dyadic b) {
    int32_t rows = abs(a.size), columns = abs(b.size);
    Limb *limbs =
        a.size == 0 || b.size == 0 ? NULL : take_limbs(arena, (size_t)rows + (size_t)columns);
    if (!limbs)
        return (Dyadic){0};
    Limb carry = 0;
    for (int32_t j = 0; j < columns; j++)
        limbs[j] = multiply_add(a.limbs[0], b.limbs[j], 0, carry, &carry);
    limbs[columns] = carry;
    for (int32_t i = 1; i < rows; i++) {
        Limb factor = a.limbs[i], *row = limbs + i;
        carry = 0;
        for (int32_t j = 0; j < columns; j++)
            row[j] = multiply_add(factor, b.limbs[j], row[j], carry, &carry);
        row[columns] = carry;
    }
    return normalized(limbs, rows + columns - (carry == 0), a.exponent + b.exponent,
                      (a.size ^ b.size) < 0);
}

/* From the low limbs up, by the inverse of an odd divisor modulo 2^64 (Jebelean, "An Algorithm for
 * Exact Division", 1993). */
Dyadic sure__dyadic_exact_quotient(Arena *arena, Dyadic a, Dyadic b) {
    int zeros = b.size == 0 ? 0 : __builtin_ctzll(b.limbs[0]);
    if (zeros > 0)
        a = sure__dyadic_scaled(arena, a, -zeros), b = sure__dyadic_scaled(arena, b, -zeros);
    int32_t width = abs(b.size), size = abs(a.size) - width + 1;
    Limb *limbs = size > 0 && width > 0 ? take_limbs(arena, (size_t)size) : NULL;
    if (!limbs)
        return (Dyadic){0};
    Limb inverse = b.limbs[0];
    for (int bits = 3; bits < 64; bits *= 2)
        inverse *= 2 - b.limbs[0] * inverse;
    memcpy(limbs, a.limbs, (size_t)size * sizeof *limbs);
    for (int32_t i = 0; i < size; i++) {
        Limb digit = limbs[i] * inverse, borrow = 0;
        for (int32_t j = 0; i + j < size && (j < width || borrow != 0); j++) {
            Limb taken = multiply_add(digit, j < width ? b.limbs[j] : 0, 0, borrow, &borrow);
            borrow += limbs[i + j] < taken;
            limbs[i + j] -= taken;
        }
        limbs[i] = digit;
    }
    return normalized(limbs, size, a.exponent - b.exponent, (a.size ^ b.size) < 0);
}

/* As ldexp, for an exponent that may be beyond an int. */
static double times_power_of_two(double value, int64_t exponent) {
    return ldexp(value, exponent < -5000 ? -5000 : exponent > 5000 ? 5000 : (int)exponent);
}

/* Only the leading 64 bits are rounded, so the result does not depend on where the limbs divide. */
double sure__dyadic_estimate(Dyadic x, int64_t scale) {
    if (x.size == 0)
        return 0;
    int32_t size = abs(x.size);
    Limb top = x.limbs[size - 1], next = size > 1 ? x.limbs[size - 2] : 0;
    int zeros = __builtin_clzll(top);
    return times_power_of_two(dyadic_sign(x) * (double)(top << zeros | next >> 1 >> (63 - zeros)),
                              dyadic_magnitude(x) - 64 - scale);
}

/* A first estimate of the quotient is off by under 2^15. The same estimate for its remainder then
 * gives the nearest integer or its neighbour, and leaves a remainder under |b| in size. */
uint64_t sure__dyadic_floor_quotient(Arena *arena, Dyadic a, Dyadic b, int64_t scale,
                                     bool *is_exact) {
    a = dyadic_abs(a);
    b = sure__dyadic_scaled(arena, dyadic_abs(b), scale);
    int64_t unit = dyadic_magnitude(b);
    uint64_t quotient = 0;
    for (int step = 0; step < 2 && b.size > 0; step++) {
        double ratio = sure__dyadic_estimate(a, unit) / sure__dyadic_estimate(b, unit);
        double digit = round(fmin(ratio, 0x1p64 - 0x1p11));
        a = dyadic_difference(arena, a,
                              sure__dyadic_product(arena, sure__dyadic_of(arena, digit), b));
        quotient += digit < 0 ? -(uint64_t)-digit : (uint64_t)digit;
    }
    *is_exact = dyadic_sign(a) == 0;
    return quotient - (dyadic_sign(a) < 0);
}

/* The quotient is taken in units of a quarter of its last place, or an eighth. A remainder sets the
 * lowest bit, which then breaks a false tie. */
double sure__dyadic_quotient(Arena *arena, Dyadic a, Dyadic b) {
    enum { LEAST_UNIT = DBL_MIN_EXP - DBL_MANT_DIG - 2 };
    if (a.size == 0 || b.size == 0)
        return 0;
    int64_t unit = dyadic_magnitude(a) - dyadic_magnitude(b) - DBL_MANT_DIG - 2;
    unit = unit < LEAST_UNIT ? LEAST_UNIT : unit;
    bool is_exact;
    uint64_t bits = sure__dyadic_floor_quotient(arena, a, b, unit, &is_exact);
    bits |= !is_exact;
    int spare = bits >> (DBL_MANT_DIG + 2) ? 3 : 2;
    bits = (bits + (UINT64_C(1) << (spare - 1)) - 1 + (bits >> spare & 1)) >> spare;
    return bits == 0
               ? 0
               : times_power_of_two(dyadic_sign(a) * dyadic_sign(b) * (double)bits, unit + spare);
}
