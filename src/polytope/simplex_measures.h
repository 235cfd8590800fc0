/* Planes and sizes of simplices. Each is found in floating point, and exactly where the bound on
 * that is over 2^dim 1e-12 of the result, or for a volume 16 times that. */
#pragma once

#include "polytope/polytope.h"

/* Points of `dim` doubles each. */
typedef struct {
    const double *coordinates;
    int dim;
} PointTable;

/* Of `dim` points: the unit normal on their upper side, and then the offset. It resets the arena.
 */
void sure__simplex_plane(Arena *arena, PointTable points, const Id *vertices, double *plane);

/* Its size times (dim - 1)!, with no bound on the error. */
double sure__rough_size(PointTable points, const Id *vertices);

/* Of simplices with `dim` vertices: their total size, and that of the cones over them from point 0,
 * unless that is NULL. */
sure_status sure__measure_simplices(Job *job, PointTable points, const Id *vertices, size_t count,
                                    double *area, double *volume);

/* As sure_hull_bounding_planes. */
size_t sure__polytope_planes(Arena *arena, const Polytope *polytope, double *planes,
                             size_t capacity);

/* As sure_hull_classify. */
sure_status sure__classify_by_polytope(Job *job, const Polytope *polytope,
                                       const sure_array *queries, int8_t *places);

/* Its vertices, on its own axes. */
sure_status sure__embed_vertices(Job *job, const Polytope *polytope, Embedding *space);

/* The null space of its vertices, on all axes. */
void sure__span_vertices(Arena *arena, const Polytope *polytope, NullSpace *span);
