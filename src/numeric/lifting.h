/* Predicates on 2D points that are lifted to the paraboloid z = x^2 + y^2, which no double can
 * hold.
 *
 * Moving the paraboloid only shears space, and that changes no determinant. So each predicate lifts
 * its points about the first of them, and is as accurate far from the origin as near it. A lifted
 * step has passed through four roundings, and may have lost 2^-1074 to underflow. */
#pragma once

#include "numeric/predicates.h"

static inline void lift_step(double step[3]) {
    step[2] = step[0] * step[0] + step[1] * step[1];
}

/* For height_along a lifted step. Against normal_of there are three roundings more, which twice the
 * permanent covers. The pad covers underflow in these two steps. In the third, of length L, it
 * loses at most min(2^-1074, L^2), which is under u L. */
static inline Normal lifted_normal(const double *a, const double *b, const double *c) {
    double to_b[3] = {b[0] - a[0], b[1] - a[1]}, to_c[3] = {c[0] - a[0], c[1] - a[1]};
    lift_step(to_b);
    lift_step(to_c);
    Normal normal = normal_of((double[3]){0}, to_b, to_c);
    double reach = fabs(to_b[0]) + fabs(to_b[1]) + fabs(to_c[0]) + fabs(to_c[1]);
    normal.permanent = 2 * (normal.permanent + UNDERFLOW_PAD * reach);
    return normal;
}

/* As orient3: if a, b, c turn counter-clockwise, -1 for d inside their circle and 0 for d on it. */
int sure__orient_lifted(const double *a, const double *b, const double *c, const double *d);
