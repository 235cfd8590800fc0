/* The algorithm that stands behind Quickhull. */
#pragma once

#include "exact/quickhull/hull_mesh.h"

/* The hull of a 3D cloud, which it uses up, from four of its points that are not coplanar. It takes
 * O(n log n) expected time on any input, and counts as a fallback. It tests as `rules` does, but on
 * the cloud's points. */
sure_status sure__incremental_hull(Job *job, const Cloud *cloud, const HullMesh *rules,
                                   Id corners[4], Mesh *mesh);
