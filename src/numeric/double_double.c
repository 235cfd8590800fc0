#include "numeric/double_double.h"

#include "platform/compiler.h"

/* Knuth's two-sum. */
static inline DoubleDouble exact_sum(double a, double b) {
    double sum = a + b, of_b = sum - a;
    return (DoubleDouble){sum, (a - (sum - of_b)) + (b - of_b)};
}

/* Veltkamp's split, into two halves of 26 bits. */
static inline DoubleDouble halves(double a) {
    double raised = a * (0x1p27 + 1), high = raised - (raised - a);
    return (DoubleDouble){high, a - high};
}

/* The low part need not be under a unit in the last place of the high one. */
static inline DoubleDouble loose_product(DoubleDouble a, DoubleDouble b) {
    DoubleDouble x = halves(a.high), y = halves(b.high);
    double product = a.high * b.high,
           lost = ((x.high * y.high - product) + x.high * y.low + x.low * y.high) + x.low * y.low;
    return (DoubleDouble){product, lost + (a.high * b.low + a.low * b.high)};
}

static inline DoubleDouble sum_of(DoubleDouble a, DoubleDouble b) {
    DoubleDouble high = exact_sum(a.high, b.high);
    return exact_sum(high.high, high.low + (a.low + b.low));
}

static inline DoubleDouble negated(DoubleDouble a) {
    return (DoubleDouble){-a.high, -a.low};
}

#define PART(vector, axis) ((DoubleDouble){(vector)->high.axis, (vector)->low.axis})

static inline DoubleVec3 vector_of(DoubleDouble x, DoubleDouble y, DoubleDouble z) {
    return (DoubleVec3){{x.high, y.high, z.high}, {x.low, y.low, z.low}};
}

DoubleDouble sure__dd_sum(DoubleDouble a, DoubleDouble b) {
    return sum_of(a, b);
}

DoubleDouble sure__dd_quotient(DoubleDouble a, DoubleDouble b) {
    double first = a.high / b.high;
    DoubleDouble rest = sum_of(a, loose_product((DoubleDouble){-first, 0}, b));
    return exact_sum(first, rest.high / b.high);
}

DoubleVec3 sure__dd_offset(Vec3 a, Vec3 b) {
    return vector_of(exact_sum(a.x, -b.x), exact_sum(a.y, -b.y), exact_sum(a.z, -b.z));
}

DoubleVec3 sure__dd_step(const DoubleVec3 *a, DoubleDouble factor, const DoubleVec3 *b) {
    return vector_of(sum_of(PART(a, x), loose_product(factor, PART(b, x))),
                     sum_of(PART(a, y), loose_product(factor, PART(b, y))),
                     sum_of(PART(a, z), loose_product(factor, PART(b, z))));
}

DoubleDouble sure__dd_dot(const DoubleVec3 *a, const DoubleVec3 *b) {
    return sum_of(
        sum_of(loose_product(PART(a, x), PART(b, x)), loose_product(PART(a, y), PART(b, y))),
        loose_product(PART(a, z), PART(b, z)));
}

/* a b - c d. */
static inline DoubleDouble minor_of(DoubleDouble a, DoubleDouble b, DoubleDouble c,
                                    DoubleDouble d) {
    return sum_of(loose_product(a, b), negated(loose_product(c, d)));
}

DoubleVec3 sure__dd_cross(const DoubleVec3 *a, const DoubleVec3 *b) {
    return vector_of(minor_of(PART(a, y), PART(b, z), PART(a, z), PART(b, y)),
                     minor_of(PART(a, z), PART(b, x), PART(a, x), PART(b, z)),
                     minor_of(PART(a, x), PART(b, y), PART(a, y), PART(b, x)));
}
