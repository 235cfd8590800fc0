/* Sign and magnitude. Numbers never change, so they may share limbs.
 *
 * For long numbers mpn_mul and mpn_tdiv_qr allocate, and abort if that fails. The mpn_sec functions
 * take their scratch space from the caller. */
#include "geometry/number.h"

#include <float.h>
#include <math.h>
#include <string.h>

enum { CHUNK_LIMBS = 1 << 12, WORD_LIMBS = 64 / GMP_NUMB_BITS };

/* NULL if there is no room. */
static mp_limb_t *take(Arena *arena, size_t size) {
    ArenaMark *top = &arena->top;
    if (top->used > 0 && top->used + size > arena->chunks.items[top->chunk].size)
        *top = (ArenaMark){top->chunk + 1, 0};
    if (arena->status == SURE_OK && top->chunk == arena->chunks.count)
        arena->status = PUSH(arena->pool, &arena->chunks, (Chunk){0});
    if (arena->status != SURE_OK)
        return NULL;
    Chunk *chunk = &arena->chunks.items[top->chunk];
    if (size > chunk->size) { /* and so nothing in it is in use */
        size_t room = max_size(2 * size, CHUNK_LIMBS);
        mp_limb_t *limbs = pool_resize(arena->pool, chunk->limbs, room, sizeof *limbs);
        if (!limbs) {
            arena->status = SURE_ERROR_MEMORY;
            return NULL;
        }
        *chunk = (Chunk){limbs, room};
    }
    top->used += size;
    return chunk->limbs + top->used - size;
}

static Number trimmed_number(Number x) {
    while (x.size > 0 && x.limbs[x.size - 1] == 0)
        x.size--;
    for (; x.size > 0 && x.limbs[0] == 0; x.size--, x.limbs++)
        x.exponent += GMP_NUMB_BITS;
    return x.size == 0 ? (Number){0} : x;
}

Number number_of(Arena *arena, double value) {
    mp_limb_t *limbs = value == 0 ? NULL : take(arena, WORD_LIMBS);
    if (!limbs)
        return (Number){0};
    int exponent;
    uint64_t mantissa = (uint64_t)ldexp(frexp(fabs(value), &exponent), DBL_MANT_DIG);
    int zeros = __builtin_ctzll(mantissa);
    for (int i = 0; i < WORD_LIMBS; i++)
        limbs[i] = (mp_limb_t)(mantissa >> zeros >> i * GMP_NUMB_BITS);
    return trimmed_number(
        (Number){limbs, exponent - DBL_MANT_DIG + zeros, WORD_LIMBS, value < 0 ? -1 : 1});
}

Number number_copy(Arena *arena, Number x) {
    mp_limb_t *limbs = x.size == 0 ? NULL : take(arena, (size_t)x.size);
    if (!limbs)
        return (Number){0};
    x.limbs = memcpy(limbs, x.limbs, (size_t)x.size * sizeof *limbs);
    return x;
}

/* The same value, which is not 0, written with an exponent that is no greater. */
static Number with_exponent(Arena *arena, Number x, int64_t exponent) {
    if (x.exponent == exponent)
        return x;
    size_t whole = (size_t)(x.exponent - exponent) / GMP_NUMB_BITS, size = whole + (size_t)x.size;
    unsigned bits = (unsigned)((x.exponent - exponent) % GMP_NUMB_BITS);
    mp_limb_t *limbs = take(arena, size + 1);
    if (!limbs)
        return (Number){0};
    memset(limbs, 0, whole * sizeof *limbs);
    memcpy(limbs + whole, x.limbs, (size_t)x.size * sizeof *limbs);
    limbs[size] = bits == 0 ? 0 : mpn_lshift(limbs + whole, limbs + whole, x.size, bits);
    return (Number){limbs, exponent, (int32_t)(size + (limbs[size] != 0)), x.sign};
}

