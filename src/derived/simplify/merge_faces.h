/* Joining a solid's faces where they are flat to within a tolerance. */
#pragma once

#include "mesh/mesh.h"

/* Polygons of slots, in the order of a mesh's own faces. */
typedef struct {
    Ids corners, ends;
} Polygons;

/* Each face ends up within the tolerance of one plane, and no two neighbours could be joined so,
 * unless they face opposite ways or would not make a disk. The polygons stay empty if none are
 * joined. `flat_edges` are the mesh's. */
sure_status sure__merge_faces(Job *job, const Mesh *mesh, const Ids *flat_edges, int exponent,
                              double tolerance, Polygons *polygons);
