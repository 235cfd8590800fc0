/* A stage of the predicates for coordinates that differ by many orders of magnitude. Their
 * differences lose the small ones, and their products overflow; but a few of the determinant's
 * terms outweigh all others. */
#pragma once

#include <stdbool.h>

/* Writes the sign that orient3 gives, or returns false if it cannot tell. */
bool sure__wide_orient3(const double *const points[4], int *sign);
