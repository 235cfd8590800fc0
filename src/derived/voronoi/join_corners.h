/* Voronoi cells of rounded sites. */
#pragma once

#include "derived/voronoi/voronoi.h"

/* Applies the job's tolerance. */
sure_status sure__join_corners(Job *job, const DelaunayMesh *mesh, const double *box,
                               sure_scalar scalar, Voronoi *cells);
