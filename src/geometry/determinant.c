/* A finite double is an integer times a power of two. Scaling one axis scales the determinant, so
 * each axis is brought to integers by its own power, and everyday coordinates fit a limb or two.
 *
 * The limbs live on the stack. At these sizes GMP's mpn functions take their own scratch space from
 * the stack too, so nothing here can run out of memory. */
#include "geometry/determinant.h"

#include <gmp.h>
#include <limits.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>

/* Doubles span 2098 bits, from 2^-1074 to below 2^1024. A product has four differences of them,
 * and each operation may write one limb more than its result needs. */
enum { LIMBS = 4 * (2099 / GMP_NUMB_BITS + 2) };

typedef struct {
    mp_size_t size; /* without leading zero limbs; 0 for zero */
    bool negative;
    mp_limb_t limbs[LIMBS];
} Integer;

/* +-mantissa * 2^exponent, with the mantissa odd or 0. */
typedef struct {
    uint64_t mantissa;
    int exponent;
    bool negative;
} Dyadic;

static Dyadic dyadic_of(double value) {
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    int biased = (int)(bits >> 52 & 0x7ff);
    uint64_t mantissa = (bits & ((UINT64_C(1) << 52) - 1)) | (uint64_t)(biased != 0) << 52;
    if (mantissa == 0)
        return (Dyadic){.exponent = 1024}; /* never the least exponent of its axis */
    int zeros = __builtin_ctzll(mantissa);
    return (Dyadic){mantissa >> zeros, (biased ? biased : 1) - 1075 + zeros, bits >> 63};
}

static void trim(Integer *x, mp_size_t size) {
    /* NOLINTNEXTLINE(clang-analyzer-core.UndefinedBinaryOperatorResult): GMP has set them */
    while (size > 0 && x->limbs[size - 1] == 0)
        size--;
    x->size = size;
}

/* x = value / 2^unit, which must be whole. */
static void set(Integer *x, Dyadic value, int unit) {
    x->negative = value.negative;
    x->size = 0;
    if (value.mantissa == 0)
        return;
    int shift = value.exponent - unit;
    for (; shift >= GMP_NUMB_BITS; shift -= GMP_NUMB_BITS)
        x->limbs[x->size++] = 0;
    x->limbs[x->size++] = (mp_limb_t)(value.mantissa << shift);
    /* Shifts are split in two, as shifting by a whole word is undefined. */
    for (uint64_t rest = value.mantissa >> 1 >> (GMP_NUMB_BITS - 1 - shift); rest != 0;
         rest = rest >> 1 >> (GMP_NUMB_BITS - 1))
        x->limbs[x->size++] = (mp_limb_t)rest;
}

/* result = a - b; the result may be either operand. */
static void subtract(Integer *result, const Integer *a, const Integer *b) {
    bool a_is_larger =
        a->size != b->size ? a->size > b->size : mpn_cmp(a->limbs, b->limbs, a->size) >= 0;
    const Integer *large = a_is_larger ? a : b, *small = a_is_larger ? b : a;
    bool negative = a_is_larger ? a->negative : !b->negative;
    mp_size_t size = large->size;
    if (a->negative != b->negative) {
        result->limbs[size] = mpn_add(result->limbs, large->limbs, size, small->limbs, small->size);
        size++;
    } else {
        (void)mpn_sub(result->limbs, large->limbs, size, small->limbs, small->size);
    }
    result->negative = negative;
    trim(result, size);
}

/* result = a * b; the result is neither operand. */
static void multiply(Integer *result, const Integer *a, const Integer *b) {
    const Integer *large = a->size >= b->size ? a : b, *small = a->size >= b->size ? b : a;
    result->negative = a->negative != b->negative;
    result->size = 0;
    if (small->size > 0) {
        (void)mpn_mul(result->limbs, large->limbs, large->size, small->limbs, small->size);
        trim(result, a->size + b->size);
    }
}

