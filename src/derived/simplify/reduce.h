/* Putting the hull of fewer vertices in the place of a hull, in its own dimension. */
#pragma once

#include "mesh/mesh.h"

/* Lengths are in the unit 2^exponent. */
typedef struct {
    int exponent;
    double tolerance; /* or 0 */
    size_t most;      /* vertices, whatever the tolerance; or SIZE_MAX */
    double rounding;  /* under a budget, no vertex is spent on a detail smaller than this */
} Limits;

/* *distance bounds how far the old hull reaches beyond the new. If there is a tolerance,
 * `flat_edges` gets those of the new hull. */
sure_status sure__reduce(Job *job, Limits limits, Mesh *mesh, double *distance, Ids *flat_edges);
