/* Vector products, and their floating-point filters. These count roundings as numeric/predicates.h
 * does, with u = 2^-53, and 4u for each input. A rounded vector with a value outside [2^-200,
 * 2^200], other than 0, is all NaN and settles nothing. So no product here overflows or underflows,
 * and a permanent of 0 means a value of 0. */
#include "numeric/homogeneous.h"

#include "numeric/predicates.h"

Vector sure__vector_of(Arena *arena, const double at[4]) {
    Vector result;
    for (int i = 0; i < 4; i++)
        result.at[i] = sure__dyadic_of(arena, at[i]);
    return result;
}

Vector sure__vector_scaled(Arena *arena, const Vector *a, int64_t exponent) {
    Vector result;
    for (int i = 0; i < 4; i++)
        result.at[i] = sure__dyadic_scaled(arena, a->at[i], exponent);
    return result;
}

Dyadic sure__vector_dot(Arena *arena, const Vector *a, const Vector *b) {
    Dyadic sum = {0};
    for (int i = 0; i < 4; i++)
        sum = sure__dyadic_sum(arena, sum, sure__dyadic_product(arena, a->at[i], b->at[i]));
    return sum;
}

Vector sure__vector_combination(Arena *arena, Dyadic s, const Vector *a, Dyadic t,
                                const Vector *b) {
    Vector result;
    for (int i = 0; i < 4; i++)
        result.at[i] = dyadic_minor(arena, s, a->at[i], dyadic_negated(t), b->at[i]);
    return result;
}

Vector sure__vector_cross(Arena *arena, const Vector *a, const Vector *b, const Vector *c) {
    Dyadic minors[4][4];
    for (int i = 0; i < 4; i++)
        for (int j = i + 1; j < 4; j++)
            minors[i][j] = dyadic_minor(arena, a->at[i], b->at[j], a->at[j], b->at[i]);
    Vector result;
    for (int out = 0; out < 4; out++) {
        int i = out == 0, j = 1 + (out <= 1), k = 2 + (out <= 2);
        Dyadic cofactor = sure__dyadic_sum(
            arena, dyadic_minor(arena, c->at[i], minors[j][k], c->at[j], minors[i][k]),
            sure__dyadic_product(arena, c->at[k], minors[i][j]));
        result.at[out] = out % 2 ? dyadic_negated(cofactor) : cofactor;
    }
    return result;
}

/* Each entry's leading limbs. It is then short by less than 2^(-64 (limbs - 1)) of itself. */
static Vector truncated(const Vector *a, int32_t limbs) {
    Vector result = *a;
    for (Dyadic *x = result.at; x < result.at + 4; x++) {
        while (abs(x->size) > limbs || (x->size != 0 && x->limbs[0] == 0))
            *x = (Dyadic){x->limbs + 1, x->exponent + 1, x->size - dyadic_sign(*x)};
    }
    return result;
}

/* A power of two that is over each of a determinant's 24 terms. */
static int64_t greatest_term(const Vector rows[4]) {
    int64_t greatest = INT64_MIN / 2;
    for (int code = 0; code < 4 * 4 * 4 * 4; code++) {
        int64_t term = 0;
        int columns = 0;
        for (int row = 0; row < 4; row++) {
            int column = code >> 2 * row & 3;
            columns |= (dyadic_sign(rows[row].at[column]) != 0) << column;
            term += dyadic_sign(rows[row].at[column]) ? dyadic_magnitude(rows[row].at[column]) : 0;
        }
        greatest = columns == 15 && term > greatest ? term : greatest;
    }
    return greatest;
}

static Dyadic determinant(Arena *arena, const Vector rows[4]) {
    Vector plane = sure__vector_cross(arena, &rows[0], &rows[1], &rows[2]);
    return sure__vector_dot(arena, &plane, &rows[3]);
}

/* Long entries are first tried in their leading limbs. Each term then changes by less than 4 times
 * an entry's share, so the 24 by less than 2^7 times that of the greatest. */