/* result = u[i] v[j] - u[j] v[i]. */
static void minor(Integer *result, const Integer *u, const Integer *v, int i, int j) {
    Integer other;
    multiply(result, &u[i], &v[j]);
    multiply(&other, &u[j], &v[i]);
    subtract(result, result, &other);
}

/* The greatest power of two of which all these points' coordinates on an axis are multiples. */
static int unit_of(const double *const *points, int size, int axis) {
    int unit = INT_MAX;
    for (int i = 0; i <= size; i++) {
        int exponent = dyadic_of(points[i][axis]).exponent;
        unit = exponent < unit ? exponent : unit;
    }
    return unit;
}

/* column[i] = (points[i + 1][axis] - points[0][axis]) / 2^unit for i < size. */
static void differences_in(Integer *column, const double *const *points, int size, int axis,
                           int unit) {
    Integer origin;
    set(&origin, dyadic_of(points[0][axis]), unit);
    for (int i = 0; i < size; i++) {
        set(&column[i], dyadic_of(points[i + 1][axis]), unit);
        subtract(&column[i], &column[i], &origin);
    }
}

/* The same in the axis's own unit, which it returns. */
static int differences(Integer *column, const double *const *points, int size, int axis) {
    int unit = unit_of(points, size, axis);
    differences_in(column, points, size, axis, unit);
    return unit;
}

/* x * 2^unit, from at least the top 65 bits of x. */
static Wide rounded(const Integer *x, int unit) {
    double value = 0;
    mp_size_t rest = x->size;
    for (int bits = 0; rest > 0 && bits <= 64; bits += GMP_NUMB_BITS)
        value = value * ((double)(GMP_NUMB_MAX / 2 + 1) * 2) + (double)x->limbs[--rest];
    return wide(x->negative ? -value : value, unit + (int)rest * GMP_NUMB_BITS);
}

Wide exact_determinant2(const double *a, const double *b, const double *c, int u, int v) {
    /* Axis-parallel edges are the commonest way to get here. */
    if ((a[u] == b[u] && a[u] == c[u]) || (a[v] == b[v] && a[v] == c[v]))
        return (Wide){0};
    const double *points[] = {a, b, c};
    Integer x[2], y[2], result;
    int unit = differences(x, points, 2, u) + differences(y, points, 2, v);
    minor(&result, x, y, 0, 1);
    return rounded(&result, unit);
}

/* det[x, y, z] * 2^unit. */
static Wide expand(const Integer x[3], const Integer y[3], const Integer z[3], int unit) {
    Integer cofactor, term, result;
    result.size = 0;
    result.negative = false;
    for (int i = 0; i < 3; i++) {
        minor(&cofactor, y, z, (i + 2) % 3, (i + 1) % 3); /* negated, as it is subtracted */
        multiply(&term, &x[i], &cofactor);
        subtract(&result, &result, &term);
    }
    return rounded(&result, unit);
}

Wide exact_determinant3(const double *a, const double *b, const double *c, const double *d) {
    for (int axis = 0; axis < 3; axis++)
        if (a[axis] == b[axis] && a[axis] == c[axis] && a[axis] == d[axis])
            return (Wide){0};
    const double *points[] = {a, b, c, d};
    Integer x[3], y[3], z[3];
    int unit =
        differences(x, points, 3, 0) + differences(y, points, 3, 1) + differences(z, points, 3, 2);
    return expand(x, y, z, unit);
}

/* Squares are added, so here the two axes share a unit. */
Wide exact_lifted_determinant(const double *a, const double *b, const double *c, const double *d) {
    const double *points[] = {a, b, c, d};
    int unit = unit_of(points, 3, 0), other = unit_of(points, 3, 1);
    unit = other < unit ? other : unit;
    Integer x[3], y[3], z[3], square;
    differences_in(x, points, 3, 0, unit);
    differences_in(y, points, 3, 1, unit);
    for (int i = 0; i < 3; i++) {
        multiply(&z[i], &x[i], &x[i]);
        multiply(&square, &y[i], &y[i]);
        square.negative = true;
        subtract(&z[i], &z[i], &square);
    }
    return expand(x, y, z, 4 * unit);
}
