/* The orientation of 2D points that are lifted to the paraboloid z = x^2 + y^2, which no double can
 * hold.
 *
 * Moving the paraboloid only shears space, and that changes no determinant. So the test lifts
 * its points about the first of them, and is as accurate far from the origin as near it. A lifted
 * step has passed through four roundings, and may have lost 2^-1074 to underflow. */
#pragma once

#include "numeric/predicates.h"

/* As orient3: if a, b, c turn counter-clockwise, -1 for d inside their circle and 0 for d on it. */
int sure__orient_lifted(const double *a, const double *b, const double *c, const double *d);
