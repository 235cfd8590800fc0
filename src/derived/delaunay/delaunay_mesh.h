/* A Delaunay triangulation in any dimension. */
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
