/* The tuned route for the nearest sites in 3D. */
#pragma once

#include "derived/delaunay/delaunay_mesh.h"

/* The mesh has its vertices, which are distinct. Those in
 * `first` are not in one plane. If `step` is not 0, all differences of coordinates are multiples of
 * it. */
sure_status sure__tetrahedralize(Job *job, const Id first[4], double step, DelaunayMesh *mesh);
