/* Delaunay triangulations in any dimension. Points on one empty sphere are cut by pulling from
 * their lowest index, so one input has one triangulation. */
#pragma once

#include "complex/complex.h"
#include "polytope/embedding.h"

/* Its vertices are slots, which ascend by index. If the points span fewer dimensions than they
 * have, so do the simplices; else those are positively oriented. */
typedef struct {
    int ambient;
    size_t vertex_count;
    size_t *indices;
    double *coordinates;
    Complex complex;
    Embedding space; /* of its vertices; for finding simplices */
} DelaunayMesh;

static inline const double *vertex_of(const DelaunayMesh *mesh, Id slot) {
    return mesh->coordinates + slot * (size_t)mesh->ambient;
}

/* Of the nearest sites or the furthest, as the options say. */
sure_status sure__triangulate(Job *job, const sure_array *array, DelaunayMesh *mesh);

/* For that: of the nearest sites in 3D. The mesh has its vertices, which are distinct. Those in
 * `first` are not in one plane. If `step` is not 0, all differences of coordinates are multiples of
 * it. */
sure_status sure__tetrahedralize(Job *job, const Id first[4], double step, DelaunayMesh *mesh);

/* As sure_delaunay_locate_near. */
sure_status sure__find_simplices(Job *job, const DelaunayMesh *mesh, const sure_array *array,
                                 double slack, size_t *simplices);

void sure__triangulation_move(Pool *from, Pool *to, const DelaunayMesh *mesh);
