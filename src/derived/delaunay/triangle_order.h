/* The canonical order of a Delaunay triangulation in 2D. */
#pragma once

#include "derived/delaunay/delaunay_mesh.h"

/* `has_tie` is as from insert_sites. */
sure_status sure__order_triangles(Job *job, bool has_tie, DelaunayMesh *mesh);