Number number_sum(Arena *arena, Number a, Number b) {
    if (a.size == 0 || b.size == 0)
        return a.size == 0 ? b : a;
    int64_t exponent = a.exponent < b.exponent ? a.exponent : b.exponent;
    a = with_exponent(arena, a, exponent);
    b = with_exponent(arena, b, exponent);
    mp_limb_t *limbs = take(arena, (size_t)(a.size > b.size ? a.size : b.size) + 1);
    if (!limbs)
        return (Number){0};
    bool a_is_larger = a.size != b.size ? a.size > b.size : mpn_cmp(a.limbs, b.limbs, a.size) >= 0;
    Number large = a_is_larger ? a : b, small = a_is_larger ? b : a;
    limbs[large.size] = a.sign == b.sign
                            ? mpn_add(limbs, large.limbs, large.size, small.limbs, small.size)
                            : mpn_sub(limbs, large.limbs, large.size, small.limbs, small.size);
    return trimmed_number((Number){limbs, exponent, large.size + 1, large.sign});
}

Number number_product(Arena *arena, Number a, Number b) {
    Number large = a.size >= b.size ? a : b, small = a.size >= b.size ? b : a;
    if (small.size == 0)
        return (Number){0};
    size_t size = (size_t)a.size + (size_t)b.size;
    mp_limb_t *limbs = take(arena, size + (size_t)mpn_sec_mul_itch(large.size, small.size));
    if (!limbs)
        return (Number){0};
    mpn_sec_mul(limbs, large.limbs, large.size, small.limbs, small.size, limbs + size);
    return trimmed_number(
        (Number){limbs, a.exponent + b.exponent, a.size + b.size, a.sign * b.sign});
}

Number number_minor(Arena *arena, Number a, Number b, Number c, Number d) {
    return number_sum(arena, number_product(arena, a, b),
                      number_negated(number_product(arena, c, d)));
}

int64_t number_magnitude(Number x) {
    if (x.size == 0)
        return INT64_MIN;
    return x.exponent + (int64_t)(x.size - 1) * GMP_NUMB_BITS +
           (int64_t)bit_length(x.limbs[x.size - 1]);
}

/* As ldexp, for an exponent that may be beyond an int. */
static double scaled(double value, int64_t exponent) {
    return ldexp(value, (int)fmax(-5000, fmin(5000, (double)exponent)));
}

double number_estimate(Number x, int64_t scale) {
    double value = 0;
    int64_t rest = x.size;
    for (int i = 0; rest > 0 && i <= WORD_LIMBS; i++)
        value = ldexp(value, GMP_NUMB_BITS) + (double)x.limbs[--rest];
    return scaled(x.sign * value, x.exponent + rest * GMP_NUMB_BITS - scale);
}

/* The quotient is taken in units of a quarter of its last place, or an eighth. A remainder sets the
 * lowest bit, which then breaks a false tie. */
double number_quotient(Arena *arena, Number a, Number b) {
    enum { LEAST_UNIT = DBL_MIN_EXP - DBL_MANT_DIG - 2 };
    if (a.size == 0 || b.size == 0)
        return 0;
    int64_t unit = number_magnitude(a) - number_magnitude(b) - DBL_MANT_DIG - 2;
    unit = unit < LEAST_UNIT ? LEAST_UNIT : unit;
    b.exponent += unit;
    int64_t common = a.exponent < b.exponent ? a.exponent : b.exponent;
    a = with_exponent(arena, a, common);
    b = with_exponent(arena, b, common);
    if (a.size == 0 || b.size == 0 || a.size < b.size)
        return 0;
    mp_limb_t *limbs = take(arena, (size_t)a.size);
    mp_limb_t *quotient = take(arena, (size_t)(a.size - b.size) + 1);
    mp_limb_t *scratch = take(arena, (size_t)mpn_sec_div_qr_itch(a.size, b.size));
    if (!limbs || !quotient || !scratch)
        return 0;
    memcpy(limbs, a.limbs, (size_t)a.size * sizeof *limbs); /* to become the remainder */
    quotient[a.size - b.size] = mpn_sec_div_qr(quotient, limbs, a.size, b.limbs, b.size, scratch);
    uint64_t bits = !mpn_zero_p(limbs, b.size);
    for (int i = 0; i < WORD_LIMBS && i <= a.size - b.size; i++)
        bits |= (uint64_t)quotient[i] << i * GMP_NUMB_BITS;
    int spare = bits >> (DBL_MANT_DIG + 2) ? 3 : 2;
    bits = (bits + (UINT64_C(1) << (spare - 1)) - 1 + (bits >> spare & 1)) >> spare;
    return bits == 0 ? 0 : scaled(a.sign * b.sign * (double)bits, unit + spare);
}