int sure__exact_above(Arena *arena, const Vector rows[4]) {
    enum { FEWEST_LIMBS = 3, GROWTH = 4 };
    int32_t longest = 0;
    for (int i = 0; i < 16; i++)
        longest =
            abs(rows[i / 4].at[i % 4].size) > longest ? abs(rows[i / 4].at[i % 4].size) : longest;
    for (int32_t limbs = FEWEST_LIMBS; GROWTH * limbs < longest; limbs *= GROWTH) {
        Vector leading[4];
        for (int row = 0; row < 4; row++)
            leading[row] = truncated(&rows[row], limbs);
        Dyadic value = determinant(arena, leading);
        if (dyadic_sign(value) != 0 &&
            dyadic_magnitude(value) - 1 >= greatest_term(rows) + 7 - 64 * ((int64_t)limbs - 1))
            return dyadic_sign(value);
    }
    return dyadic_sign(determinant(arena, rows));
}

Vector sure__vector_cut(Arena *arena, const Vector *a, const Vector *b, const Vector *c) {
    Dyadic along_a = sure__vector_dot(arena, a, c), along_b = sure__vector_dot(arena, b, c);
    return sure__vector_combination(arena, dyadic_negated(along_b), a, along_a, b);
}

static const RoundedVector OUT_OF_RANGE = {{(double)NAN, (double)NAN, (double)NAN, (double)NAN}};

static bool is_in_range(double value) {
    return fabs(value) >= 0x1p-200 && fabs(value) <= 0x1p200;
}

RoundedVector sure__rounded_vector(double x, double y, double z, double w) {
    RoundedVector rounded = {{x, y, z, w}};
    for (int i = 0; i < 4; i++)
        if (rounded.at[i] != 0 && !is_in_range(rounded.at[i]))
            return OUT_OF_RANGE;
    return rounded;
}

RoundedVector sure__vector_rounded(const Vector *a) {
    int64_t scale = INT64_MIN;
    for (int i = 0; i < 4; i++)
        scale = dyadic_magnitude(a->at[i]) > scale ? dyadic_magnitude(a->at[i]) : scale;
    RoundedVector rounded = {{0}};
    for (int i = 0; i < 4; i++) {
        if (dyadic_sign(a->at[i]) == 0)
            continue;
        rounded.at[i] = sure__dyadic_estimate(a->at[i], scale);
        if (!is_in_range(rounded.at[i]))
            return OUT_OF_RANGE;
    }
    return rounded;
}

static int sign_within(double value, double error) {
    return value > error ? 1 : value < -error ? -1 : error == 0 ? 0 : UNSURE;
}

/* k = 12: two inputs, a product, three sums. */
int sure__filtered_dot(const RoundedVector *a, const RoundedVector *b) {
    double value = 0, permanent = 0;
    for (int i = 0; i < 4; i++) {
        value += a->at[i] * b->at[i];
        permanent += fabs(a->at[i] * b->at[i]);
    }
    return sign_within(value, 13 * ROUNDOFF * permanent);
}

/* Laplace's expansion by the first two rows, negated. k = 26: four inputs, three products, two
 * differences, five sums. */
int sure__filtered_above(const RoundedVector *a, const RoundedVector *b, const RoundedVector *c,
                         const RoundedVector *d) {
    static const int columns[6][4] = {{0, 1, 3, 2}, {0, 2, 1, 3}, {0, 3, 2, 1},
                                      {1, 2, 3, 0}, {1, 3, 0, 2}, {2, 3, 1, 0}};
    double value = 0, permanent = 0;
    for (int term = 0; term < 6; term++) {
        const int *i = columns[term];
        double ab = a->at[i[0]] * b->at[i[1]], ba = a->at[i[1]] * b->at[i[0]];
        double cd = c->at[i[2]] * d->at[i[3]], dc = c->at[i[3]] * d->at[i[2]];
        value += (ab - ba) * (cd - dc);
        permanent += (fabs(ab) + fabs(ba)) * (fabs(cd) + fabs(dc));
    }
    return sign_within(value, 27 * ROUNDOFF * permanent);
}
