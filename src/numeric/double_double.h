/* Numbers as the sum of two doubles, with about 104 bits (Dekker, "A Floating-Point Technique for
 * Extending the Available Precision", 1971). Each function errs by less than 2^-100 of the sum of
 * its terms' magnitudes, as long as nothing overflows or underflows. */
#pragma once

#include "numeric/vec3.h"

typedef struct {
    double high, low;
} DoubleDouble;

typedef struct {
    Vec3 high, low;
} DoubleVec3;

DoubleDouble sure__dd_sum(DoubleDouble a, DoubleDouble b);
DoubleDouble sure__dd_quotient(DoubleDouble a, DoubleDouble b);

/* a - b, exactly. */
DoubleVec3 sure__dd_offset(Vec3 a, Vec3 b);

/* a + factor b. */
DoubleVec3 sure__dd_step(const DoubleVec3 *a, DoubleDouble factor, const DoubleVec3 *b);

DoubleDouble sure__dd_dot(const DoubleVec3 *a, const DoubleVec3 *b);
DoubleVec3 sure__dd_cross(const DoubleVec3 *a, const DoubleVec3 *b);
