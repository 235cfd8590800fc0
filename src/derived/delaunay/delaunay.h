/* Delaunay triangulations in 2D as meshes: finding triangles, and the noisy route.
 *
 * The triangulation is the lower hull of the points lifted to a paraboloid (Edelsbrunner
 * and Seidel, "Voronoi Diagrams and Arrangements", 1986). All distinct points are corners of that
 * hull, and those on one empty circle make a flat face.
 *
 * The clouds here are 3D with z = 0, and so are the meshes. */
#pragma once

#include "mesh/mesh.h"
#include "numeric/predicates.h"
#include "oracle/oracle.h"
#include "oracle/simulated/ground_truth.h"

/* For a visibility walk in the plane: the bit of the first edge, from corner e to the next, that a
 * point lies strictly beyond; or 0. The corners run counter-clockwise. */
static inline unsigned first_exit(const double *const corners[3], const double *point) {
    for (int edge = 0; edge < 3; edge++)
        if (orient2(corners[edge], corners[(edge + 1) % 3], point, PLANE_XY) < 0)
            return 1U << edge;
    return 0;
}

/* As sure_delaunay_locate_near. A slack of 0 is exact. */
sure_status sure__find_triangles(Job *job, const Mesh *mesh, const sure_array *array, double slack,
                                 size_t *triangles);

/* For that: the triangle to take for a point whose walk has ended in one, inside it or at the hull.
 */
size_t sure__choose_triangle(const Mesh *mesh, const double *point, Id found, bool is_inside,
                             double slack);

/* Gives the lifted points to an oracle that has none yet. */
sure_status sure__add_lifted_points(const Cloud *cloud, GroundTruth *truth);

/* Cuts a hull of that oracle's points down to its lower hull, wrongly with probability at most
 * `error`. */
sure_status sure__vote_on_lower_hull(Oracle *oracle, double error, Mesh *mesh);
