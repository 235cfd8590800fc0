/* Delaunay triangulations in any dimension. Points on one empty sphere are cut by pulling from
 * their lowest index, so one input has one triangulation. */
#pragma once

#include "derived/delaunay/delaunay_mesh.h"

/* Of the nearest sites or the furthest, as the options say. */
sure_status sure__triangulate(Job *job, const sure_array *array, DelaunayMesh *mesh);

/* As sure_delaunay_locate_near. */
sure_status sure__find_simplices(Job *job, const DelaunayMesh *mesh, const sure_array *array,
                                 double slack, size_t *simplices);

void sure__triangulation_move(Pool *from, Pool *to, const DelaunayMesh *mesh);
