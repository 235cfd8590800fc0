/* Exact hulls from coordinates. Arrays must have their strides spelt out, and each mesh comes back
 * with its coordinates attached. */
#pragma once

#include "mesh/mesh.h"
#include "numeric/predicates.h"
#include "points/cloud.h"

/* Quickhull is quadratic on some inputs. After `work_factor` n log2 n tests it is given up for an
 * algorithm that never is, which counts as a fallback. Random inputs need about 3. */
enum { USUAL_WORK_FACTOR = 32 };

sure_status sure__exact_hull(Job *job, const sure_array *array, Mesh *mesh);

/* *survivors is how many points were left to be sorted. */
sure_status sure__exact_hull_2d(Job *job, const sure_array *array, Mesh *mesh, size_t *survivors);

/* *survivors is how many points were outside the hull of the largest sample, or all if none was
 * taken. */
sure_status sure__exact_hull_3d(Job *job, const sure_array *array, int work_factor, Mesh *mesh,
                                size_t *survivors);

/* The hull of 3D points in a plane. Its different points must differ in `plane`, and any that are
 * not finite must have been reported already. */
sure_status sure__coplanar_hull(Job *job, const sure_array *array, Plane plane, Mesh *mesh,
                                size_t *survivors);

/* The mesh of a 2D cloud, with its coordinates attached. Linear time on any input. */
sure_status sure__monotone_chain(Job *job, const Cloud *cloud, Mesh *mesh);

/* The mesh must have coordinates, and as many as the array. */
sure_status sure__classify_points(Job *job, const Mesh *mesh, const sure_array *array,
                                  int8_t *places);
