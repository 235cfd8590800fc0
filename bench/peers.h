/* The other libraries. Each returns the seconds that its hull took, set-up and clean-up apart. */
#pragma once

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

/* NaN if Qhull gives up, as it does on input that is too thin for its tolerance. */
double time_qhull(const double *points, size_t count, int ambient);
double time_qhull_delaunay(const double *points, size_t count, int ambient);

/* Also compares its vertices with these coordinates, and writes how many of them it lacks and how
 * many more it has. */
double time_cgal(const double *points, size_t count, int ambient, const double *vertices,
                 size_t vertex_count, size_t *lacking, size_t *more);

/* Above 3D, and for the Delaunay triangulation in 3D. They write how many simplices they found. */
double time_cgal_polytope(const double *points, size_t count, int ambient, size_t *facets);
double time_cgal_delaunay(const double *points, size_t count, size_t *tetrahedra);

#ifdef __cplusplus
}
#endif
