/* Barycentric coordinates, in floating point. */
#pragma once

#include "base/dimensions.h"

#include <float.h>

/* A simplex's quality is its least height over its longest side. */
#define WELL_SHAPED 0x1p-10
#define DEGENERATE (1000 * DBL_EPSILON)

/* What rounding may take off a coordinate. */
#define ROUNDING_SLACK (100 * DBL_EPSILON)

/* Writes the `dim` by `dim` matrix that takes the step from the last corner to the weights of the
 * others. Returns the quality, which is 0 if there is no such matrix. */
double sure__barycentric_map(int dim, const double *const *corners, double *map);

/* All `dim` + 1 of a point. Returns the place of the least. */
int sure__barycentric_weights(int dim, const double *map, const double *last, const double *point,
                              double *weights);
