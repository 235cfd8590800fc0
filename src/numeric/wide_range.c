/* The 24 terms of the determinant, each with an exponent of its own. One has two roundings, the sum
 * 23, and those that are left out are each under 2^-60 of the greatest. */
#include "numeric/wide_range.h"

#include "base/array.h"

#include <math.h>

enum { TERMS = 24, LEAST_EXPONENT = -64, EXPONENT_OF_ZERO = -10000 };

/* The points that give x, y and z. The first half are the terms that count as they are. */
static const uint8_t PICKS[TERMS][3] = {
    {1, 2, 3}, {2, 3, 1}, {3, 1, 2}, {0, 3, 2}, {2, 0, 3}, {3, 2, 0}, {0, 1, 3}, {1, 3, 0},
    {3, 0, 1}, {0, 2, 1}, {1, 0, 2}, {2, 1, 0}, {1, 3, 2}, {2, 1, 3}, {3, 2, 1}, {0, 2, 3},
    {2, 3, 0}, {3, 0, 2}, {0, 3, 1}, {1, 0, 3}, {3, 1, 0}, {0, 1, 2}, {1, 2, 0}, {2, 0, 1}};

bool sure__wide_orient3(const double *const points[4], int *sign) {
    double fractions[4][3], sum = 0, permanent = 0;
    int exponents[4][3], totals[TERMS], most = 4 * EXPONENT_OF_ZERO;
    for (int i = 0; i < 12; i++) {
        uint64_t bits = bits_of(points[i / 3][i % 3]), field = UINT64_C(0x7ff) << 52;
        if ((bits & field) == 0 && bits << 1 != 0)
            return false; /* subnormal */
        exponents[i / 3][i % 3] = bits & field ? (int)((bits & field) >> 52) : EXPONENT_OF_ZERO;
        fractions[i / 3][i % 3] = bits & field ? double_of((bits & ~field) | bits_of(1)) : 0;
    }
    for (int term = 0; term < TERMS; term++) {
        const uint8_t *pick = PICKS[term];
        totals[term] = exponents[pick[0]][0] + exponents[pick[1]][1] + exponents[pick[2]][2];
        most = totals[term] > most ? totals[term] : most;
    }
    for (int term = 0; term < TERMS; term++) {
        const uint8_t *pick = PICKS[term];
        if (totals[term] - most < LEAST_EXPONENT)
            continue;
        double value = fractions[pick[0]][0] * fractions[pick[1]][1] * fractions[pick[2]][2] *
                       double_of((uint64_t)(1023 + totals[term] - most) << 52);
        sum += term < TERMS / 2 ? value : -value;
        permanent += fabs(value);
    }
    *sign = sum > 0 ? 1 : -1;
    return fabs(sum) > 28 * 0x1p-53 * permanent;
}
