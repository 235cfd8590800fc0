/* The tuned route, for the nearest sites in 2D and 3D. */
#pragma once

#include "derived/delaunay/delaunay_mesh.h"

/* The mesh has its vertices, which are distinct, and gets its simplices in no order. Those in
 * `first` make a simplex. If `step` is not 0, all differences of coordinates are multiples of it.
 * *has_tie is false if no two neighbours are on one sphere. */
sure_status sure__insert_sites(Job *job, const Id *first, double step, DelaunayMesh *mesh,
                               bool *has_tie);
