/* Determinants of coordinate differences, in integers as long as they need to be.
 * Each result is exact in sign, and within 2^-51 of the true value. */
#ifndef SURE_GEOMETRY_DETERMINANT_H
#define SURE_GEOMETRY_DETERMINANT_H

#include "geometry/wide.h"

/* det[b - a, c - a] on the axes u and v. */
Wide exact_determinant2(const double *a, const double *b, const double *c, int u, int v);

/* det[b - a, c - a, d - a]. */
Wide exact_determinant3(const double *a, const double *b, const double *c, const double *d);

/* The same for 2D points that are lifted to z = x^2 + y^2. */
Wide exact_lifted_determinant(const double *a, const double *b, const double *c, const double *d);

#endif
